# Z4c and GBSSN at scri, over a wide range of resolutions.
#   scriplus table convergence_formulations.h5 convergence
name: convergence_formulations
parameters:
  amplitude: 0.035
  slicing: harmonic
  shift: fixed
  t_final: 3
sweep:
  formulation: [z4c, gbssn]
convergence: {points: [200, 400, 800, 1600, 3200]}
