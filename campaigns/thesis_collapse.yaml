# Thesis, "Collapse of the scalar field perturbation into a black hole". Its driver draws a warning,
# and does blow up on finer grids; collapse.yaml has settings that do not.
name: thesis_collapse
parameters:
  amplitude: 0.055
  center: 0.5
  formulation: gbssn
  xi_lapse: 5
  driver_lambda: 0.75
  driver_boost: 0
  dissipation: 0.75
  points: 600
  order: 4
  zoom: 0
  well_balanced: false
  t_final: 50
  snapshot_interval: 0.5
