# A bracket of 1e-10, with the Choptuik exponent and the echoing period.
#   scriplus table threshold_critical.h5 thresholds
name: threshold_critical
threshold: {parameter: amplitude, bracket: [0.05, 0.07], tolerance: 1e-10, scaling_runs: 24}
