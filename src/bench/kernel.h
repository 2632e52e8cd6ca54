/* The benchmark's figures for single runs. Each function appends rows to the table. `quick` takes
 * too few samples to mean much, to show that it all works. */
#ifndef SP_BENCH_KERNEL_H
#define SP_BENCH_KERNEL_H

#include "base/table.h"

/* A run from settings such as "amplitude=0.01 points=1000". */
sp_status sp_bench_create(const char *settings, sp_simulation **run, sp_error *error);

/* The kernels against the baseline and the cost of each option, followed by sp_bench_grids. */
sp_status sp_bench_kernel(bool quick, sp_table *table, sp_error *error);

/* Large grids against small ones, and two threads against one. */
sp_status sp_bench_grids(bool quick, sp_table *table, sp_error *error);

/* Memory, set-up, and the share of a run that is not steps. */
sp_status sp_bench_run(bool quick, sp_table *table, sp_error *error);

/* A threshold search and a tail, from start to finish. */
sp_status sp_bench_studies(bool quick, sp_table *table, sp_error *error);

/* The reference tail to t = 1,000,000, and on 20,000 points. */
sp_status sp_bench_tails(bool quick, sp_table *table, sp_error *error);

/* Speed and error against those of another build of the program. */
sp_status sp_bench_against(const char *program, bool quick, sp_table *table, sp_error *error);

/* The cost of `convergence: {accuracy}`. */
sp_status sp_bench_estimates(bool quick, sp_table *table, sp_error *error);

/* Error against cost for each order, in columns of its own. */
sp_status sp_bench_accuracy(bool quick, sp_table *table, sp_error *error);

#endif
