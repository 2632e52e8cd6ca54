# The threshold amplitude of the default pulse, extrapolated over three resolutions.
#   scriplus table threshold.h5 thresholds
name: threshold
threshold: {parameter: amplitude, bracket: [0.05, 0.07], tolerance: 1e-8}
convergence: {points: [160, 220, 300]}
