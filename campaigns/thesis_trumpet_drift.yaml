# Thesis, "Unperturbed Schwarzschild initial data": the trumpet drifts, by truncation error. It does
# not when the scheme is well balanced. The thesis follows the drift to t = 10,000.
name: thesis_trumpet_drift
parameters:
  order: 4
  mass: 1
  kappa1: 1.5
  xi_lapse: 2
  driver_lambda: 0.0833
  driver_eta: 0.1
  driver_boost: 4
  puncture_damping: 0
  dissipation: 0
  dissipation_slope: 0.5
  t_final: 100
  output_interval: 1
  snapshot_interval: 10
sweep:
  formulation: [gbssn, z4c]
  points: [200, 400]
  well_balanced: [false, true]
