# The thesis's runs with and without excision, which agree outside the horizon. Its shift is too
# slow for a hole, so a gauge mode grows, and the thesis's strong pulse crashes at t = 32.7.
name: thesis_excision
parameters:
  mass: 1
  center: 0.5
  kappa1: 1.5
  slicing: harmonic_physical
  xi_lapse: 2
  lapse_theta: true
  lapse_damping: 1
  puncture_boost: 0
  puncture_damping: 0
  dissipation: 0
  dissipation_slope: 0.5
  t_final: 20
  snapshot_interval: 1
sweep:
  amplitude: [0, 0.03]
  excision_radius: [0, 0.07]
