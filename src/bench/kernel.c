/* The subjects take short turns, round after round, and each keeps its fastest. A neighbour on the
 * machine then slows none of them more than another. */
#include "bench/kernel.h"

#include <math.h>
#include <stdlib.h>

#include "bench/figure.h"
#include "bench/oracle/baseline.h"
#include "disk/files.h"
#include "mesh/transfer.h"
#include "schedule/clock.h"
#include "simulation/run.h"
#include "simulation/simulation.h"

enum { STAGES = 4, TURN_STEPS = 16, MOST_KERNELS = 3, MOST_SUBJECTS = 32, SPIN_ROUNDS = 100000 };

/* Counted in the AVX2 instructions that a stage of the default equations executes, with a fused
 * multiply-add as two. */
static const double flops_per_stage = 511;

static const char plain[] = "amplitude=0.01 zoom=0 step_scale=1 order=4 points=1000";

static const struct {
    const char *name, *settings;
    bool has_target;
} options[] = {
    {"stretched grid", "stretch=3 scri_clustering=2", true},
    {"off-centred advection", "advection=off_centered", true},
    {"trumpet background", "mass=1", true},
    {"charged trumpet", "mass=1 charge=0.5", true},
    {"ccz4", "formulation=ccz4", true},
    {"harmonic slicing, fixed shift", "slicing=harmonic shift=fixed", true},
    {"matched slicing", "slicing=matched", true},
    {"gamma_driver", "shift=gamma_driver", true},
    {"harmonic shift", "shift=harmonic", true},
    {"harmonic_conformal", "slicing=harmonic_conformal", true},
    {"harmonic_physical", "slicing=harmonic_physical", true},
    {"order 2", "order=2", false},
    {"order 6", "order=6", false},
    {"order 8", "order=8", false},
};

typedef struct {
    sp_simulation *run;
    double seconds; /* the least for one point and one stage */
} subject;

typedef struct {
    size_t count;
    subject subjects[MOST_SUBJECTS];
    subject *kernels, *options;
    int kernel_count;
    thesis_baseline *baseline;
    double baseline_seconds, peak_flops;
} contest;

static sp_status use_kernel(sp_simulation *run, const sp_kernel *kernel, sp_error *error)
{
    sp_mesh *old = run->engine.mesh;
    double *fields = malloc(sp_mesh_value_count(old) * sizeof *fields);
    if (!fields)
        return sp_out_of_memory(error);
    const sp_status status = sp_mesh_create(&run->record.params, &old->grid, run->background,
                                            run->background, kernel, 1, &run->engine.mesh, error);
    if (status == SP_OK) {
        sp_mesh_store(old, fields);
        sp_mesh_load(run->engine.mesh, fields);
        sp_mesh_destroy(old);
    }
    free(fields);
    return status;
}

static sp_status enter(contest *c, const char *settings, sp_error *error)
{
    subject *entered = &c->subjects[c->count++];
    *entered = (subject){.seconds = INFINITY};
    return sp_bench_create(sp_path_of("%s %s", plain, settings).text, &entered->run, error);
}

static sp_status enter_all(contest *c, sp_error *error)
{
    c->kernels = &c->subjects[c->count];
    for (; sp_kernel_available(c->kernel_count); c->kernel_count++) {
        SP_TRY(enter(c, "", error));
        SP_TRY(use_kernel(c->kernels[c->kernel_count].run, sp_kernel_available(c->kernel_count),
                          error));
    }
    c->options = &c->subjects[c->count];
    for (size_t i = 0; i < SP_LENGTH(options); i++)
        SP_TRY(enter(c, options[i].settings, error));
    const sp_simulation *first = c->kernels[0].run;
    return thesis_baseline_create(&first->record.params, first->engine.state.segment.dt,
                                  &c->baseline, error);
}

static void take_turn(subject *s)
{
    sp_mesh *mesh = s->run->engine.mesh;
    sp_ends ends[TURN_STEPS];
    const double start = sp_clock();
    sp_stepper_advance(mesh, s->run->engine.state.segment.dt, TURN_STEPS, 1, ends);
    s->seconds = fmin(s->seconds, (sp_clock() - start) / (STAGES * TURN_STEPS * mesh->grid.points));
}

static void take_round(contest *c)
{
    for (size_t i = 0; i < c->count; i++)
        take_turn(&c->subjects[i]);
    double start = sp_clock();
    thesis_baseline_advance(c->baseline, 1);
    const int points = c->kernels[0].run->engine.mesh->grid.points;
    c->baseline_seconds = fmin(c->baseline_seconds, (sp_clock() - start) / (STAGES * points));
    start = sp_clock();
    const double flops = sp_kernel_available(0)->spin(SPIN_ROUNDS);
    c->peak_flops = fmax(c->peak_flops, flops / (sp_clock() - start));
}

static void report(const contest *c, sp_table *table)
{
    const double best = c->kernels[0].seconds;
    sp_bench_add(table, "baseline, N = 1000 (ns a point a stage)", 1e9 * c->baseline_seconds, "");
    for (int i = 0; i < c->kernel_count; i++) {
        const sp_kernel *kernel = sp_kernel_available(i);
        sp_bench_add(table, sp_path_of("%s, N = 1000 (ns a point a stage)", kernel->name).text,
                     1e9 * c->kernels[i].seconds, "");
        sp_bench_add(table, sp_path_of("speed of %s / baseline", kernel->name).text,
                     c->baseline_seconds / c->kernels[i].seconds,
                     kernel->lanes == 8 ? "27 or more" : "");
    }
    sp_bench_add(table, "measured peak of one core (Gflop/s)", 1e-9 * c->peak_flops, "");
    sp_bench_add(table, "share of that peak", flops_per_stage / best / c->peak_flops, "");
    for (size_t i = 0; i < SP_LENGTH(options); i++)
        sp_bench_add(table, sp_path_of("cost of %s / plain", options[i].name).text,
                     c->options[i].seconds / best, options[i].has_target ? "at most 1.3" : "");
}

sp_status sp_bench_kernel(bool quick, sp_table *table, sp_error *error)
{
    _Static_assert(MOST_KERNELS + SP_LENGTH(options) <= MOST_SUBJECTS, "room for every subject");
    contest c = {.baseline_seconds = INFINITY};
    const sp_status status = enter_all(&c, error);
    for (int round = 0; status == SP_OK && round < (quick ? 1 : 200); round++)
        take_round(&c);
    if (status == SP_OK)
        report(&c, table);
    for (size_t i = 0; i < c.count; i++)
        sp_simulation_destroy(c.subjects[i].run);
    thesis_baseline_destroy(c.baseline);
    return status == SP_OK ? sp_bench_grids(quick, table, error) : status;
}
