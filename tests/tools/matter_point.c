/* A matter model's equations at one point, for test_matter_equations.py to call. */
#include "physics/matter.h"
#include "physics/site.h"

#include <string.h>

enum { K_CMC, RADIUS, LAPSE_RATE, SHIFT_RATE, MULTIPOLE, FIELD_CHARGE, HOLE_CHARGE };

#define NAME(model, unused) #model,
static const char *const models[] = {SP_MATTER_MODELS(NAME, ) NULL};

const char *model_name(int matter);
const char *field_name(int matter, int field);
void evaluate(int matter, const double *given, const jet *u, double *rates, stress *t);

const char *model_name(int matter)
{
    return models[matter];
}

const char *field_name(int matter, int field)
{
    return field < sp_field_tables[matter].count ? sp_field_tables[matter].fields[field].name
                                                 : NULL;
}

/* Gives whole derivatives in time, and the stress with that of the hole's charge. */
void evaluate(int matter, const double *given, const jet *u, double *rates, stress *t)
{
    const sp_model model = {.matter = matter,
                            .k_cmc = given[K_CMC],
                            .multipole = (int)given[MULTIPOLE],
                            .field_charge = given[FIELD_CHARGE],
                            .hole_charge = given[HOLE_CHARGE],
                            .charge_squared = given[HOLE_CHARGE] * given[HOLE_CHARGE],
                            .most_inv_alpha = INFINITY};
    const site at = site_at(&model, given[RADIUS], &(background_fields){0});
    const point p = point_from(&model, &at, NULL, u);
    const gauge_rates gauge = {.alpha = given[LAPSE_RATE] - p.beta * u[SP_ALPHA].d1,
                               .beta = given[SHIFT_RATE] - p.beta * u[SP_BETA].d1};
    const local_potential potential = potential_at(&p, false);
    memset(rates, 0, SP_MOST_FIELDS * sizeof *rates);
    matter_rates(&p, &gauge, &potential, rates);
    for (sp_field field = SP_FIRST_MATTER_FIELD; field < sp_field_count(&model); field++)
        rates[field] += sp_field_describe(&model, field)->advection * p.beta * u[field].d1;
    *t = with_hole_charge(&p, matter_stress(&p, &potential));
}
