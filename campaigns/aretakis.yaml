# Aretakis's instability of the extremal hole. For l = 1, phi + 3 dphi + d2phi is conserved on the
# horizon, so the second derivative does not decay. The field's powers are -3 at scri, -4 outside
# the horizon and -2 on it.
#   scriplus plot aretakis.h5 horizon
#   scriplus table aretakis.h5 tails
name: aretakis
parameters:
  mass: 1
  charge: 1
  multipole: 1
  profile: "exp(-((R - 1.3)/0.5)^2)"
  direction: ingoing
  observer_radii: [3]
tail: {from: 400, to: 1000}
