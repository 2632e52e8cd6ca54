/* A whole kernel. The including file defines SP_LANES, SP_KERNEL and SP_KERNEL_NAME. */
#include "kernel/kernel_factor.h"
#include "kernel/kernel_solve.h"
#include "kernel/kernel_stage.h"
#include "kernel/kernel_survey.h"

static double run_spin(long rounds)
{
    enum { CHAINS = 12 }; /* enough to hide the latency of two pipelines */
    volatile double seed = 0.5;
    const real factor = seed + (real){0};
    real chains[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++)
        chains[chain] = factor + (double)chain;
    for (long round = 0; round < rounds; round++) {
#pragma GCC unroll 16
        for (int chain = 0; chain < CHAINS; chain++)
            chains[chain] = chains[chain] * factor + factor;
    }
    for (int chain = 0; chain < CHAINS; chain++)
        for (int lane = 0; lane < SP_LANES; lane++)
            seed += chains[chain][lane];
    return 2.0 * CHAINS * SP_LANES * (double)rounds;
}

const sp_kernel SP_KERNEL = {SP_KERNEL_NAME, SP_LANES,  run_stage, run_survey,
                             run_factor,     run_solve, run_spin};
