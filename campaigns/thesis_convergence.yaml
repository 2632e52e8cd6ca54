# The thesis's convergence of the constraints, and of the signal at scri, for regular data.
name: thesis_convergence
parameters:
  amplitude: 0.058
  slicing: harmonic
  xi_lapse: 1
  shift: fixed
  zoom: 0
  well_balanced: false
  courant: 0.108
  t_final: 3
sweep:
  formulation: [gbssn, z4c, ccz4]
variants:
  centered: {advection: centered, dissipation: 0.5}
  off_centered: {advection: off_centered, dissipation: 0.25}
convergence: {points: [1200, 1800, 2700]}
