# The threshold is physics: it depends on neither the slices, the damping nor the formulation.
#   scriplus table threshold_invariance.h5 thresholds
name: threshold_invariance
variants:
  z4c: {formulation: z4c, k_cmc: -3, kappa1: 1.5}
  other_slices: {formulation: z4c, k_cmc: -2, kappa1: 1.5}
  more_damping: {formulation: z4c, k_cmc: -3, kappa1: 2.5}
  gbssn: {formulation: gbssn, k_cmc: -3, kappa1: 1.5}
threshold: {parameter: amplitude, bracket: [0.05, 0.07], tolerance: 1e-8}
convergence: {points: [160, 220, 300]}
