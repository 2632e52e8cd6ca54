# Gravitational ringing with l = 2, from the Regge-Wheeler potential on a fixed hole.
#   scriplus table regge_wheeler.h5 tails
name: regge_wheeler
parameters:
  mass: 1
  test_field: true
  potential: "(6/R^2 - 8/R^3) * phi^2/2"
  amplitude: 1
  center: 0.5
  direction: ingoing
tail: {from: 500, to: 1000}
