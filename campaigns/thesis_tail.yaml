# Thesis, "Power-law decay tails", with its gauge and grid. tail.yaml goes further for less.
name: thesis_tail
parameters:
  tuning: general
  mass: 1
  kappa1: 1.5
  slicing: harmonic
  xi_lapse: 1
  lapse_damping: 1
  shift: gamma_driver
  driver_lambda: 0.74
  driver_mu: 0.15
  driver_boost: 4
  advection: off_centered
  dissipation: 0.1
  amplitude: 1e-4
  center: 0.5
  direction: ingoing
  points: 800
  output_interval: 0.5
  observers: [0.5, 0.8, 0.95, 0.99]
tail: {from: 150, to: 500}
