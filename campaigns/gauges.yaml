# Every gauge, on its defaults, disperses a weak pulse on a coarse grid and on a very fine one.
name: gauges
parameters: {amplitude: 0.01, t_final: 3, stop_at: outcome, order: 4}
sweep:
  points: [400, 6400]
variants:
  harmonic fixed: {slicing: harmonic, shift: fixed}
  harmonic gamma_driver: {slicing: harmonic, shift: gamma_driver}
  harmonic integrated_driver: {slicing: harmonic, shift: integrated_driver}
  harmonic harmonic: {slicing: harmonic, shift: harmonic}
  one_plus_log fixed: {slicing: one_plus_log, shift: fixed}
  one_plus_log gamma_driver: {slicing: one_plus_log, shift: gamma_driver}
  one_plus_log integrated_driver: {slicing: one_plus_log, shift: integrated_driver}
  one_plus_log harmonic: {slicing: one_plus_log, shift: harmonic}
  matched fixed: {slicing: matched, shift: fixed}
  matched gamma_driver: {slicing: matched, shift: gamma_driver}
  matched integrated_driver: {slicing: matched, shift: integrated_driver}
  matched harmonic: {slicing: matched, shift: harmonic}
  conformal background: {slicing: harmonic_conformal}
  physical background: {slicing: harmonic_physical}
