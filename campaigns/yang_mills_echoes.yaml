# The critical solution of a Yang-Mills pulse, followed for 16 periods.
#   scriplus table yang_mills_echoes.h5 thresholds
name: yang_mills_echoes
parameters: {matter: yang_mills}
threshold: {echoes: 16}
