#include "background/isotropic.h"

#include <math.h>

/* What a series may leave out, relative to its sum. */
static const double truncation = 1e-19;
/* A slice that runs into the singularity is followed to this share of the horizon's radius. */
static const double least_radius = 1e-3;
/* A c_cmc this close to the critical value, relatively, is that value written with 14 digits. */
static const double critical_c_margin = 1e-13;
/* A trumpet is followed until u is this close to the throat's, relatively: below round-off. */
static const double least_depth = 1e-18;
/* Steps in ln r. Each tries to be longer than the last, and shrinks until its series converges. */
static const double longest_step = 0.5, shortest_step = 1e-300;
static const double step_growth = 1.4, step_shrinkage = 0.7;
/* Near a throat, in e-foldings: a longer step would sum a decay from terms that cancel. */
static const double longest_decay = 0.7;

sp_jet sp_polynomial(const double *terms, int count, double x)
{
    sp_jet sum = {0};
    for (int n = count - 1; n >= 0; n--) {
        sum.d2 = sum.d2 * x + 2 * sum.d1;
        sum.d1 = sum.d1 * x + sum.value;
        sum.value = sum.value * x + terms[n];
    }
    return sum;
}

/* The last x at which a function that is negative at `low` still is. Unlike GSL's solvers this
 * goes on to the last bit, and cannot call an error handler. */
static double bisect(double (*function)(const sp_isotropic *, double), const sp_isotropic *slice,
                     double low, double high)
{
    for (;;) {
        const double middle = (low + high) / 2;
        if (middle == low || middle == high)
            return low;
        if (function(slice, middle) < 0)
            low = middle;
        else
            high = middle;
    }
}

static double horizon_gap(const sp_background_info *hole)
{
    return 2 * sqrt((hole->mass - hole->charge) * (hole->mass + hole->charge));
}

static double outer_horizon(const sp_background_info *hole)
{
    return hole->mass + horizon_gap(hole) / 2;
}

/* 1 - 2 M u + Q^2 u^2 and its derivative by e at u = (1 + e) / R_+. The throat nears the horizon
 * as |K| M or the charge grows, and e keeps the digits that u would lose. */
static sp_jet metric_inside(const sp_background_info *hole, double e)
{
    const double gap = horizon_gap(hole) / outer_horizon(hole);
    return sp_polynomial((const double[]){0, -gap, 1 - gap}, 3, e);
}

/* Has the sign of d(w^2)/du, with the C that makes w vanish at u = (1 + e) / R_+. */
static double double_root_condition(const sp_isotropic *slice, double e)
{
    const sp_jet metric = metric_inside(&slice->info, e);
    const double radius = outer_horizon(&slice->info) / (1 + e);
    return (1 + e) * metric.d1 - 4 * metric.value -
           2 * slice->info.k_cmc * radius * sqrt(-metric.value);
}

static double throat_excess(const sp_isotropic *slice)
{
    const sp_background_info *hole = &slice->info;
    return bisect(double_root_condition, slice, 0, horizon_gap(hole) / outer_horizon(hole) / 2);
}

/* With the double root divided out, every coefficient is positive and nothing cancels. */
static void factor_trumpet(sp_isotropic *slice)
{
    const double k = sp_crossing_rate(slice->info.k_cmc), c = slice->info.c_cmc,
                 radius = 1 / slice->u_throat;
    const double kr2 = k * k * radius * radius;
    double shifted[] = {kr2, 2 * kr2 * radius, (1 + 3 * kr2) * radius * radius, 2 * c * c / radius,
                        c * c};
    for (int n = 0; n < 5; n++)
        slice->cofactor[n] = shifted[n];
    for (int n = 0; n < 5; n++) {
        for (int m = 3; m >= n; m--)
            shifted[m] += slice->u_throat * shifted[m + 1];
        slice->force[1][n + 1] = (n + 2) * shifted[n] / 2;
    }
}

static sp_status choose_c(sp_isotropic *slice, sp_error *error)
{
    sp_background_info *hole = &slice->info;
    const double k = sp_crossing_rate(hole->k_cmc), horizon = outer_horizon(hole),
                 e = throat_excess(slice);
    slice->u_throat = (1 + e) / horizon;
    slice->depth_horizon = e / horizon;
    slice->drift_throat = slice->u_throat * sqrt(fabs(metric_inside(hole, e).value));
    const double critical = (k + slice->drift_throat) / pow(slice->u_throat, 3);
    const double least = k * pow(horizon, 3); /* ein:BHintersect */

    slice->trumpet = hole->c_cmc == 0 || fabs(hole->c_cmc / critical - 1) < critical_c_margin;
    if (slice->trumpet) {
        hole->c_cmc = critical;
        factor_trumpet(slice);
    } else if (!(hole->c_cmc > least)) {
        return sp_refuse(
            error, "c_cmc",
            "with c_cmc = %.10g the slices miss the black-hole horizon; it must exceed "
            "%.10g, or be 0 for the trumpet's value %.10g",
            hole->c_cmc, least, critical);
    }
    const double c = hole->c_cmc;
    slice->force[0][1] = 1;
    slice->force[0][2] = -3 * (hole->mass + k * c);
    slice->force[0][3] = 2 * hole->charge * hole->charge;
    slice->force[0][5] = 3 * c * c;
    return SP_OK;
}

/* The series of x'' = force(x) from its first two terms. */
static void expand(sp_isotropic_piece *piece, const double *force)
{
    double powers[SP_SLICE_FORCE_TERMS][SP_SLICE_TERMS] = {{1}};
    for (int n = 0; n + 2 < SP_SLICE_TERMS; n++) {
        double sum = 0;
        for (int p = 1; p < SP_SLICE_FORCE_TERMS; p++) {
            for (int m = 0; m <= n; m++)
                powers[p][n] += powers[p - 1][m] * piece->terms[n - m];
            sum += force[p] * powers[p][n];
        }
        piece->terms[n + 2] = piece->step * piece->step * sum / ((n + 1) * (n + 2));
    }
}

/* Shortens the step until the series has converged at its end. */
static void fit_piece(sp_isotropic_piece *piece, const double *force, double x, double w)
{
    for (;;) {
        piece->terms[0] = x;
        piece->terms[1] = w * piece->step;
        expand(piece, force);
        double tail = 0;
        for (int n = SP_SLICE_TERMS - 3; n < SP_SLICE_TERMS; n++)
            tail += fabs(piece->terms[n]);
        if (tail <= truncation * (fabs(x) + fabs(piece->terms[1])) || piece->step < shortest_step)
            return;
        piece->step *= step_shrinkage;
    }
}

/* Toward the throat, u_throat - u falls as r to this power. */
static double decay_rate(const sp_isotropic *slice)
{
    return sqrt(slice->force[1][1]);
}

static const sp_isotropic_piece *find_piece(const sp_isotropic *slice, double r)
{
    int low = 0, high = slice->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (r <= slice->pieces[middle].start)
            low = middle;
        else
            high = middle;
    }
    return &slice->pieces[low];
}

sp_isotropic_point sp_isotropic_at(const sp_isotropic *slice, double r)
{
    const sp_isotropic_piece *piece = find_piece(slice, r);
    const double c = slice->info.c_cmc, u0 = slice->u_throat;
    double x, w;
    if (r < slice->power_law_radius) {
        x = piece->terms[0] * pow(r / piece->start, decay_rate(slice));
        w = -decay_rate(slice) * x;
    } else {
        const double s = -log1p((r - piece->start) / piece->start);
        const sp_jet sum = sp_polynomial(piece->terms, SP_SLICE_TERMS, s / piece->step);
        x = sum.value;
        w = sum.d1 / piece->step;
    }
    const sp_jet force = sp_polynomial(slice->force[piece->from_throat], SP_SLICE_FORCE_TERMS, x);
    sp_isotropic_point point = {.w = w, .w_s = force.value, .w_ss = force.d1 * w};
    if (piece->from_throat) {
        point.u = u0 + x;
        point.depth = -x;
        point.drift = slice->drift_throat + c * x * (3 * u0 * point.u + x * x);
    } else {
        point.u = x;
        point.depth = u0 - x;
        point.drift = c * x * x * x - sp_crossing_rate(slice->info.k_cmc);
    }
    return point;
}

/* Adds the piece that starts at r, and returns where it ends. */
static double add_piece(sp_isotropic *slice, double r, double step, sp_isotropic_point point)
{
    sp_isotropic_piece *piece = &slice->pieces[slice->count++];
    piece->start = r;
    piece->from_throat = slice->trumpet && point.depth < slice->u_throat / 4;
    piece->step = fmin(step, piece->from_throat ? longest_decay / decay_rate(slice) : longest_step);
    /* Left alone, round-off in w would grow and miss the throat. */
    if (slice->trumpet && r < 1)
        point.w = point.depth * sqrt(sp_polynomial(slice->cofactor, 5, point.u).value);
    fit_piece(piece, slice->force[piece->from_throat], piece->from_throat ? -point.depth : point.u,
              point.w);
    return r * exp(-piece->step);
}

static double slope_at(const sp_isotropic *slice, double r)
{
    return sp_isotropic_at(slice, r).w;
}

/* Whether the slice ends, or needs no more pieces, at the end r of the last one. */
static bool finish_at(sp_isotropic *slice, double r, const sp_isotropic_point *point)
{
    sp_background_info *hole = &slice->info;
    if (slice->trumpet) {
        hole->throat = 1 / slice->u_throat;
        return point->depth < least_depth * slice->u_throat;
    }
    if (point->w <= 0) {
        hole->inner_radius = bisect(slope_at, slice, r, slice->pieces[slice->count - 1].start);
        hole->throat = 1 / sp_isotropic_at(slice, hole->inner_radius).u;
        return true;
    }
    hole->inner_radius = r;
    return point->u * outer_horizon(hole) * least_radius > 1;
}

static double height_over_horizon(const sp_isotropic *slice, double r)
{
    return 1 / outer_horizon(&slice->info) - sp_isotropic_at(slice, r).u;
}

/* The same on a trumpet, where the throat may be within round-off of the horizon. */
static double height_over_throat(const sp_isotropic *slice, double r)
{
    return sp_isotropic_at(slice, r).depth - slice->depth_horizon;
}

sp_status sp_isotropic_integrate(sp_isotropic *slice, sp_error *error)
{
    sp_background_info *hole = &slice->info;
    SP_TRY(choose_c(slice, error));

    sp_isotropic_point point = {.w = sp_crossing_rate(hole->k_cmc), .depth = slice->u_throat};
    double r = 1, step = longest_step;
    do {
        if (slice->count == SP_SLICE_CAPACITY)
            return sp_refuse(error, "c_cmc",
                             "the slice with c_cmc = %g is too steep for double precision",
                             hole->c_cmc);
        r = add_piece(slice, r, step, point);
        step = step_growth * slice->pieces[slice->count - 1].step;
        point = sp_isotropic_at(slice, r);
    } while (!finish_at(slice, r, &point));

    slice->power_law_radius = slice->trumpet ? r : 0;
    if (!slice->trumpet)
        hole->horizon_radius = bisect(height_over_horizon, slice, hole->inner_radius, 1);
    else if (slice->depth_horizon > 0)
        hole->horizon_radius = bisect(height_over_throat, slice, 0, 1);
    return SP_OK;
}
