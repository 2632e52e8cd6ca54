#include "support/fake_solver.h"

#include <stdlib.h>

#include "support/check.h"

static const sp_summary *find_summary(void *context, const sp_params *run)
{
    const fake_campaign *c = context;
    const sp_run_id id = sp_params_identity(run);
    for (size_t i = 0; i < c->finished_count; i++)
        if (strcmp(c->finished[i].id.hex, id.hex) == 0)
            return &c->finished[i].summary;
    return NULL;
}

static sp_record solve(const fake_campaign *c, const sp_params *run, bool frames)
{
    sp_record record = {.params = *run, .summary = sp_summary_empty()};
    record.summary.t_end = run->t_final;
    c->solve(run, c->model, frames, &record);
    return record;
}

static sp_status read_record(void *context, const sp_params *run, sp_record *record,
                             sp_error *error)
{
    if (!find_summary(context, run))
        return sp_fail(error, SP_IO_ERROR, "a run was read before it had finished");
    *record = solve(context, run, true);
    return SP_OK;
}

static void finish(fake_campaign *c, const sp_params *run)
{
    fake_run *grown = realloc(c->finished, (c->finished_count + 1) * sizeof *grown);
    if (!grown)
        abort();
    c->finished = grown;
    sp_record record = solve(c, run, false);
    grown[c->finished_count++] = (fake_run){sp_params_identity(run), record.summary};
    sp_record_free(&record);
}

void fake_campaign_advance(fake_campaign *c, int workers, int rounds)
{
    const sp_results results = {find_summary, read_record, c};
    sp_error error;
    for (int round = 0;; round++, c->rounds++) {
        sp_plan_free(&c->plan);
        assert_ok(sp_study_plan(&c->study, &c->point, &results, workers - 1, &c->plan, &error),
                  error);
        if (c->plan.complete || round == rounds)
            break;
        int idle = workers;
        for (size_t i = 0; i < c->plan.count && idle > 0; i++) {
            if (!find_summary(c, &c->plan.runs[i].params)) {
                finish(c, &c->plan.runs[i].params);
                idle--;
            }
        }
        assert_true(idle < workers);
    }
    sp_findings_free(&c->findings);
    assert_ok(sp_study_analyse(&c->study, &c->point, &results, &c->findings, &error), error);
}

void fake_campaign_run(fake_campaign *c, int workers)
{
    fake_campaign_advance(c, workers, 2000);
    assert_true(c->plan.complete);
}

void fake_campaign_free(fake_campaign *c)
{
    free(c->finished);
    sp_plan_free(&c->plan);
    sp_findings_free(&c->findings);
}

void fake_add_row(sp_record *record, sp_frame_kind kind)
{
    sp_frame *frame = &record->frames[kind];
    sp_error error;
    if (frame->rows == frame->capacity)
        assert_ok(sp_record_reserve(record, kind, 2 * frame->rows + 64, &error), error);
    frame->rows++;
    for (int column = 0; column < sp_frame_describe(kind)->column_count; column++)
        fake_set(record, kind, column, NAN);
}

void fake_set(sp_record *record, sp_frame_kind kind, int column, double value)
{
    const sp_frame *frame = &record->frames[kind];
    sp_frame_column(frame, column)[frame->rows - 1] = value;
}

static sp_cell cell(const sp_table *table, size_t row, const char *name)
{
    const sp_column *column = sp_table_find(table, name);
    if (column && row < table->row_count)
        return column->cells[row];
    fail_msg("no cell in row %zu and column %s", row, name);
    return (sp_cell){NAN, NULL};
}

double cell_number(const sp_table *table, size_t row, const char *column)
{
    return cell(table, row, column).number;
}

const char *cell_text(const sp_table *table, size_t row, const char *column)
{
    const char *text = cell(table, row, column).text;
    return text ? text : "";
}

size_t last_row(const sp_table *table, const char *column, const char *text)
{
    for (size_t row = table->row_count; row-- > 0;)
        if (strcmp(cell_text(table, row, column), text) == 0)
            return row;
    fail_msg("no row has %s %s", column, text);
    return 0;
}

const sp_array *curve(const fake_campaign *c, const char *name)
{
    const sp_array *found = sp_arrays_find(&c->findings.curves, name);
    if (!found)
        fail_msg("no curve %s", name);
    return found;
}
