# Aretakis's instability of the extremal hole. On the horizon phi + dphi is conserved, so the first
# derivative does not decay and the second grows like v. The field's power is -1 there, and -2
# outside it and at scri.
#   scriplus plot aretakis.h5 horizon
#   scriplus table aretakis.h5 tails
name: aretakis
parameters:
  mass: 1
  charge: 1
  test_field: true
  profile: "exp(-((R - 1.3)/0.5)^2)"
  direction: ingoing
  observer_radii: [3]
tail: {from: 400, to: 1000}
