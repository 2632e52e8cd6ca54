# The signal at scri in six gauges, to compare with the values in docs/validation.md.
#   scriplus series reference_signals.h5 0
name: reference_signals
parameters: {amplitude: 0.035, k_cmc: -2, kappa1: 1.5, driver_boost: 0, points: 1200, t_final: 3, order: 4}
variants:
  harmonic: {slicing: harmonic, xi_lapse: 1, shift: fixed}
  one_plus_log: {xi_lapse: 2, shift: fixed}
  integrated_driver: {xi_lapse: 2, shift: integrated_driver, driver_lambda: 0.06, driver_eta: 0.1}
  gamma_driver:
    {slicing: harmonic, xi_lapse: 1, shift: gamma_driver, driver_lambda: 0.06, driver_eta: 0.1}
  conformal: {slicing: harmonic_conformal}
  physical: {slicing: harmonic_physical, xi_lapse: 2}
