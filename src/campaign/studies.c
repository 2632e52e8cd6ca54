/* The sections threshold, convergence and tail. */
#include <math.h>
#include <stdlib.h>

#include "campaign/outline.h"

enum { MOST_SCALING_RUNS = 1000, FEWEST_RESOLUTIONS = 3 };
static const double default_tolerance = 1e-6, least_tolerance = 1e-15;

static sp_status read_searched_key(const sp_node *node, sp_key *key, sp_error *error)
{
    SP_TRY(sp_check_label(node, "parameter", error));
    SP_TRY(sp_node_blame(node, sp_key_find(node->text, key, error), error));
    if (sp_key_describe(*key)->type != SP_TYPE_REAL)
        return sp_node_fail(node, error,
                            "a threshold needs a real parameter, such as amplitude; %s is not one",
                            node->text);
    return SP_OK;
}

static sp_status read_bracket(const sp_node *node, sp_key key, double bracket[2], sp_error *error)
{
    SP_TRY(sp_expect_list(node, "bracket", "[0.05, 0.07]", false, error));
    if (node->count != 2)
        return sp_node_fail(node, error,
                            "bracket has %zu values; write two, with decimal points and not "
                            "decimal commas, as in [0.05, 0.07]",
                            node->count);
    double ends[2];
    for (int i = 0; i < 2; i++)
        SP_TRY(sp_read_number_of(key, node->entries[i].value, &ends[i], error));
    if (ends[0] == ends[1])
        return sp_node_fail(node, error,
                            "the ends of the bracket are equal; give one value that disperses and "
                            "one that collapses");
    bracket[0] = fmin(ends[0], ends[1]);
    bracket[1] = fmax(ends[0], ends[1]);
    return SP_OK;
}

static sp_status read_tolerance(const sp_node *node, double *tolerance, sp_error *error)
{
    SP_TRY(sp_read_number(node, "tolerance", tolerance, error));
    if (*tolerance < least_tolerance || *tolerance >= 1)
        return sp_node_fail(node, error,
                            "tolerance is %.40s; it is relative, so write a value from %g to "
                            "below 1",
                            node->text, least_tolerance);
    return SP_OK;
}

static sp_status read_threshold(const sp_node *node, sp_study *study, sp_error *error)
{
    enum { BRACKET, PARAMETER, TOLERANCE, SCALING_RUNS, FIELD_COUNT };
    static const char *const names[] = {"bracket", "parameter", "tolerance", "scaling_runs", NULL};
    static const sp_fields fields = {"threshold", "{parameter: amplitude, bracket: [0.05, 0.07]}",
                                     names, 1};
    sp_node *values[FIELD_COUNT] = {0};
    SP_TRY(sp_read_fields(node, &fields, values, error));
    study->threshold.present = true;
    study->threshold.parameter = SP_KEY_amplitude;
    study->threshold.tolerance = default_tolerance;
    if (values[PARAMETER])
        SP_TRY(read_searched_key(values[PARAMETER], &study->threshold.parameter, error));
    if (values[TOLERANCE])
        SP_TRY(read_tolerance(values[TOLERANCE], &study->threshold.tolerance, error));
    if (values[SCALING_RUNS])
        SP_TRY(sp_read_integer(values[SCALING_RUNS], "scaling_runs", 0, MOST_SCALING_RUNS,
                               &study->threshold.scaling_runs, error));
    return read_bracket(values[BRACKET], study->threshold.parameter, study->threshold.bracket,
                        error);
}

static int compare_integers(const void *left, const void *right)
{
    return *(const int *)left - *(const int *)right;
}

static sp_status read_convergence(const sp_node *node, sp_study *study, sp_error *error)
{
    static const char *const names[] = {"points", NULL};
    static const sp_fields fields = {"convergence", "{points: [400, 600, 900]}", names, 1};
    sp_node *list = NULL;
    SP_TRY(sp_read_fields(node, &fields, &list, error));
    SP_TRY(sp_expect_list(list, "points", "[400, 600, 900]", true, error));
    if (list->count < FEWEST_RESOLUTIONS || list->count > SP_MAX_RESOLUTIONS)
        return sp_node_fail(list, error,
                            "convergence needs from %d to %d resolutions, as in [400, 600, 900]; "
                            "this lists %zu",
                            FEWEST_RESOLUTIONS, SP_MAX_RESOLUTIONS, list->count);
    int *points = study->convergence.points;
    for (size_t i = 0; i < list->count; i++) {
        double value = 0;
        SP_TRY(sp_read_number_of(SP_KEY_points, list->entries[i].value, &value, error));
        points[study->convergence.count++] = (int)value;
    }
    qsort(points, list->count, sizeof *points, compare_integers);
    for (size_t i = 1; i < list->count; i++)
        if (points[i] == points[i - 1])
            return sp_node_fail(list, error, "points lists %d twice; make the resolutions differ",
                                points[i]);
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
    if (!(0 < study->tail.from && study->tail.from < study->tail.to))
        return sp_node_fail(values[FROM], error, "a tail needs 0 < from < to, as in %s",
                            fields.example);
    study->tail.present = true;
    return SP_OK;
}

sp_status sp_studies_read(const sp_node *root, sp_study *study, sp_error *error)
{
    static const struct {
        const char *name;
        sp_status (*read)(const sp_node *, sp_study *, sp_error *);
    } sections[] = {
        {"threshold", read_threshold}, {"convergence", read_convergence}, {"tail", read_tail}};
    for (size_t i = 0; i < SP_LENGTH(sections); i++) {
        const sp_entry *entry = sp_node_find(root, sections[i].name);
        if (entry)
            SP_TRY(sections[i].read(entry->value, study, error));
    }
    return SP_OK;
}

const char *sp_study_setting(const sp_study *study, sp_key key)
{
    if (study->threshold.present && key == study->threshold.parameter)
        return "threshold";
    return study->convergence.count && key == SP_KEY_points ? "convergence" : NULL;
}
