# A lightly perturbed trumpet has no growing mode: its horizon mass stays put to t = 10,000.
name: trumpet_long
parameters:
  mass: 1
  amplitude: 1e-4
  center: 0.5
  direction: ingoing
  points: 200
  order: 4
  t_final: 10000
  output_interval: 10
  snapshot_interval: 1000
