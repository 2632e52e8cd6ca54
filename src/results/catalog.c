#include "results/catalog.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "disk/crc32.h"

/* Finds the keys that are given somewhere and are not the same everywhere. */
typedef struct {
    size_t seen;
    sp_params first;
    bool given[SP_KEY_CAPACITY], differs[SP_KEY_CAPACITY];
} variation;

static void observe(variation *keys, const sp_params *resolved, const bool *given)
{
    if (keys->seen++ == 0)
        keys->first = *resolved;
    for (sp_key key = 0; key < SP_KEY_CAPACITY; key++) {
        keys->given[key] |= given[key];
        keys->differs[key] = keys->differs[key] || !sp_params_agree(&keys->first, resolved, key);
    }
}

static void conclude(const variation *keys, const sp_agenda *agenda, bool varies[SP_KEY_CAPACITY])
{
    for (sp_key key = 0; key < SP_KEY_CAPACITY; key++)
        varies[key] = keys->given[key] && keys->differs[key];
    /* Other columns say what these would: within one campaign, a file's name tells its table. */
    varies[SP_KEY_constants] = false;
    varies[SP_KEY_profile_digest] &= agenda->first != agenda->last;
}

/* `chosen` NULL takes every key. With `says_auto`, a courant of 0 is shown as that word. */
static void set_keys(sp_table *table, const sp_params *params, const bool *chosen, bool says_auto)
{
    for (sp_key key = 0; key < sp_params_key_count(params); key++) {
        if ((chosen && !chosen[key]) || sp_params_hides(params, key))
            continue;
        const sp_key_type type = sp_key_describe(key)->type;
        const char *name = sp_params_key_name(params, key);
        const bool automatic = says_auto && key == SP_KEY_courant && params->courant == 0;
        if ((type != SP_TYPE_REAL && type != SP_TYPE_INTEGER) || automatic) {
            char text[SP_VALUE_TEXT_SIZE];
            sp_params_format(params, key, text);
            sp_table_set_text(table, name, text);
        } else {
            sp_table_set_number(table, name, sp_params_number(params, key));
        }
    }
}

static void note_failure(sp_catalog *catalog, size_t point)
{
    catalog->failed = true;
    catalog->asked_failed |= catalog->agenda->points[point].is_asked;
}

static sp_status add_runs(sp_catalog *catalog, size_t point, const sp_plan *plan, sp_ledger *ledger,
                          sp_error *error)
{
    if (catalog->count + plan->count > catalog->capacity) {
        const size_t capacity = 2 * catalog->capacity + plan->count;
        sp_catalog_run *runs = realloc(catalog->runs, capacity * sizeof *runs);
        if (!runs)
            return sp_out_of_memory(error);
        catalog->runs = runs;
        catalog->capacity = capacity;
    }
    catalog->first_run[point] = catalog->count;
    catalog->complete &= plan->complete;
    for (size_t i = 0; i < plan->count; i++) {
        const sp_params *params = &plan->runs[i].params;
        const sp_run_id id = sp_params_identity(params);
        const sp_saved *saved = sp_ledger_find(ledger, &id);
        catalog->runs[catalog->count++] = (sp_catalog_run){
            point, plan->runs[i].role, id,
            saved, params->t_final,    saved ? NAN : sp_ledger_sources(ledger, params).time};
        /* A study that chooses its runs may make up for a failed one, and is then the judge. */
        const sp_study *study = catalog->agenda->points[point].study;
        if (saved && saved->header.summary.outcome == SP_FAILED && !study->threshold.present &&
            study->convergence.accuracy == 0)
            note_failure(catalog, point);
    }
    return SP_OK;
}

/* `leading` receives the parameters of each point's first run. */
static sp_status plan_points(sp_catalog *catalog, sp_ledger *ledger, sp_params *leading,
                             sp_error *error)
{
    const sp_agenda *agenda = catalog->agenda;
    const sp_results results = sp_ledger_results(ledger);
    variation keys = {0};
    sp_status status = SP_OK;
    for (size_t point = 0; point < agenda->point_count && status == SP_OK; point++) {
        sp_plan plan = {0};
        status = sp_study_plan(agenda->points[point].study, agenda->points[point].params, &results,
                               0, &plan, error);
        if (status == SP_OK)
            status = add_runs(catalog, point, &plan, ledger, error);
        for (size_t i = 0; status == SP_OK && i < plan.count; i++)
            observe(&keys, &plan.runs[i].params, plan.runs[i].params.given);
        if (status == SP_OK && plan.count > 0)
            leading[point] = plan.runs[0].params;
        sp_plan_free(&plan);
    }
    conclude(&keys, agenda, catalog->varies);
    memcpy(catalog->differs, keys.differs, sizeof catalog->differs);
    return status;
}

static sp_status describe_points(sp_catalog *catalog, const sp_params *leading, sp_error *error)
{
    const sp_agenda *agenda = catalog->agenda;
    variation keys = {0};
    for (size_t point = 0; point < agenda->point_count; point++)
        observe(&keys, &leading[point], agenda->points[point].params->given);
    bool varies[SP_KEY_CAPACITY];
    conclude(&keys, agenda, varies);
    for (size_t point = 0; point < agenda->point_count; point++) {
        sp_table_add_row(&catalog->points);
        sp_table_set_number(&catalog->points, "point", (double)point);
        if (agenda->has_variants)
            sp_table_set_text(&catalog->points, "variant", agenda->points[point].variant);
        set_keys(&catalog->points, &leading[point], varies, true);
    }
    return catalog->points.out_of_memory ? sp_out_of_memory(error) : SP_OK;
}

sp_status sp_catalog_build(const sp_agenda *agenda, sp_ledger *ledger, sp_catalog *catalog,
                           sp_error *error)
{
    *catalog = (sp_catalog){.agenda = agenda, .complete = true};
    catalog->first_run = calloc(agenda->point_count, sizeof *catalog->first_run);
    sp_params *leading = calloc(agenda->point_count, sizeof *leading);
    sp_status status = catalog->first_run && leading ? plan_points(catalog, ledger, leading, error)
                                                     : sp_out_of_memory(error);
    if (status == SP_OK)
        status = describe_points(catalog, leading, error);
    free(leading);
    return status;
}

void sp_catalog_free(sp_catalog *catalog)
{
    free(catalog->runs);
    free(catalog->first_run);
    sp_table_free(&catalog->points);
    for (int kind = 0; kind < SP_TABLE_COUNT; kind++)
        sp_table_free(&catalog->findings[kind]);
    sp_table_free(&catalog->curves);
    *catalog = (sp_catalog){0};
}

/* A mode has an amplitude and a frequency of its own, so the swept keys make way. */
static void set_point_beside_modes(sp_table *table, const sp_table *points, size_t point,
                                   const sp_table *modes)
{
    for (size_t i = 0; i < points->column_count; i++) {
        const sp_column *key = &points->columns[i];
        const bool clashes = sp_table_find(modes, key->name) && strcmp(key->name, "points") != 0;
        char name[SP_ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", clashes ? "pulse_" : "", key->name);
        if (key->cells[point].text)
            sp_table_set_text(table, name, key->cells[point].text);
        else
            sp_table_set_number(table, name, key->cells[point].number);
    }
}

static void add_rows(sp_catalog *catalog, sp_table_kind kind, size_t point, const sp_table *rows)
{
    sp_table *table = &catalog->findings[kind];
    const sp_column *run = sp_table_find(rows, "run");
    table->out_of_memory |= rows->out_of_memory;
    for (size_t row = 0; row < rows->row_count; row++) {
        sp_table_add_row(table);
        if (kind == SP_TABLE_EVENTS) /* the table of runs has each run's keys */
            sp_table_set_number(table, "point", (double)point);
        else if (kind == SP_TABLE_MODES)
            set_point_beside_modes(table, &catalog->points, point, rows);
        else
            sp_table_set_from(table, &catalog->points, point);
        sp_table_set_from(table, rows, row);
        if (run)
            sp_table_set_number(table, "run",
                                (double)catalog->first_run[point] + run->cells[row].number);
    }
}

bool sp_catalog_has_findings(const sp_catalog *catalog, size_t point)
{
    bool found = catalog->agenda->has_study;
    for (size_t i = catalog->first_run[point];
         !found && i < catalog->count && catalog->runs[i].point == point; i++)
        found = catalog->runs[i].saved && catalog->runs[i].saved->header.summary.changes > 0;
    return found;
}

void sp_catalog_add_findings(sp_catalog *catalog, size_t point, const sp_findings *findings)
{
    if (findings->failed)
        note_failure(catalog, point);
#define X(name, kind) add_rows(catalog, SP_TABLE_##kind, point, &findings->name);
    SP_FINDINGS_TABLES(X)
#undef X
    sp_table *index = &catalog->curves;
    for (size_t i = 0; i < findings->curves.count; i++) {
        const sp_array *curve = &findings->curves.items[i];
        sp_table_add_row(index);
        sp_table_set_number(index, "point", (double)point);
        sp_table_set_text(index, "name", curve->name);
        sp_table_set_number(index, "first", (double)catalog->curve_length);
        sp_table_set_number(index, "count", (double)curve->length);
        sp_table_set_number(index, "crc32",
                            sp_crc32(0, curve->values, curve->length * sizeof(double)));
        catalog->curve_length += curve->length;
    }
}

/* The table of runs has the headline values, and that of details the others. */
typedef struct {
#define X(name, meaning) bool name;
    SP_SUMMARY_VALUES(X)
#undef X
} value_choice;

static void set_summary(sp_table *table, const sp_summary *summary, bool headline)
{
    static const value_choice headlines = {.t_end = true,
                                           .steps = true,
                                           .initial_mass = true,
                                           .final_mass = true,
                                           .horizon_time = true,
                                           .horizon_mass = true,
                                           .max_ricci = true,
                                           .gauge_changed_at = true};
#define X(name, meaning)            \
    if (headlines.name == headline) \
        sp_table_set_number(table, #name, summary->name);
    SP_SUMMARY_VALUES(X)
#undef X
}

sp_params sp_catalog_params(const sp_catalog *catalog, size_t number, const sp_params *saved)
{
    const sp_params *asked = catalog->agenda->points[catalog->runs[number].point].params;
    sp_params params = *saved;
    params.texts = asked->texts;
    params.constants = asked->constants;
    params.profile_file = asked->profile_file; /* the same table may have had another name */
    return params;
}

static void set_run(const sp_catalog *catalog, sp_table_kind kind, size_t number,
                    const sp_run_header *header, sp_table *table)
{
    const sp_catalog_run *run = &catalog->runs[number];
    const sp_params params = sp_catalog_params(catalog, number, &header->params);
    sp_table_set_number(table, "run", (double)number);
    if (kind == SP_TABLE_PARAMETERS) {
        set_keys(table, &params, NULL, false);
    } else if (kind == SP_TABLE_DETAILS) {
        sp_table_set_number(table, "point", (double)run->point);
        sp_table_set_text(table, "role", run->role);
        set_summary(table, &header->summary, false);
        sp_table_set_number(table, "seconds", header->timing.seconds);
        sp_table_set_number(table, "core_seconds", header->timing.core_seconds);
        sp_table_set_text(table, "code_version", header->code_version);
        sp_table_set_text(table, "kernel", header->kernels.text);
    } else {
        if (catalog->agenda->has_variants)
            sp_table_set_text(table, "variant", catalog->agenda->points[run->point].variant);
        set_keys(table, &params, catalog->varies, true);
        if (catalog->agenda->has_search)
            sp_table_set_text(table, "role", run->role);
        sp_table_set_text(table, "outcome", sp_outcome_name(header->summary.outcome));
        set_summary(table, &header->summary, true);
        sp_table_set_text(table, "reason", header->summary.reason);
    }
}

static void list_runs(const sp_catalog *catalog, sp_table_kind kind, sp_table *table)
{
    /* Before there is a row this only adds the columns, which an empty table needs too. */
    if (catalog->count > 0)
        set_run(catalog, kind, 0, &(sp_run_header){0}, table);
    for (size_t number = 0; number < catalog->count; number++) {
        if (catalog->runs[number].saved) {
            sp_table_add_row(table);
            set_run(catalog, kind, number, &catalog->runs[number].saved->header, table);
        }
    }
}

static void list_findings(const sp_table *findings, bool with_point, sp_table *table)
{
    sp_table view = *findings;
    if (!with_point && view.column_count > 0) {
        view.columns++;
        view.column_count--;
    }
    table->out_of_memory = findings->out_of_memory;
    for (size_t row = 0; row < view.row_count; row++) {
        sp_table_add_row(table);
        sp_table_set_from(table, &view, row);
    }
}

sp_status sp_catalog_table(const sp_catalog *catalog, sp_table_kind kind, bool with_point,
                           sp_table *table, sp_error *error)
{
    *table = (sp_table){0};
    if (sp_table_is_of_study(kind))
        list_findings(&catalog->findings[kind], with_point, table);
    else
        list_runs(catalog, kind, table);
    return table->out_of_memory ? sp_out_of_memory(error) : SP_OK;
}

sp_status sp_catalog_parameters(const sp_catalog *catalog, sp_table *usual, sp_table *differing,
                                sp_error *error)
{
    *usual = *differing = (sp_table){0};
    for (size_t number = 0; number < catalog->count; number++) {
        const sp_saved *saved = catalog->runs[number].saved;
        if (!saved)
            continue;
        if (usual->row_count == 0) {
            sp_table_add_row(usual);
            set_run(catalog, SP_TABLE_PARAMETERS, number, &saved->header, usual);
        }
        const sp_params params = sp_catalog_params(catalog, number, &saved->header.params);
        sp_table_add_row(differing);
        sp_table_set_number(differing, "run", (double)number);
        set_keys(differing, &params, catalog->differs, false);
    }
    if (usual->row_count == 0)
        list_runs(catalog, SP_TABLE_PARAMETERS, usual);
    return usual->out_of_memory || differing->out_of_memory ? sp_out_of_memory(error) : SP_OK;
}
