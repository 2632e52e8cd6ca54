# How the ringing moves as the pulse's own gravity grows. M omega stays, with the final mass for M,
# so omega falls as the hole grows; the mode's amplitude parts from proportion to the pulse's.
#   scriplus table ringdown_gravity.h5 modes
name: ringdown_gravity
parameters: {mass: 1, center: 0.5, direction: ingoing}
sweep:
  amplitude: [1e-4, 0.003, 0.01, 0.02]
# Amplitudes and phases hold at `from`, which is then the same for every pulse.
ringdown: {modes: 1, from: 20, to: 300}
