# Where round-off ends convergence. The finest run takes about four core-minutes.
#   scriplus table fine_grids.h5 convergence
name: fine_grids
parameters:
  amplitude: 0.035
  slicing: harmonic
  shift: fixed
  grid: non_staggered
  t_final: 0.8
convergence: {points: [1600, 3200, 6400, 12800, 25600]}
