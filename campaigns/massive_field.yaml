# A massive pulse that spreads out, stays bound as an oscillaton, or collapses.
#   scriplus table massive_field.h5
name: massive_field
parameters: {field_mass: 1, profile: "exp(-(R/5)^2)", profile_radius: areal, t_final: 200, stop_at: outcome}
sweep:
  amplitude: [0.01, 0.065, 0.1]
