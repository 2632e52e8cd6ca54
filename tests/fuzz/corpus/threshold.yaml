threshold: {parameter: amplitude, bracket: [0.05, 0.07], tolerance: 1e-8, scaling_runs: 24}
convergence: {points: [400, 600, 900]}
#set threshold.tolerance=1e-3
