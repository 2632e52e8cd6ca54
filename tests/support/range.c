#include "support/range.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "support/check.h"
#include "support/runs.h"

static double random_scale(uint64_t *seed, double low, double high)
{
    return exp(random_uniform(seed, log(low), log(high)));
}

/* The keys that choose the matter. A hole's slices are longer, so its phases turn more slowly. */
static settings any_matter(uint64_t *seed, matter_kind kind, bool on_hole)
{
    settings keys = {""};
    if (kind == CHARGED_SCALAR) {
        const double charge = random_uniform(seed, 0, on_hole ? 1 : 3);
        const double frequency = random_uniform(seed, -1, 1) * (on_hole ? 1 : 5);
        snprintf(keys.text, sizeof keys.text,
                 " matter=charged_scalar field_charge=%.2f frequency=%.2f", charge, frequency);
    } else if (kind == YANG_MILLS) {
        keys = (settings){" matter=yang_mills"};
    } else if (kind == MULTIPOLE) {
        snprintf(keys.text, sizeof keys.text, " multipole=%d", (int)random_uniform(seed, 1, 11));
    }
    return keys;
}

static settings any_pulse(uint64_t *seed, matter_kind kind, bool on_hole)
{
    static const char *const directions[] = {"ingoing", "outgoing", "symmetric"};
    static const double charges[] = {0, 0, 0.5, 0.9, 0.99};
    const char *direction = directions[(int)random_uniform(seed, 0, 3)];
    const char *formulation = random_uniform(seed, 0, 1) < 0.5 ? "z4c" : "gbssn";
    const double amplitude =
        on_hole ? random_scale(seed, 0.003, 0.1) : random_scale(seed, 0.015, 0.4);
    const double center = on_hole ? random_uniform(seed, 0.35, 0.8) : random_uniform(seed, 0, 0.7);
    const double width = random_uniform(seed, 0.07, on_hole ? 0.15 : 0.22);
    const double charge = on_hole ? charges[(int)random_uniform(seed, 0, 5)] : 0;
    const double k_cmc = on_hole ? -random_scale(seed, 0.1, 6) : -3;
    settings pulse;
    snprintf(pulse.text, sizeof pulse.text,
             "mass=%d charge=%g k_cmc=%.2f amplitude=%.4f center=%.3f width=%.3f direction=%s "
             "formulation=%s t_final=%d%.64s",
             on_hole, charge, k_cmc, amplitude, center, width, direction, formulation,
             on_hole ? 60 : 10, any_matter(seed, kind, on_hole).text);
    return pulse;
}

/* Data that are refused, or have no solution, have no mass. */
static double initial_mass(const char *pulse)
{
    sp_params params = {0};
    sp_simulation *run = NULL;
    sp_error error;
    assert_ok(sp_params_set_all(&params, pulse, &error), error);
    SP_PARAMS_GIVE(&params, t_final, 0);
    if (sp_simulation_create(&params, &run, &error) != SP_OK)
        return NAN;
    const double mass = sp_simulation_record(run)->summary.initial_mass;
    sp_simulation_destroy(run);
    return mass;
}

settings random_pulse(uint64_t *seed, matter_kind kind, bool on_hole)
{
    settings pulse = any_pulse(seed, kind, on_hole);
    while (!(initial_mass(pulse.text) <= 10))
        pulse = any_pulse(seed, kind, on_hole);
    return pulse;
}

const char *fault_of(const sp_simulation *run)
{
    const double tolerance = 1e-3;
    const sp_record *record = sp_simulation_record(run);
    const sp_summary *summary = &record->summary;
    if (summary->outcome == SP_FAILED || summary->t_end < record->params.t_final)
        return "it did not reach t_final";
    if (!(summary->mass_error <= tolerance * summary->initial_mass))
        return "its mass is not balanced";
    size_t rows = 0;
    const double *horizon = sp_simulation_column(run, "series", "horizon_mass", &rows);
    const double *bondi = sp_simulation_column(run, "series", "bondi_mass", &rows);
    const double *charge =
        sp_frame_column(&record->frames[SP_FRAME_SERIES], SP_SERIES_horizon_charge);
    double largest = 0;
    /* Very heavy data begin inside a white hole, where a new horizon truly shrinks for a while. */
    bool is_new = record->params.mass == 0;
    for (size_t i = 0; i < rows; i++) {
        /* A charged field may take mass from a hole, but never area. */
        const double size = record->params.matter == SP_MATTER_charged_scalar
                                ? horizon[i] + sqrt(pow(horizon[i], 2) - pow(charge[i], 2))
                                : horizon[i];
        is_new = is_new && !(largest > 0 && size >= largest);
        largest = is_new ? size : fmax(largest, size);
        if (size < (1 - tolerance) * largest)
            return "its horizon shrinks";
        if (horizon[i] > (1 + tolerance) * bondi[i])
            return "its horizon outweighs the slice";
    }
    return NULL;
}

const char *fault_of_run(const char *pulse)
{
    sp_simulation *run = finish_run(params_from("%s", pulse));
    const char *fault = fault_of(run);
    if (fault)
        print_message("%s: %s. %s\n", pulse, fault, sp_simulation_reason(run));
    sp_simulation_destroy(run);
    return fault;
}

uint64_t fresh_seed(void)
{
    const uint64_t seconds_a_day = 86400;
    const char *given = getenv("SEED");
    const uint64_t seed = given ? strtoull(given, NULL, 10) : (uint64_t)time(NULL) / seconds_a_day;
    print_message("SEED=%llu\n", (unsigned long long)seed);
    return seed;
}
