#include "profile/profile.h"

#include <float.h>
#include <math.h>

#include "profile/rows.h"

static double areal_radius(const sp_background *background, double r)
{
    return 1 / sp_background_inverse_radius(background, r);
}

typedef struct {
    const sp_background *background;
    sp_formula *formula;
    double *r, *areal_radius; /* its variables; the second is NULL if it has no use for it */
} formula_on_slice;

static double formula_at(void *context, double r)
{
    const formula_on_slice *self = context;
    *self->r = r;
    if (self->areal_radius)
        *self->areal_radius = areal_radius(self->background, r);
    return sp_formula_value(self->formula);
}

static double *add_variable(sp_variables *variables, const char *name)
{
    variables->names[variables->count] = name;
    variables->values[variables->count] = 0;
    return &variables->values[variables->count++];
}

static sp_status fit_formula(const sp_profile_source *source, sp_curve *curve, sp_error *error)
{
    sp_variables variables = source->constants;
    formula_on_slice self = {.background = source->background};
    self.r = add_variable(&variables, "r");
    double *areal = add_variable(&variables, "R");
    self.areal_radius = sp_formula_mentions(source->text, "R") ? areal : NULL;
    if (sp_formula_create(source->text, &variables, &self.formula, error) != SP_OK)
        return sp_error_prefix(error, "cannot be read");
    const sp_status status =
        sp_curve_fit((sp_function){formula_at, &self, .support = 1}, source->background,
                     source->excision_radius, curve, error);
    sp_formula_destroy(self.formula);
    return status;
}

typedef struct {
    const sp_background *background;
    sp_rows rows;
    bool even;
} table_on_slice;

/* The field is zero beyond the last row, so what little it has there is taken off smoothly. */
static double table_at(void *context, double r)
{
    enum { FADING_POWER = 16 };
    const table_on_slice *self = context;
    const sp_row *last = &self->rows.items[self->rows.count - 1];
    const double radius = self->rows.areal ? areal_radius(self->background, r) : r;
    if (radius >= last->radius)
        return 0;
    return sp_rows_at(&self->rows, self->even, radius) -
           last->phi * pow(radius / last->radius, FADING_POWER);
}

static double largest_value(const sp_rows *rows, double least_radius)
{
    double peak = 0;
    for (int i = 0; i < rows->count; i++)
        if (rows->items[i].radius >= least_radius)
            peak = fmax(peak, fabs(rows->items[i].phi));
    return peak;
}

/* The r of the last row, by bisection. */
static double find_support(const table_on_slice *table)
{
    const double last = table->rows.items[table->rows.count - 1].radius;
    if (!table->rows.areal)
        return last;
    double low = sp_background_describe(table->background)->inner_radius, high = 1;
    for (int digit = 0; digit < DBL_MANT_DIG; digit++) {
        const double middle = (low + high) / 2;
        *(areal_radius(table->background, middle) < last ? &low : &high) = middle;
    }
    return high;
}

/* Inside its first row a table keeps that row's value. That is right if the field is still zero
 * there, or if the row is so near a regular origin that the field has levelled off. */
static double doubt_inside(const table_on_slice *table, double least_radius)
{
    const sp_row first = table->rows.items[0];
    if (first.radius <= least_radius || sp_rows_reach_origin(&table->rows))
        return 0;
    /* A parabola changes three times as much from here to twice the radius as from the origin. */
    const double change = (sp_rows_at(&table->rows, false, 2 * first.radius) - first.phi) / 3;
    return table->even && fabs(change) < SP_MOST_DOUBT * fabs(first.phi) ? fabs(change)
                                                                         : fabs(first.phi);
}

/* Gives the uncertainty between the rows, and the most by which the function may differ from the
 * one that was tabulated. */
static sp_status check_table(const table_on_slice *table, double inner_r, double *noise,
                             double *doubt, sp_error *error)
{
    const sp_rows *rows = &table->rows;
    const char *name = rows->areal ? "R" : "r";
    const double inner = rows->areal ? areal_radius(table->background, inner_r) : inner_r;
    const double peak = largest_value(rows, inner), allowed = SP_MOST_DOUBT * peak;
    const sp_row first = rows->items[0], last = rows->items[rows->count - 1];
    const double inside = doubt_inside(table, inner);
    if (inside > allowed)
        return sp_fail(
            error, SP_BAD_INPUT,
            "starts at %s = %g, where the field is not yet zero; add rows down to %s = %.4g", name,
            first.radius, name, table->even || !rows->areal ? 0 : inner);
    if (fabs(last.phi) > allowed)
        return sp_fail(
            error, SP_BAD_INPUT,
            "does not fall off: its last row, at %s = %g, has phi = %g, and the field is "
            "zero beyond it; add rows until phi is below %g of its peak",
            name, last.radius, last.phi, SP_MOST_DOUBT);
    const sp_rows_doubt between = sp_rows_find_doubt(rows, table->even, inner);
    if (between.size > allowed && between.of_twins)
        return sp_fail(
            error, SP_BAD_INPUT,
            "has two rows at nearly the same radius, %s = %.6g, that differ in phi; keep "
            "one",
            name, between.radius);
    if (between.size > allowed) {
        const bool at_origin = table->even && between.radius < rows->items[2].radius;
        return sp_fail(
            error, SP_BAD_INPUT,
            "is too coarse near %s = %.4g%s: between the rows the field is uncertain by "
            "%.2g of its peak, and at most %g is allowed; add rows or digits, or mend a wrong row",
            name, between.radius, at_origin ? ", or not regular at the origin" : "",
            between.size / peak, SP_MOST_DOUBT);
    }
    *noise = between.size;
    *doubt = fmax(between.size, fmax(fabs(last.phi), inside));
    return SP_OK;
}

static sp_status fit_table(const sp_profile_source *source, sp_curve *curve, double *doubt,
                           sp_error *error)
{
    const sp_chart chart = sp_chart_of(source->background, source->excision_radius);
    table_on_slice table = {source->background, .even = chart.flat && !source->odd};
    SP_TRY(sp_rows_parse(source->text, "the stored table", &table.rows, error));
    sp_function function = {table_at, &table, .support = find_support(&table)};
    sp_status status =
        check_table(&table, sp_chart_radius(&chart, chart.ends[0]), &function.noise, doubt, error);
    if (status == SP_OK)
        status = sp_curve_fit(function, source->background, source->excision_radius, curve, error);
    sp_rows_free(&table.rows);
    return status;
}

/* A field with a slope at the origin is a cone in space. The slope is taken across a small share of
 * the finest length, by a rule that is exact for cubics. */
static sp_status check_origin(const sp_profile *profile, sp_error *error)
{
    static const double weights[] = {-11.0 / 6, 3, -1.5, 1.0 / 3}, steps_per_length = 32;
    double slope = 0, noise = 0; /* in peaks for each finest length */
    for (size_t i = 0; i < SP_LENGTH(weights); i++) {
        const double r = (double)i * profile->scales.finest.length / steps_per_length;
        slope += weights[i] * steps_per_length * sp_curve_at(&profile->curve, r).value /
                 profile->curve.peak;
        noise += fabs(weights[i]) * steps_per_length * profile->scales.doubt;
    }
    if (fabs(slope) > SP_MOST_DOUBT + noise)
        return sp_fail(error, SP_BAD_INPUT,
                       "is not regular at the origin: it has a slope there; make it even in the "
                       "radius, by adding its mirror image or by writing it in R^2");
    return SP_OK;
}

sp_status sp_profile_create(const sp_profile_source *source, sp_profile *profile, sp_error *error)
{
    *profile = (sp_profile){0};
    sp_curve *curve = &profile->curve;
    double doubt = 0;
    SP_TRY(source->is_table ? fit_table(source, curve, &doubt, error)
                            : fit_formula(source, curve, error));
    SP_TRY(sp_scales_of_curve(curve, &profile->scales, error));
    if (curve->peak == 0)
        return SP_OK;
    profile->scales.doubt = fmax(profile->scales.doubt, doubt / curve->peak);
    return curve->chart.flat && !source->odd ? check_origin(profile, error) : SP_OK;
}

void sp_profile_free(sp_profile *profile)
{
    sp_curve_free(&profile->curve);
}
