#include "params/potential.h"

#include <stdlib.h>

#include "physics/potential.h"

/* A steeper fade keeps the mass truer inside, but needs more points. */
enum { FADE_POWER = 8 };

/* Two radii beyond any scale of a run, and two within any, between which growth is measured. */
static const double far_radii[2] = {1e10, 1e12}, near_radii[2] = {1e-8, 1e-10};
/* A field of no special value. */
static const double probe_field = 0.1372;

static double value_of(const sp_tape *tape, int step, double phi, double radius)
{
    double values[SP_TAPE_CAPACITY];
    values[SP_INPUT_PHI] = phi;
    values[SP_INPUT_RADIUS] = radius;
    run_tape(tape, step + 1, 1, values);
    return values[step];
}

/* Whether the step times R^power stays finite, for a field that falls as 1 / R. */
static bool falls_like(const sp_tape *tape, int step, int power)
{
    double sizes[2];
    for (int i = 0; i < 2; i++)
        sizes[i] = pow(far_radii[i], power) *
                   fabs(value_of(tape, step, probe_field / far_radii[i], far_radii[i]));
    return sizes[1] <= 2 * sizes[0] && isfinite(sizes[1]);
}

static bool scri_bears_force(sp_tape *tape, int step)
{
    return falls_like(tape, sp_tape_derivative(tape, step, SP_INPUT_PHI), 3);
}

static sp_status read_terms(const sp_params *p, sp_tape *tape, sp_terms *terms, sp_error *error)
{
    const char *text = sp_params_text(p, SP_KEY_potential);
    if (!text)
        return sp_refuse(error, "potential", "the content of potential is not at hand");
    if (p->field_mass > 0) {
        const int phi2 = sp_tape_combine(tape, SP_OP_MULTIPLY, SP_INPUT_PHI, SP_INPUT_PHI);
        const int factor = sp_tape_number(tape, p->field_mass * p->field_mass / 2);
        terms->items[terms->count].sign = SP_OP_ADD;
        terms->items[terms->count++].step = sp_tape_combine(tape, SP_OP_MULTIPLY, factor, phi2);
    }
    sp_tape_names names = {SP_POTENTIAL_INPUTS, {"phi", "R"}, {SP_INPUT_PHI, SP_INPUT_RADIUS}};
    for (sp_key key = SP_KEY_COUNT; key < sp_params_key_count(p); key++) {
        names.names[names.count] = sp_params_key_name(p, key);
        names.steps[names.count++] = sp_tape_number(tape, sp_params_number(p, key));
    }
    if (!*text || sp_tape_read(tape, text, &names, terms, error) == SP_OK)
        return SP_OK;
    const sp_error cause = *error;
    return sp_refuse(error, "potential", "potential cannot be read: %s", cause.message);
}

static int faded(sp_tape *tape, int step, double fade_radius)
{
    const int ratio =
        sp_tape_combine(tape, SP_OP_DIVIDE, SP_INPUT_RADIUS, sp_tape_number(tape, fade_radius));
    const int power = sp_tape_power(tape, ratio, sp_tape_number(tape, FADE_POWER));
    return sp_tape_combine(tape, SP_OP_DIVIDE, step,
                           sp_tape_combine(tape, SP_OP_ADD, sp_tape_number(tape, 1), power));
}

/* Terms that are too strong one by one may cancel, and then do not fade. */
static int sum_terms(sp_tape *tape, const sp_terms *terms, double fade_radius, bool *fades)
{
    int weak = sp_tape_number(tape, 0), strong = weak;
    for (int i = 0; i < terms->count; i++) {
        const int term = terms->items[i].step;
        int *sum = falls_like(tape, term, 4) && scri_bears_force(tape, term) ? &weak : &strong;
        *sum = sp_tape_combine(tape, terms->items[i].sign, *sum, term);
    }
    *fades = !scri_bears_force(tape, strong);
    return sp_tape_combine(tape, SP_OP_ADD, weak,
                           *fades && fade_radius > 0 ? faded(tape, strong, fade_radius) : strong);
}

static sp_status compile(const sp_params *p, double fade_radius, sp_potential *v, sp_error *error)
{
    sp_tape draft;
    sp_terms terms = {0};
    sp_tape_begin(&draft, SP_POTENTIAL_INPUTS);
    SP_TRY(read_terms(p, &draft, &terms, error));
    const int value = sum_terms(&draft, &terms, fade_radius, &v->fades);
    const int by_phi = sp_tape_derivative(&draft, value, SP_INPUT_PHI);
    const int by_radius = sp_tape_derivative(&draft, value, SP_INPUT_RADIUS);
    const int by_phi2 = sp_tape_derivative(&draft, by_phi, SP_INPUT_PHI);

    sp_tape_begin(&v->tape, SP_POTENTIAL_INPUTS);
    v->value = sp_tape_copy(&draft, value, &v->tape);
    v->by_phi = sp_tape_copy(&draft, by_phi, &v->tape);
    v->by_radius = sp_tape_copy(&draft, by_radius, &v->tape);
    v->first_order_steps = v->tape.count;
    v->by_phi2 = sp_tape_copy(&draft, by_phi2, &v->tape);
    if (v->tape.overflowed)
        return sp_refuse(error, "potential",
                         "potential, with its derivatives, takes more than the limit of %d "
                         "operations: write it more simply",
                         SP_TAPE_CAPACITY);
    return SP_OK;
}

sp_status sp_potential_create(const sp_params *params, double fade_radius, sp_potential **potential,
                              sp_error *error)
{
    *potential = malloc(sizeof **potential);
    if (!*potential)
        return sp_out_of_memory(error);
    const sp_status status = compile(params, fade_radius, *potential, error);
    if (status != SP_OK) {
        free(*potential);
        *potential = NULL;
    }
    return status;
}

sp_status sp_model_add_potential(sp_model *model, const sp_params *resolved, sp_error *error)
{
    if (!sp_params_has_potential(resolved))
        return SP_OK;
    return sp_potential_create(resolved, resolved->fade_radius, &model->potential, error);
}

static sp_status check_vacuum_at(const sp_potential *v, double radius, sp_error *error)
{
    const double round_off = 1e-13;
    const potential_jet vacuum = potential_of(v, 0, radius, true);
    const potential_jet beside = potential_of(v, probe_field, radius, false);
    if (!isfinite(vacuum.value + vacuum.by_phi + vacuum.by_log_radius + vacuum.by_phi2))
        return sp_refuse(error, "potential",
                         "potential or a derivative of it is not finite at phi = 0, R = %.3g",
                         radius);
    const double allowed = round_off * fmax(0, fabs(beside.value) + fabs(beside.by_phi));
    if (fabs(vacuum.value) > allowed || fabs(vacuum.by_phi) > allowed)
        return sp_refuse(error, "potential",
                         "potential has no vacuum at phi = 0: at R = %.3g it is %.3g there, with "
                         "the slope %.3g; shift phi or V so that both vanish",
                         radius, vacuum.value, vacuum.by_phi);
    return SP_OK;
}

/* No slice reaches inside R = mass, nor, without charge, inside 3/2 of that. */
static sp_status check_vacuum(const sp_params *p, const sp_potential *v, sp_error *error)
{
    enum { SAMPLES = 64 };
    const double spacing = 1.31, least_radius = 1e-3;
    const double first = p->mass == 0 ? least_radius : p->charge == 0 ? 1.5 * p->mass : p->mass;
    for (int i = 0; i < SAMPLES; i++)
        SP_TRY(check_vacuum_at(v, first * pow(spacing, i), error));
    return SP_OK;
}

static sp_status check_origin(const sp_potential *v, sp_error *error)
{
    double sizes[2];
    for (int i = 0; i < 2; i++)
        sizes[i] = fabs(potential_of(v, probe_field, near_radii[i], false).by_phi);
    const double most_growth = 1.01;
    if (sizes[1] > most_growth * sizes[0] || isinf(sizes[1]))
        return sp_refuse(error, "potential mass",
                         "potential is singular at R = 0, which a regular origin cannot bear: give "
                         "a mass, or write a centrifugal barrier with multipole");
    return SP_OK;
}

/* The square of the mass at infinity; 0 if it has no limit there. */
static double far_mass2(const sp_potential *v)
{
    const double settled = 1e-3;
    const double nearer = potential_of(v, 0, far_radii[0], true).by_phi2;
    const double mass2 = potential_of(v, 0, far_radii[1], true).by_phi2;
    return fabs(mass2 - nearer) <= settled * fabs(mass2) ? mass2 : 0;
}

static sp_status measure(sp_params *p, sp_potential *v, sp_error *error)
{
    SP_TRY(check_vacuum(p, v, error));
    if (p->mass == 0)
        SP_TRY(check_origin(v, error));
    const double mass2 = far_mass2(v);
    if (mass2 < 0)
        return sp_refuse(error, "potential",
                         "potential has a maximum at phi = 0 far out, with the squared mass %.3g, "
                         "so that is no vacuum: shift phi to a minimum",
                         mass2);
    p->fades = v->fades;
    p->vacuum_mass = sqrt(mass2);
    if (!v->fades)
        return SP_OK;
    if (p->given[SP_KEY_fade_radius] ? p->fade_radius == 0 : mass2 == 0)
        return sp_refuse(error, "fade_radius potential field_mass",
                         "the potential falls more slowly than R^-4 for a field that falls as "
                         "1/R, which scri cannot bear: give a fade_radius above 0");
    SP_TRY(compile(p, 1, v, error));
    if (!falls_like(&v->tape, v->by_phi, 3))
        return sp_refuse(error, "potential",
                         "potential grows so fast with R that scri cannot bear it even when faded");
    return SP_OK;
}

sp_status sp_potential_measure(sp_params *params, sp_error *error)
{
    if (!sp_params_text(params, SP_KEY_potential))
        return SP_OK;
    params->fades = false;
    params->vacuum_mass = 0;
    if (!sp_params_has_potential(params))
        return SP_OK;
    sp_potential *potential = NULL;
    SP_TRY(sp_potential_create(params, 0, &potential, error));
    const sp_status status = measure(params, potential, error);
    free(potential);
    return status;
}
