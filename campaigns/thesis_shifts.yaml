# The thesis's comparison of five gauges at scri. It gives lambda = 3/4, which breaks its own bound
# at this K; the drivers here have the bound's value. They, and lapse_theta, draw warnings, and do
# blow up on finer grids.
name: thesis_shifts
parameters:
  amplitude: 0.035
  k_cmc: -2
  kappa1: 1.5
  dissipation: 0.5
  driver_boost: 0
  puncture_damping: 0
  zoom: 0
  well_balanced: false
  t_final: 20
  snapshot_interval: 0.25
variants:
  fixed: {slicing: harmonic, xi_lapse: 1, shift: fixed}
  gamma_driver:
    {slicing: harmonic, xi_lapse: 1, shift: gamma_driver, driver_lambda: 0.444, driver_eta: 0.1}
  integrated_driver:
    {slicing: harmonic, xi_lapse: 1, shift: integrated_driver, driver_lambda: 0.333, driver_eta: 0.1}
  conformal: {slicing: harmonic_conformal, lapse_theta: true}
  physical: {slicing: harmonic_physical, xi_lapse: 2, lapse_theta: true}
