/* The form of the sections threshold, convergence, tail and ringdown. sp_study_check judges their
 * values. */
#include <math.h>
#include <stdlib.h>

#include "campaign/outline.h"

static const double default_tolerance = 1e-6;
/* A search's brackets may take this share of the accuracy that is asked of its threshold. */
static const double bracket_share = 0.03;
/* Round-off over a run's steps is above the first; the coarsest grids that work beat the second. */
static const double finest_accuracy = 1e-13, roughest_accuracy = 0.1;

static sp_status read_searched_key(const sp_node *node, const sp_params *declared, sp_key *key,
                                   sp_error *error)
{
    SP_TRY(sp_check_label(node, "parameter", error));
    return sp_node_blame(node, sp_params_find(declared, node->text, key, error), error);
}

static sp_status read_bracket(const sp_node *node, double bracket[2], sp_error *error)
{
    SP_TRY(sp_expect_list(node, "bracket", "[0.05, 0.07]", false, error));
    if (node->count != 2)
        return sp_node_fail(node, error,
                            "bracket has %zu values; write two, with decimal points and not "
                            "decimal commas, as in [0.05, 0.07]",
                            node->count);
    double ends[2];
    for (int i = 0; i < 2; i++)
        SP_TRY(sp_read_number(node->entries[i].value, "bracket", &ends[i], error));
    bracket[0] = fmin(ends[0], ends[1]);
    bracket[1] = fmax(ends[0], ends[1]);
    return SP_OK;
}

static sp_status read_threshold(const sp_node *node, const sp_params *declared, sp_study *study,
                                sp_error *error)
{
    enum { BRACKET, PARAMETER, TOLERANCE, SCALING_RUNS, FIELD_COUNT };
    static const char *const names[] = {"bracket", "parameter", "tolerance", "scaling_runs", NULL};
    static const sp_fields fields = {"threshold", "{parameter: amplitude, bracket: [0.05, 0.07]}",
                                     names, 0};
    sp_node *values[FIELD_COUNT] = {0};
    SP_TRY(sp_read_fields(node, &fields, values, error));
    study->threshold.present = true;
    study->threshold.parameter = SP_KEY_amplitude;
    const double accuracy = study->convergence.accuracy;
    study->threshold.tolerance = accuracy > 0 ? bracket_share * accuracy : default_tolerance;
    if (values[PARAMETER])
        SP_TRY(read_searched_key(values[PARAMETER], declared, &study->threshold.parameter, error));
    if (values[TOLERANCE])
        SP_TRY(sp_read_number(values[TOLERANCE], "tolerance", &study->threshold.tolerance, error));
    if (values[SCALING_RUNS])
        SP_TRY(sp_read_integer(values[SCALING_RUNS], "scaling_runs", 0, SP_MAX_SCALING_RUNS,
                               &study->threshold.scaling_runs, error));
    study->threshold.bracket[0] = study->threshold.bracket[1] = NAN;
    return values[BRACKET] ? read_bracket(values[BRACKET], study->threshold.bracket, error) : SP_OK;
}

static int compare_integers(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}

static sp_status read_resolutions(const sp_node *list, sp_study *study, sp_error *error)
{
    SP_TRY(sp_expect_list(list, "points", "[400, 600, 900]", true, error));
    if (list->count > SP_MAX_RESOLUTIONS)
        return sp_node_fail(list, error, "convergence takes at most %d resolutions; this lists %zu",
                            SP_MAX_RESOLUTIONS, list->count);
    int *points = study->convergence.points;
    for (size_t i = 0; i < list->count; i++) {
        double value = 0;
        SP_TRY(sp_read_number_of(SP_KEY_points, list->entries[i].value, &value, error));
        points[study->convergence.count++] = (int)value;
    }
    qsort(points, list->count, sizeof *points, compare_integers);
    return SP_OK;
}

static sp_status read_convergence(const sp_node *node, sp_study *study, sp_error *error)
{
    enum { POINTS, ACCURACY, FIELD_COUNT };
    static const char *const names[] = {"points", "accuracy", NULL};
    static const sp_fields fields = {"convergence", "{points: [400, 600, 900]}", names, 0};
    sp_node *values[FIELD_COUNT] = {0};
    SP_TRY(sp_read_fields(node, &fields, values, error));
    if (!values[POINTS] == !values[ACCURACY])
        return sp_node_fail(node, error,
                            "convergence needs either points or accuracy, as in {points: [400, "
                            "600, 900]} or {accuracy: 1e-6}");
    if (values[POINTS])
        return read_resolutions(values[POINTS], study, error);
    double *accuracy = &study->convergence.accuracy;
    SP_TRY(sp_read_number(values[ACCURACY], "accuracy", accuracy, error));
    if (!(*accuracy >= finest_accuracy && *accuracy <= roughest_accuracy))
        return sp_node_fail(values[ACCURACY], error,
                            "accuracy is %g; it is relative, so write a value from %g to %g",
                            *accuracy, finest_accuracy, roughest_accuracy);
    return SP_OK;
}

static sp_status read_tail(const sp_node *node, sp_study *study, sp_error *error)
{
    enum { FROM, TO, FIELD_COUNT };
    static const char *const names[] = {"from", "to", NULL};
    static const sp_fields fields = {"tail", "{from: 300, to: 1000}", names, 2};
    sp_node *values[FIELD_COUNT] = {0};
    SP_TRY(sp_read_fields(node, &fields, values, error));
    SP_TRY(sp_read_number(values[FROM], "from", &study->tail.from, error));
    SP_TRY(sp_read_number(values[TO], "to", &study->tail.to, error));
    study->tail.present = true;
    return SP_OK;
}

static sp_status read_ringdown(const sp_node *node, sp_study *study, sp_error *error)
{
    enum { MODES, FROM, TO, FIELD_COUNT };
    static const char *const names[] = {"modes", "from", "to", NULL};
    static const sp_fields fields = {"ringdown", "{modes: 2}", names, 0};
    sp_node *values[FIELD_COUNT] = {0};
    SP_TRY(sp_read_fields(node, &fields, values, error));
    study->ringdown.modes = 1;
    if (values[MODES])
        SP_TRY(sp_read_integer(values[MODES], "modes", 1, SP_MOST_MODES, &study->ringdown.modes,
                               error));
    if (values[FROM])
        SP_TRY(sp_read_number(values[FROM], "from", &study->ringdown.from, error));
    if (!values[TO])
        return SP_OK;
    SP_TRY(sp_read_number(values[TO], "to", &study->ringdown.to, error));
    return study->ringdown.to > 0
               ? SP_OK
               : sp_node_fail(values[TO], error, "to is a code time, and must be above 0");
}

sp_status sp_studies_read(const sp_node *root, const sp_params *declared, sp_study *study,
                          sp_error *error)
{
    const sp_entry *convergence = sp_node_find(root, "convergence");
    if (convergence)
        SP_TRY(read_convergence(convergence->value, study, error));
    const sp_entry *threshold = sp_node_find(root, "threshold");
    if (threshold)
        SP_TRY(read_threshold(threshold->value, declared, study, error));
    const sp_entry *ringdown = sp_node_find(root, "ringdown");
    if (ringdown)
        SP_TRY(read_ringdown(ringdown->value, study, error));
    const sp_entry *tail = sp_node_find(root, "tail");
    return tail ? read_tail(tail->value, study, error) : SP_OK;
}

const char *sp_study_setting(const sp_study *study, sp_key key)
{
    if (study->threshold.present && key == study->threshold.parameter)
        return "threshold";
    return sp_study_converges(study) && key == SP_KEY_points ? "convergence" : NULL;
}
