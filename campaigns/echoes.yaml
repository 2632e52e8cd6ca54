# Choptuik's solution followed for seven periods, twice as far as the digits of a parameter reach.
#   scriplus table echoes.h5 thresholds
name: echoes
threshold: {echoes: 7}
