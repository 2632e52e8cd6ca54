# Observed orders of a dispersing pulse, for each order of the differences.
#   scriplus table convergence.h5 convergence --format latex
name: convergence
parameters:
  amplitude: 0.035
  formulation: z4c
  slicing: harmonic
  shift: fixed
  scri_clustering: 2   # the logarithms at scri would otherwise show above order 4
  t_final: 3
sweep:
  order: [2, 4, 6, 8]
convergence: {points: [400, 560, 800]}
