# Boson stars on both sides of the heaviest. The unstable one is fed, and collapses.
#   scriplus table boson_stars.h5 details
name: boson_stars
parameters: {matter: charged_scalar, field_mass: 1, t_final: 200, stop_at: horizon}
variants:
  stable: {star: 0.04}
  unstable: {star: 0.12, profile: "exp(-(R/3)^2)", amplitude: 0.002}
