# The lowest mode and its overtones. For l = 2, M omega = 0.483644 - 0.096759i, 0.46385 - 0.29560i.
#   scriplus table overtones.h5 modes
#   scriplus plot overtones.h5 modes
name: overtones
parameters: {mass: 1, amplitude: 1e-4, center: 0.5, direction: ingoing}
sweep:
  multipole: [2, 3, 4]
ringdown: {modes: 3}
