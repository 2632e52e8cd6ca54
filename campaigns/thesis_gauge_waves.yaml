# Thesis, "Gauge waves in flat spacetime": a pulse in the lapse splits, bounces and leaves.
name: thesis_gauge_waves
parameters:
  formulation: gbssn
  slicing: harmonic
  xi_lapse: 1
  shift: fixed
  lapse_amplitude: 0.1
  points: 200
  courant: 0.2
  well_balanced: false
  t_final: 5
  snapshot_interval: 0.1
