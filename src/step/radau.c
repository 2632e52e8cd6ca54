/* The stages' increments Z_i solve F(y + Z_i) = sum_j (A^-1)_ij Z_j / dt, and the last is the
 * step. In the eigenvectors of A, Newton's method needs one real and one complex system.
 *
 * Every thread of a team runs the whole of a step, and takes its share of each loop over points. */
#include "step/radau.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "mesh/transfer.h"
#include "step/float_mode.h"
#include "step/linear.h"
#include "step/rates.h"

enum { STAGES = SP_RADAU_STAGES, MOST_ITERATIONS = 12 };

/* Newton's method ends when an iteration leaves more than this share of the correction. */
static const double slowest_contraction = 0.5;
/* With fewer, the rounding of the factors leaves 1e-11 of the field in the last cells. On a grid
 * that reaches near enough to scri for a late tail, that would show. */
enum { TAIL_ITERATIONS = 3 };
/* No correction is asked to be smaller than this, which is the round-off of a small deviation. */
static const double least_correction = 1e-21;
/* Round-off may keep the corrections as large as this. */
static const double noisy_correction = 1e-11;
/* The stages are solved relative to the field even when it is this far below `least_field`. */
static const double least_solved_share = 1e-5;
/* The field magnifies what is left unsolved in the metric at a distance d from scri by 1 / d, and
 * the result lingers until the field has fallen to d^2 of its size. So from this distance outward
 * the metric is solved more and more closely, in proportion to d^3. */
static const double lingering_depth = 0.1;

struct sp_radau {
    sp_tableau method;
    sp_rates equations;
    sp_linear *linear;
    int points, unknowns;
    bool has_jacobian;
    double factored_dt;     /* 0 without factors */
    sp_radau_memory memory; /* its first array owns all the others */
    /* The unknowns point by point. */
    double *start, *start_rates, *increments[STAGES], *rates[STAGES];
    double *offsets, *weights, *real_side, *complex_side;
    /* For each point, the largest weighted change of all its unknowns and of the metric's. */
    double *changes, *metric_changes;
};

/* None is longer than the deviations, if the complex side counts twice. */
enum { ARRAYS = 10 + 2 * STAGES };

size_t sp_radau_bytes_a_point(const sp_model *model, int order)
{
    return sp_linear_bytes_a_point(model, order) + ARRAYS * sp_field_count(model) * sizeof(double);
}

sp_radau_costs sp_radau_costs_for(const sp_grid *grid, const sp_background_info *hole, int order)
{
    /* The solutions grow with the band's width, and the factorisations with its square. */
    const double window = 2 * sp_stencil_reach(order) + 1;
    sp_radau_costs costs = {
        .iteration = 6 + 2 * window, .jacobian = 100, .factors = 2 * window * window};
    sp_wide_zone zones[SP_WIDE_ZONES];
    sp_wide_zones(grid, hole, zones);
    for (int i = 0; i < SP_WIDE_ZONES; i++)
        costs.iteration += STAGES * zones[i].cost * (zones[i].end - zones[i].begin) / grid->points;
    return costs;
}

static void share_out(sp_radau *radau, double *storage, size_t length)
{
    double **arrays[] = {&radau->memory.linearised_at,
                         &radau->memory.remainders,
                         &radau->start,
                         &radau->start_rates,
                         &radau->offsets,
                         &radau->weights,
                         &radau->changes,
                         &radau->increments[0],
                         &radau->increments[1],
                         &radau->increments[2],
                         &radau->rates[0],
                         &radau->rates[1],
                         &radau->rates[2],
                         &radau->real_side,
                         &radau->complex_side};
    for (size_t i = 0; i < SP_LENGTH(arrays); i++)
        *arrays[i] = storage + i * length;
    radau->metric_changes = radau->changes + radau->points;
}

static void set_offsets(sp_radau *radau, const sp_mesh *mesh)
{
    for (int point = 0; point < radau->points; point++) {
        double offsets[SP_MOST_FIELDS];
        sp_mesh_offsets(mesh, mesh->radius[point], offsets);
        for (int i = 0; i < radau->unknowns; i++)
            radau->offsets[(size_t)point * radau->unknowns + i] =
                offsets[radau->equations.unknowns.fields[i]];
    }
}

sp_status sp_radau_create(sp_mesh *mesh, sp_radau **radau, sp_error *error)
{
    const size_t length = sp_mesh_value_count(mesh);
    sp_radau *made = calloc(1, sizeof *made);
    double *storage = calloc(ARRAYS * length, sizeof *storage);
    if (!made || !storage) {
        free(made);
        free(storage);
        return sp_out_of_memory(error);
    }
    *made = (sp_radau){sp_radau_tableau(), .points = mesh->grid.points,
                       .unknowns = sp_unknowns_of(&mesh->model).count};
    share_out(made, storage, length);
    sp_mesh_store(mesh, made->memory.linearised_at);
    const sp_status status = sp_rates_create(mesh, &made->equations)
                                 ? sp_linear_create(mesh, &made->linear, error)
                                 : sp_out_of_memory(error);
    sp_mesh_load(mesh, made->memory.linearised_at);
    set_offsets(made, mesh);
    if (status != SP_OK) {
        sp_radau_destroy(made);
        return status;
    }
    *radau = made;
    return SP_OK;
}

void sp_radau_destroy(sp_radau *radau)
{
    if (!radau)
        return;
    sp_linear_destroy(radau->linear);
    sp_rates_destroy(&radau->equations);
    free(radau->memory.linearised_at);
    free(radau);
}

sp_radau_memory sp_radau_memory_of(const sp_radau *radau)
{
    return radau->memory;
}

/* The metric is followed this much more closely than the matter, since the field near scri
 * magnifies its errors. */
static const double metric_share = 0.01;

/* Little gets out of a horizon, so the allowance grows from there to this many times at the centre.
 */
static const double centre_slack = 1e6;

/* The size against which a field's errors are measured. Fields of first order are velocities or
 * gradients, whose errors soon show in the others, and are left out. */
static double size_of(const sp_radau *radau, const sp_model *model, int unknown, int point,
                      double matter_size)
{
    const sp_field field = radau->equations.unknowns.fields[unknown];
    const size_t at = (size_t)point * radau->unknowns + unknown;
    if (sp_field_describe(model, field)->order == SP_FIRST_ORDER)
        return INFINITY;
    if (field >= SP_FIRST_MATTER_FIELD)
        return matter_size > 0 ? matter_size : INFINITY;
    return metric_share * (field == SP_BETA ? sp_crossing_rate(model->k_cmc)
                                            : fabs(radau->offsets[at] + radau->start[at]));
}

/* At a puncture chi and the lapse vanish, so inside a horizon they count as large as on it. */
static void set_weights(sp_radau *radau, const sp_mesh *mesh, const sp_radau_request *request,
                        double matter_size)
{
    const int outside = request->horizon_point < 0 ? 0 : request->horizon_point,
              n = radau->unknowns;
#pragma omp for schedule(static)
    for (int point = 0; point < radau->points; point++) {
        const double slack = point < outside ? pow(centre_slack, 1 - (double)point / outside) : 1;
        for (int unknown = 0; unknown < n; unknown++)
            radau->weights[(size_t)point * n + unknown] =
                1 / (slack * size_of(radau, &mesh->model, unknown,
                                     point < outside ? outside : point, matter_size));
    }
}

/* NaN is the largest of all. */
static double larger(double largest, double candidate)
{
    return candidate > largest || isnan(candidate) ? candidate : largest;
}

typedef struct {
    double value;
    int point;
} largest_change;

/* Every thread finds the same. */
static largest_change largest_of(const double *changes, int points)
{
    largest_change largest = {0};
    for (int point = 0; point < points && !isnan(largest.value); point++)
        if (!(changes[point] <= largest.value))
            largest = (largest_change){changes[point], point};
    return largest;
}

static void clear_increments(sp_radau *radau)
{
    const size_t length = (size_t)radau->points * radau->unknowns;
#pragma omp for schedule(static)
    for (size_t at = 0; at < length; at++)
        radau->increments[0][at] = radau->increments[1][at] = radau->increments[2][at] = 0;
}

/* The stages' residuals, in the modes of the method. */
static void set_sides(sp_radau *radau, double *const rates[STAGES], double dt)
{
    const sp_tableau m = radau->method;
    const size_t length = (size_t)radau->points * radau->unknowns;
    const double per_dt = 1 / dt;
#pragma omp for simd schedule(static)
    for (size_t at = 0; at < length; at++) {
        double real_part = 0, turning_re = 0, turning_im = 0;
#pragma GCC unroll 3
        for (int i = 0; i < STAGES; i++) {
            const double residual =
                rates[i][at] - per_dt * (m.inverse[i][0] * radau->increments[0][at] +
                                         m.inverse[i][1] * radau->increments[1][at] +
                                         m.inverse[i][2] * radau->increments[2][at]);
            real_part += creal(m.real.left[i]) * residual;
            turning_re += creal(m.turning.left[i]) * residual;
            turning_im += cimag(m.turning.left[i]) * residual;
        }
        radau->real_side[at] = real_part;
        radau->complex_side[at] = turning_re;
        radau->complex_side[length + at] = turning_im;
    }
}

/* The largest change anywhere, and that of the metric relative to what is wanted near scri. */
typedef struct {
    largest_change largest;
    double excess;
} correction;

static correction apply_correction(sp_radau *radau, const sp_mesh *mesh, double wanted)
{
    const sp_tableau m = radau->method;
    const int n = radau->unknowns;
    const double *imaginary_side = radau->complex_side + (size_t)radau->points * n;
#pragma omp for schedule(static)
    for (int point = 0; point < radau->points; point++) {
        double largest = 0, of_metric = 0;
        for (int unknown = 0; unknown < n; unknown++) {
            const size_t at = (size_t)point * n + unknown;
            const double real_part = radau->real_side[at], turning_re = radau->complex_side[at],
                         turning_im = imaginary_side[at];
            double change = 0;
#pragma GCC unroll 3
            for (int i = 0; i < STAGES; i++) {
                change = creal(m.real.right[i]) * real_part +
                         2 * (creal(m.turning.right[i]) * turning_re -
                              cimag(m.turning.right[i]) * turning_im);
                radau->increments[i][at] += change;
            }
            /* The last stage's change stands for all. The metric's unknowns come first. */
            largest = larger(largest, fabs(change) * radau->weights[at]);
            if (radau->equations.unknowns.fields[unknown] < SP_FIRST_MATTER_FIELD)
                of_metric = largest;
        }
        const double depth = fmin(1, (1 - mesh->radius[point]) / lingering_depth);
        radau->changes[point] = largest;
        radau->metric_changes[point] =
            of_metric / fmax(least_correction, wanted * depth * depth * depth);
    }
    return (correction){largest_of(radau->changes, radau->points),
                        largest_of(radau->metric_changes, radau->points).value};
}

/* The sum of the corrections still to come, if they go on shrinking as the last one did. */
static double still_to_come(double size, double before)
{
    const double contraction = size / before;
    return before < INFINITY && contraction < slowest_contraction
               ? size * contraction / (1 - contraction)
               : size;
}

/* Simplified Newton iterations from Z = 0. The estimate of a step's error is of order dt^4 and its
 * true error of order dt^6, so the stages must be solved to about the tolerance to the power 3/2.
 * Near scri they are then solved further, as far as round-off lets them. The iteration that finds
 * only round-off in the metric is still needed: it cleans the field, which lags behind. */
static bool solve_stages(sp_radau *radau, sp_mesh *mesh, const sp_radau_request *request,
                         sp_radau_report *report)
{
    const double wanted = fmax(noisy_correction, request->tolerance * sqrt(request->tolerance));
    double *const at_start[STAGES] = {radau->start_rates, radau->start_rates, radau->start_rates};
    double correction_before = INFINITY, excess_before = INFINITY;
    const bool reaches_tail = radau->equations.zones[0].begin < radau->points;
    const int fewest_iterations = reaches_tail ? TAIL_ITERATIONS : 0;
    bool solved = false;
    while (report->iterations < MOST_ITERATIONS) {
        const bool first = report->iterations++ == 0;
        for (int stage = 0; !first && stage < STAGES; stage++)
            sp_rates_find(&radau->equations, mesh, radau->start, radau->increments[stage],
                          radau->rates[stage]);
        set_sides(radau, first ? at_start : radau->rates, request->dt);
        sp_linear_solve(radau->linear, radau->real_side, radau->complex_side);
        const correction found = apply_correction(radau, mesh, wanted);
        const double size = found.largest.value;
        report->worst_point = found.largest.point;
        if (!solved && !(size <= wanted))
            report->contraction = fmax(report->contraction, size / correction_before);
        solved = still_to_come(size, correction_before) <= wanted;
        report->stalled = solved && found.excess > slowest_contraction * excess_before;
        const bool clean = found.excess <= 1 && report->iterations >= fewest_iterations;
        if (solved && !first && (clean || report->stalled))
            return true;
        if (!solved && !(size < slowest_contraction * correction_before))
            return false;
        correction_before = size;
        excess_before = found.excess;
    }
    return solved;
}

/* The difference from an embedded method of order 3, filtered so that stiff modes do not count. */
static largest_change estimate_error(sp_radau *radau, const sp_radau_request *request)
{
    const int n = radau->unknowns;
    const double *weights = radau->method.error_weights, per_dt = 1 / request->dt;
#pragma omp for schedule(static)
    for (size_t at = 0; at < (size_t)radau->points * n; at++) {
        const double z[STAGES] = {radau->increments[0][at], radau->increments[1][at],
                                  radau->increments[2][at]};
        radau->real_side[at] = radau->start_rates[at] + per_dt * sp_dot(weights, z, STAGES);
    }
    sp_linear_solve(radau->linear, radau->real_side, NULL);
#pragma omp for schedule(static)
    for (int point = 0; point < radau->points; point++) {
        double largest = 0;
        for (size_t at = (size_t)point * n; at < (size_t)(point + 1) * n; at++)
            largest = larger(largest, fabs(radau->real_side[at]) * radau->weights[at]);
        radau->changes[point] = largest;
    }
    return largest_of(radau->changes, radau->points);
}

static void attempt(sp_radau *radau, sp_mesh *mesh, const sp_radau_request *request,
                    sp_radau_report *report)
{
    sp_rates_find(&radau->equations, mesh, radau->start, radau->increments[0], radau->start_rates);
    set_weights(radau, mesh, request,
                fmax(request->field_size, least_solved_share * request->least_field));
    if (!solve_stages(radau, mesh, request, report))
        return;
    set_weights(radau, mesh, request, fmax(request->field_size, request->least_field));
    const largest_change error = estimate_error(radau, request);
    report->error = error.value / request->tolerance;
    report->worst_point = error.point;
    report->result = report->error <= 1 ? SP_STEP_TAKEN : SP_STEP_INACCURATE;
}

/* Kahan's summation. What a step rounds off the field would stay in the last cells for good, and
 * extrapolation to scri magnifies it two hundred times. So the next step takes it along. */
static void carry_remainders(sp_radau *radau)
{
    const sp_unknowns *unknowns = &radau->equations.unknowns;
#pragma omp for schedule(static)
    for (int point = 0; point < radau->points; point++) {
        for (int i = 0; i < unknowns->count; i++) {
            const size_t at = (size_t)point * unknowns->count + i;
            double *remainder =
                &radau->memory.remainders[(size_t)unknowns->fields[i] * radau->points + point];
            const double step = radau->increments[STAGES - 1][at] += *remainder;
            *remainder = step - ((radau->start[at] + step) - radau->start[at]);
        }
    }
}

/* Leaves the mesh at the end of the step if that is taken, and else at its start. */
static void conclude(sp_radau *radau, sp_mesh *mesh, sp_radau_report *report)
{
    if (report->result != SP_STEP_TAKEN) {
        clear_increments(radau);
        sp_rates_load(&radau->equations, mesh, radau->start, radau->increments[0]);
        return;
    }
    carry_remainders(radau);
    for (int stage = 0; stage < STAGES; stage++) {
        sp_rates_load(&radau->equations, mesh, radau->start, radau->increments[stage]);
        report->times[stage] = radau->method.times[stage];
        report->ends[stage] = sp_stepper_ends(mesh);
#pragma omp barrier
    }
}

static bool prepare_matrices(sp_radau *radau, sp_mesh *mesh, const sp_radau_request *request)
{
    const double dt = request->nominal_dt;
    if (!radau->has_jacobian) {
#pragma omp single
        sp_mesh_load(mesh, radau->memory.linearised_at);
        sp_linear_find_jacobian(radau->linear, mesh);
    } else if (radau->factored_dt == dt) {
        return true;
    }
    return sp_linear_factor(radau->linear, creal(radau->method.real.value) / dt,
                            radau->method.turning.value / dt);
}

sp_radau_report sp_radau_step(sp_radau *radau, sp_mesh *mesh, const sp_radau_request *request)
{
    if (request->renew_jacobian) {
        sp_mesh_store(mesh, radau->memory.linearised_at);
        radau->has_jacobian = false;
    }
    sp_radau_report result;
    bool factored = false;
#pragma omp parallel num_threads(request->threads)
    {
        const unsigned float_mode = flush_denormals();
        sp_radau_report report = {.result = SP_STEP_UNSOLVED};
        sp_rates_store(&radau->equations, mesh, radau->start);
        clear_increments(radau);
        const bool regular = prepare_matrices(radau, mesh, request);
        if (regular)
            attempt(radau, mesh, request, &report);
        conclude(radau, mesh, &report);
        set_float_mode(float_mode);
#pragma omp single nowait
        {
            result = report;
            factored = regular;
        }
    }
    radau->has_jacobian = true;
    radau->factored_dt = factored ? request->nominal_dt : 0;
    return result;
}
