"""Small campaigns for the tests of running, resuming and faults."""

SWEEP = """\
parameters: {order: 4, t_final: 1.5, snapshot_interval: 0.5, observers: [0.5]}
sweep:
  points: [110, 150]
  amplitude: [0.005, 0.01]
variants:
  harmonic: {slicing: harmonic, shift: fixed}
  puncture: {slicing: one_plus_log, shift: integrated_driver}
"""

PAIR = "parameters: {order: 4, points: 64, t_final: 0.5}\nsweep: {amplitude: [0.005, 0.01]}\n"

# Takes several slices of work, and `--max-time 0` stops a job after one.
SINGLE = "parameters: {order: 4, points: 220, amplitude: 0.01, t_final: 1.5}\n"

SEARCH = """\
parameters: {points: 150}
threshold: {parameter: amplitude, bracket: [0.02, 0.07], tolerance: 0.1}
"""

ENDLESS = """\
parameters: {order: 4, points: 200, t_final: 10000, output_interval: 1}
sweep: {amplitude: [0.001, 0.002, 0.003]}
"""
