# Thesis, "Gauge waves in the Schwarzschild spacetime".
name: thesis_trumpet_gauge_waves
parameters:
  mass: 1
  formulation: gbssn
  kappa1: 1.5
  slicing: harmonic
  xi_lapse: 1
  lapse_damping: 1
  driver_lambda: 0.0833
  driver_eta: 0.1
  driver_boost: 4
  lapse_amplitude: 0.1
  points: 200
  order: 4
  t_final: 30
  snapshot_interval: 0.5
sweep:
  center: [0.25, 0.5]
