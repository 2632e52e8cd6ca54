# Thesis, "Large scalar field perturbation on Schwarzschild trumpet": the hole grows, with and
# without the boost of the shift, and with and without new gauge sources.
name: thesis_large_pulse
parameters:
  mass: 1
  amplitude: 0.03
  center: 0.5
  formulation: gbssn
  kappa1: 1.5
  xi_lapse: 2
  driver_lambda: 0.083
  driver_eta: 0.1
  dissipation: 0
  dissipation_slope: 0.5
  t_final: 100
  snapshot_interval: 2
sweep:
  driver_boost: [0, 4]
  recalculate_at: [0, 25]
