# A pulse on a Reissner-Nordstrom trumpet converges at fourth order.
#   scriplus table charged.h5 convergence
name: charged
parameters: {mass: 1, charge: 0.8, amplitude: 0.005, center: 0.5, width: 0.15, t_final: 12}
convergence: {points: [400, 600, 900]}
