# The column `signal` against `bondi_time` is the same in every gauge; `phi_scri` against `t` is
# not. `box_omega` converges to zero only with the physical background.
name: bondi
parameters: {amplitude: 0.035, t_final: 2.5, output_interval: 0.002, order: 4}
sweep:
  points: [400, 800, 1600]
variants:
  harmonic: {slicing: harmonic, shift: fixed}
  puncture: {slicing: one_plus_log, shift: integrated_driver}
  physical: {slicing: harmonic_physical}
