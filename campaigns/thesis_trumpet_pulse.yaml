# Thesis, "Small scalar field perturbation on Schwarzschild spacetime".
name: thesis_trumpet_pulse
parameters:
  mass: 1
  kappa1: 1.5
  slicing: harmonic
  xi_lapse: 1
  lapse_damping: 1
  driver_lambda: 0.0833
  driver_eta: 0.1
  driver_boost: 4
  amplitude: 1e-3
  center: 0.5
  points: 200
  order: 4
  t_final: 60
  snapshot_interval: 0.5
sweep:
  direction: [symmetric, ingoing, outgoing]
