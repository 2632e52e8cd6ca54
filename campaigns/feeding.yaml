# A strong pulse on a trumpet: half of the mass radiates, and the hole grows by 7.5%.
name: feeding
parameters: {mass: 1, amplitude: 0.03, center: 0.5, points: 800, t_final: 30, snapshot_interval: 0.5, order: 4}
