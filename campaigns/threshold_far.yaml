# The same for a pulse that starts farther out. It is narrower there, so it needs more points.
#   scriplus table threshold_far.h5 thresholds
name: threshold_far
parameters:
  center: 0.5
threshold: {parameter: amplitude, bracket: [0.02, 0.04], tolerance: 1e-6}
convergence: {points: [400, 540, 720]}
