#include "control/events.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "control/changes.h"
#include "mesh/grid.h"

typedef struct {
    char text[512];
} clauses;

static const char separator[] = ", ";

SP_PRINTF(2) static void add_clause(clauses *list, const char *format, ...)
{
    size_t used = strlen(list->text);
    if (used > 0)
        snprintf(list->text + used, sizeof list->text - used, "%s", separator);
    used = strlen(list->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(list->text + used, sizeof list->text - used, format, arguments);
    va_end(arguments);
}

static void compare_numbers(clauses *list, const char *name, double before, double after)
{
    if (before != after)
        add_clause(list, "%s: %.7g -> %.7g", name, before, after);
}

/* A setting, and the keys as they are under it. */
typedef struct {
    sp_run_setting setting;
    sp_params keys;
    sp_grid grid;
} state;

static state state_of(const sp_run_setting *setting, const sp_params *own)
{
    state s = {*setting, sp_setting_in_force(setting, own), {0}};
    s.keys.horizon_boost = 0; /* so that only what is in use at present counts as used */
    s.grid = sp_grid_from(&s.keys, setting->zoom_level);
    return s;
}

static void compare_key(clauses *list, sp_key key, const sp_params *before, const sp_params *after)
{
    const sp_key_info *info = sp_key_describe(key);
    const double from = sp_params_number(before, key), to = sp_params_number(after, key);
    if (!sp_params_uses(after, key)) {
        if (sp_params_uses(before, key))
            add_clause(list, "%s: %.7g -> unused", info->name, from);
    } else if (info->type != SP_TYPE_CHOICE) {
        compare_numbers(list, info->name, from, to);
    } else if (from != to) {
        add_clause(list, "%s: %s -> %s", info->name, info->choices[(int)from],
                   info->choices[(int)to]);
    }
}

static void compare_gauges(clauses *list, const state *before, const state *after)
{
    for (sp_key key = SP_KEY_slicing; key <= SP_KEY_puncture_boost; key++)
        compare_key(list, key, &before->keys, &after->keys);
    /* A number may stay the same and yet belong to another equation. */
    if (before->keys.slicing != after->keys.slicing &&
        before->keys.xi_lapse == after->keys.xi_lapse)
        add_clause(list, "xi_lapse: %.7g -> %.7g of the new slicing", before->keys.xi_lapse,
                   after->keys.xi_lapse);
#define COMPARE(name) compare_numbers(list, #name, before->setting.name, after->setting.name)
    COMPARE(shift_slack);
    COMPARE(shift_drag_radius);
    COMPARE(source_mass);
}

static void compare_edges(clauses *list, const state *before, const state *after)
{
    COMPARE(excision_radius);
#undef COMPARE
}

static void compare_zooms(clauses *list, const state *before, const state *after)
{
    if (before->setting.zoom_level == after->setting.zoom_level)
        return;
    compare_numbers(list, "zoom_level", before->setting.zoom_level, after->setting.zoom_level);
    compare_numbers(list, "stretch", before->grid.map.stretch, after->grid.map.stretch);
    compare_numbers(list, "points", before->grid.points + before->grid.on_scri,
                    after->grid.points + after->grid.on_scri);
}

static void compare_points(clauses *list, const state *before, const state *after)
{
    compare_numbers(list, "points", before->keys.points, after->keys.points);
}

static void compare_steps(clauses *list, const state *before, const state *after)
{
    if (before->setting.implicit != after->setting.implicit)
        add_clause(list, "integrator: %s",
                   after->setting.implicit ? "explicit -> implicit" : "implicit -> explicit");
    if (before->setting.evolves_last != after->setting.evolves_last)
        add_clause(list, "step_limit: sharp -> cautious at scri");
}

static const struct {
    const char *name;
    void (*compare)(clauses *, const state *, const state *);
} kinds[] = {{"gauge", compare_gauges},
             {"excision", compare_edges},
             {"zoom", compare_zooms},
             {"refine", compare_points},
             {"integrator", compare_steps}};

/* Empty for a change that is no event of its own. */
static clauses reason_of(const sp_change *change)
{
#define X(name, before, after) {before, after},
    static const char *const words[SP_CAUSE_COUNT][2] = {SP_CAUSES(X)};
#undef X
    clauses reason = {""};
    if ((unsigned)change->cause >= SP_CAUSE_COUNT)
        add_clause(&reason, "a cause of a later release");
    else if (*words[change->cause][0])
        add_clause(&reason, "%s%s%.4g%s", change->played ? "in the pilot run, " : "",
                   words[change->cause][0], change->measured, words[change->cause][1]);
    return reason;
}

void sp_events_list(const sp_record *record, size_t number, sp_table *table)
{
    const sp_frame *changes = &record->frames[SP_FRAME_CHANGES];
    const sp_run_setting own = sp_setting_of(&record->params);
    state before = state_of(&own, &record->params);
    for (size_t row = 0; row < changes->rows; row++) {
        const sp_change change = sp_changes_at(changes, row);
        const state after = state_of(&change.setting, &record->params);
        const clauses reason = reason_of(&change);
        const bool restarts =
            change.cause == SP_CAUSE_LOST_MASS || change.cause == SP_CAUSE_FAILURE;
        for (size_t kind = 0; *reason.text && kind < SP_LENGTH(kinds); kind++) {
            clauses what = {""};
            kinds[kind].compare(&what, &before, &after);
            if (!*what.text)
                continue;
            sp_table_add_row(table);
            sp_table_set_number(table, "run", (double)number);
            sp_table_set_number(table, "t", sp_changes_time(changes, row));
            sp_table_set_text(table, "event", restarts ? "restart" : kinds[kind].name);
            sp_table_set_text(table, "change", what.text);
            sp_table_set_text(table, "reason", reason.text);
        }
        before = after;
    }
}

double sp_events_first_gauge_change(const sp_record *record)
{
    const sp_frame *changes = &record->frames[SP_FRAME_CHANGES];
    const sp_run_setting own = sp_setting_of(&record->params);
    for (size_t row = 0; row < changes->rows; row++) {
        const sp_change change = sp_changes_at(changes, row);
        if (!sp_setting_same_gauge(&own, &change.setting))
            return sp_changes_time(changes, row);
    }
    return NAN;
}

bool sp_events_replace(const char *change, sp_key key)
{
    const char *name = sp_key_describe(key)->name;
    const size_t length = strlen(name);
    for (const char *clause = change; clause; clause = strstr(clause, separator)) {
        clause += strspn(clause, separator);
        if (strncmp(clause, name, length) == 0 && clause[length] == ':')
            return true;
    }
    return false;
}
