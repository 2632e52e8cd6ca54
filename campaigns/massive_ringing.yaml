# The quasinormal mode of a massive field with l = 1 and M mu = 0.1.
#   scriplus table massive_ringing.h5 modes
name: massive_ringing
parameters:
  mass: 1
  multipole: 1
  field_mass: 0.1
  fade_radius: 100
  profile: "exp(-((R - 6)/1.5)^2)"
  t_final: 250
ringdown: {modes: 1}
