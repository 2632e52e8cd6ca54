# A strong pulse leaves a black hole of mass 0.13500, on default settings.
name: collapse
parameters: {amplitude: 0.055, center: 0.5, order: 4}
sweep:
  formulation: [gbssn, z4c]
variants:
  fine: {points: 3200, t_final: 10}
  long: {points: 800, t_final: 500, output_interval: 0.5}
