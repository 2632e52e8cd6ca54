# What `make demo` runs: 24 evolutions on either side of the collapse threshold, 0.0593.
# The outcome, and the mass in units of 3/|K|, depend on the amplitude alone.
name: demo
parameters:
  points: 300
  order: 4
  t_final: 4.5
  snapshot_interval: 0.25
sweep:
  amplitude: [0.02, 0.05, 0.08]
  k_cmc: [-2, -3]
  kappa1: [1.5, 2.5]
variants:
  harmonic: {slicing: harmonic, shift: fixed}
  puncture: {slicing: one_plus_log, shift: integrated_driver}
