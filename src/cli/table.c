#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/piped_table.h"
#include "results/reader.h"
#include "typeset/latex.h"
#include "typeset/print.h"

static const char *const table_names[] = {SP_TABLES, NULL};

/* A script may count on these columns even where the table has no rows. */
static const struct {
    const char *study;
    const char *columns[13];
} promised[SP_TABLE_COUNT] = {
    [SP_TABLE_RUNS] = {NULL,
                       {"run", "outcome", "t_end", "steps", "initial_mass", "final_mass",
                        "horizon_time", "horizon_mass", "max_ricci", "reason"}},
    [SP_TABLE_THRESHOLDS] = {"threshold",
                             {"lower", "upper", "gamma", "gamma_error", "echo_period"}},
    [SP_TABLE_CONVERGENCE] = {"convergence",
                              {"quantity", "points", "error", "observed_order", "extrapolated"}},
    [SP_TABLE_TAILS] = {"tail", {"run", "observer", "exponent", "exponent_error"}},
    [SP_TABLE_MODES] = {"ringdown",
                        {"run", "mode", "frequency", "frequency_error", "damping", "damping_error",
                         "amplitude", "amplitude_error", "phase", "phase_error", "note"}},
    [SP_TABLE_ESTIMATES] = {"convergence",
                            {"run", "points", "outcome", "final_mass", "final_mass_error",
                             "horizon_mass", "horizon_mass_error", "threshold", "threshold_error",
                             "bondi_time", "signal_error", "note"}},
    [SP_TABLE_EVENTS] = {NULL, {"run", "t", "event", "change", "reason"}},
    [SP_TABLE_DETAILS] = {NULL, {"run"}},
    [SP_TABLE_PARAMETERS] = {NULL, {"run"}}};

typedef struct {
    const char *path, *columns;
    sp_texts conditions;
    int kind, format, page_width;
} request;

/* `name` need not end after `length`. */
static sp_status find_column(const sp_table *table, const char *name, size_t length,
                             const sp_column **column, sp_error *error)
{
    char all[768] = "";
    for (size_t i = 0; i < table->column_count; i++) {
        *column = &table->columns[i];
        if (strlen((*column)->name) == length && !strncasecmp((*column)->name, name, length))
            return SP_OK;
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? ", " : "",
                 (*column)->name);
    }
    return sp_fail(error, SP_BAD_INPUT, "no column '%.*s'; this table has %s", (int)length, name,
                   all);
}

static bool cell_equals(const sp_cell *cell, const char *text)
{
    double number = 0;
    sp_error error;
    if (cell->text)
        return !strcasecmp(cell->text, text);
    return sp_text_to_number(text, &number, &error) == SP_OK && number == cell->number;
}

/* Values given for one column are alternatives. */
static bool is_wanted(const sp_column *column, size_t row, const sp_texts *conditions)
{
    const size_t length = strlen(column->name);
    for (size_t i = 0; i < conditions->count; i++) {
        const char *condition = conditions->items[i];
        if (!strncasecmp(condition, column->name, length) && condition[length] == '=' &&
            cell_equals(&column->cells[row], condition + length + 1))
            return true;
    }
    return false;
}

static sp_status hide_rows(const sp_table *table, const sp_texts *conditions, bool *hidden,
                           sp_error *error)
{
    for (size_t i = 0; i < conditions->count; i++) {
        const char *condition = conditions->items[i];
        const char *equals = strchr(condition, '=');
        if (!equals)
            return sp_fail(error, SP_BAD_INPUT, "--where %s: write COLUMN=VALUE", condition);
        const sp_column *column = NULL;
        SP_TRY(find_column(table, condition, (size_t)(equals - condition), &column, error));
        for (size_t row = 0; row < table->row_count; row++)
            hidden[row] = hidden[row] || !is_wanted(column, row, conditions);
    }
    return SP_OK;
}

static sp_status add_named_columns(const sp_table *table, const char *names, sp_table *selection,
                                   sp_error *error)
{
    for (names += strspn(names, ", "); *names; names += strspn(names, ", ")) {
        const size_t length = strcspn(names, ", ");
        const sp_column *column = NULL;
        SP_TRY(find_column(table, names, length, &column, error));
        sp_table_add_column(selection, column->name);
        names += length;
    }
    return SP_OK;
}

static sp_status print_selection(const sp_table *table, const request *ask, bool *hidden,
                                 sp_table *columns, sp_error *error)
{
    SP_TRY(hide_rows(table, &ask->conditions, hidden, error));
    if (ask->columns)
        SP_TRY(add_named_columns(table, ask->columns, columns, error));
    const sp_selection selection = {ask->columns ? columns : table, hidden};
    if (ask->format == SP_FORMAT_LATEX)
        return sp_latex_print(table, &selection, ask->page_width, stdout, error);
    return sp_table_print_part(table, &selection, ask->format, stdout, error);
}

static sp_status print_asked(const sp_table *table, const request *ask, sp_error *error)
{
    sp_table columns = {0};
    bool *hidden = calloc(table->row_count + 1, sizeof *hidden);
    const sp_status status =
        hidden ? print_selection(table, ask, hidden, &columns, error) : sp_out_of_memory(error);
    free(hidden);
    sp_table_free(&columns);
    return status;
}

static int print_piped(const request *ask)
{
    sp_error error;
    sp_table table = {0};
    const bool printed = sp_piped_table_read(stdin, &table, &error) == SP_OK &&
                         print_asked(&table, ask, &error) == SP_OK;
    sp_table_free(&table);
    return printed ? SP_EXIT_OK : sp_exit_with(&error);
}

static sp_status print_table(sp_reader *reader, const request *ask, sp_table *table,
                             sp_error *error)
{
    SP_TRY(sp_reader_table(reader, ask->kind, table, error));
    for (const char *const *name = promised[ask->kind].columns; *name; name++)
        sp_table_add_column(table, *name);
    SP_TRY(print_asked(table, ask, error));

    fflush(stdout);
    if (!sp_reader_complete(reader))
        sp_warn(&sp_stderr_warnings,
                "%s is unfinished; this is what its finished runs show, and run numbers can shift "
                "until a search ends",
                ask->path);
    else if (!table->row_count && promised[ask->kind].study)
        sp_warn(&sp_stderr_warnings, "the table has no rows; it needs `%s:` in the campaign file",
                promised[ask->kind].study);
    return SP_OK;
}

int sp_command_table(int argc, char **argv)
{
    request ask = {.kind = SP_TABLE_RUNS, .format = SP_FORMAT_TEXT, .page_width = SP_LATEX_WIDTH};
    const sp_option options[] = {
        {"FILE.h5", .help = "the results file, finished or not; - reads numbers as CSV",
         .text = &ask.path},
        {"TABLE", .help = "runs unless given", .optional = true, .choice = &ask.kind,
         .choices = table_names},
        sp_format_option(&ask.format),
        {"--columns", 'c', "A,B,...", "only these columns, in this order", .text = &ask.columns},
        {"--where", 'w', "COLUMN=VALUE", "only the rows with this value; may be repeated",
         .texts = &ask.conditions},
        {"--width", .value = "POINTS", .help = "that a LaTeX table may take; 345 unless given",
         .integer = &ask.page_width, .minimum = SP_LATEX_LEAST_WIDTH}};
    const sp_usage usage = {"table", "Prints a table of a campaign's results.", options,
                            SP_LENGTH(options)};
    int status = SP_EXIT_OK;
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;
    if (!strcmp(ask.path, "-"))
        return print_piped(&ask);

    sp_error error;
    sp_reader *reader = NULL;
    if (sp_reader_open(ask.path, &sp_stderr_warnings, &reader, &error) != SP_OK)
        return sp_exit_with(&error);
    sp_table table = {0};
    if (print_table(reader, &ask, &table, &error) != SP_OK)
        status = sp_exit_with(&error);
    sp_table_free(&table);
    sp_reader_close(reader);
    return status;
}
