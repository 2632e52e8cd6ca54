name: "gauges"
parameters: &shared
  k_cmc: -3
  observers: [0.5, 0.9]
sweep:
  amplitude: {from: 0.01, to: 5d-2, count: 3, scale: log}
  courant:
  - auto
  - 0.1
variants:
  harmonic: {<<: *shared, slicing: harmonic, shift: fixed}
  plain:
#set sweep.points=[64, 1e2]
