# A slow charged pulse takes mass and charge out of a hole, whose area still grows.
#   scriplus series superradiance.h5 0
name: superradiance
parameters:
  matter: charged_scalar
  mass: 1
  charge: 0.9
  field_charge: 5
  frequency: 1
  amplitude: 0.002
  center: 0.7
  width: 0.25
  direction: ingoing
  points: 1200
  order: 4
  t_final: 60
