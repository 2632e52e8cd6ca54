# Thesis, "Scalar field perturbation on regular initial data": 0.058 disperses and 0.060 collapses.
# The larger xi_lapse settles sooner.
name: thesis_scalar_pulse
parameters:
  formulation: gbssn
  slicing: harmonic
  shift: fixed
  zoom: 0
  well_balanced: false
  t_final: 10
  snapshot_interval: 0.1
sweep:
  amplitude: [0.058, 0.060]
  xi_lapse: [1, 4]
