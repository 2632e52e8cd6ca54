#include "typeset/paper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "typeset/digits.h"
#include "typeset/escape.h"
#include "typeset/symbols.h"

/* A note that one of this many before it repeats takes that one's number. */
enum { NOTES_COMPARED = 100 };

/* What a paper leaves out unless asked: the work behind a result, and what `threshold` repeats. */
static const char *const bookkeeping[] = {"lower",      "upper",       "bracket_width",
                                          "collapses",  "trials",      "steps",
                                          "scri_cells", "final_index", NULL};
static const char *const prose[] = {"note", "reason", NULL};

static const char bracket_note[] = "The parentheses of $p_*$ cover the search's bracket at this "
                                   "$N$, and not the error of the grid.";

typedef struct {
    const sp_table *table;
    const sp_selection *selection;
    sp_paper_table *paper;
} wording;

typedef struct {
    const sp_column *source, *error; /* the error goes in parentheses */
    sp_rounding rounding;
} paper_column;

/* LaTeX is written to a stream, and kept as text. */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} draft;

static bool begin(draft *d, sp_table *target)
{
    *d = (draft){0};
    d->stream = open_memstream(&d->text, &d->size);
    target->out_of_memory |= !d->stream;
    return d->stream;
}

/* The caller frees the text. */
static char *finish(draft *d, sp_table *target)
{
    target->out_of_memory |= fclose(d->stream) != 0 || !d->text;
    return d->text;
}

static bool is_hidden(const wording *w, size_t row)
{
    return w->selection->hidden_rows && w->selection->hidden_rows[row];
}

static bool is_empty(const wording *w, const sp_column *column)
{
    for (size_t row = 0; row < w->table->row_count; row++)
        if (!is_hidden(w, row) && (column->cells[row].text || !isnan(column->cells[row].number)))
            return false;
    return w->table->row_count > 0;
}

/* The `error` of a convergence table is a result in itself, and `extrapolated` is not known to
 * within a bracket. */
static const sp_column *find_parenthesised(const sp_table *table, const char *name)
{
    const sp_column *error = sp_find_error_column(table, name);
    return error && (strstr(error->name, "_error") || !strcmp(name, "threshold")) ? error : NULL;
}

static bool is_in_parentheses(const wording *w, const sp_column *column)
{
    const sp_table *selected = w->selection->columns;
    for (size_t i = 0; i < selected->column_count; i++)
        if (find_parenthesised(w->table, selected->columns[i].name) == column)
            return true;
    return false;
}

static bool is_shown(const wording *w, const sp_column *column)
{
    const bool asked_for = w->selection->columns != w->table;
    if (sp_text_find(column->name, bookkeeping) >= 0)
        return asked_for;
    return !is_in_parentheses(w, column) && (asked_for || !is_empty(w, column));
}

static void write_name(const char *name, const char *symbol, FILE *stream)
{
    if (symbol)
        fputs(symbol, stream);
    for (const char *c = name; !symbol && *c; c++)
        sp_write_text(*c == '_' ? " " : (char[]){*c, '\0'}, SP_FORMAT_LATEX, stream);
}

static bool is_bracket_width(const sp_column *error)
{
    return error && !strcmp(error->name, "bracket_width");
}

static void write_measured(const paper_column *column, size_t row, FILE *stream)
{
    const double value = column->source->cells[row].number;
    const double error = column->error ? column->error->cells[row].number : NAN;
    const bool is_bracket = is_bracket_width(column->error);
    char digits[SP_CONCISE_TEXT_SIZE];
    if (!sp_format_concise(value, is_bracket ? error / 2 : error, is_bracket, digits))
        sp_rounding_format(&column->rounding, row, digits);
    sp_write_number(digits, SP_FORMAT_LATEX, stream);
}

static void add_note(sp_table *notes, const char *latex)
{
    sp_table_add_row(notes);
    sp_table_set_text(notes, "note", latex);
}

/* Returns the note's number. */
static size_t cite_note(sp_table *notes, const char *text)
{
    draft d;
    if (!begin(&d, notes))
        return 0;
    sp_write_latex_paragraph(text, d.stream);
    char *latex = finish(&d, notes);
    size_t number = 0;
    for (size_t back = 0; back < NOTES_COMPARED && back < notes->row_count; back++) {
        const size_t row = notes->row_count - 1 - back;
        if (!notes->out_of_memory && !strcmp(notes->columns[0].cells[row].text, latex))
            number = row + 1;
    }
    if (!number && latex)
        add_note(notes, latex);
    free(latex);
    return number ? number : notes->row_count;
}

static void write_cell(const wording *w, const paper_column *column, size_t row, FILE *stream)
{
    const char *name = column->source->name, *text = column->source->cells[row].text;
    if (!text) {
        if (!isnan(column->source->cells[row].number))
            write_measured(column, row, stream);
    } else if (sp_text_find(name, prose) >= 0) {
        fprintf(stream, "(%zu)", cite_note(&w->paper->notes, text));
    } else if (!strcmp(name, "quantity") || !strcmp(name, "outcome")) {
        write_name(text, sp_symbol_of_quantity(text), stream);
    } else if (!strcmp(name, "parameter")) {
        write_name(text, sp_symbol_of_column(text), stream);
    } else {
        sp_write_latex_paragraph(text, stream);
    }
}

/* Line 0 holds the headings. */
static void add_line(const wording *w, const paper_column *columns, size_t count, size_t line)
{
    sp_table *cells = &w->paper->cells;
    sp_table_add_row(cells);
    draft d;
    for (size_t i = 0; i < count && begin(&d, cells); i++) {
        const char *name = columns[i].source->name;
        if (line)
            write_cell(w, &columns[i], line - 1, d.stream);
        else
            write_name(name,
                       sp_column_is_of_mode(w->table, name) ? sp_symbol_of_mode(name)
                                                            : sp_symbol_of_column(name),
                       d.stream);
        char *latex = finish(&d, cells);
        sp_table_set_text(cells, name, latex ? latex : "");
        free(latex);
    }
}

static sp_status add_lines(const wording *w, paper_column *columns, sp_error *error)
{
    size_t count = 0;
    for (size_t i = 0; i < w->selection->columns->column_count; i++) {
        const sp_column *source = sp_table_find(w->table, w->selection->columns->columns[i].name);
        if (!is_shown(w, source))
            continue;
        columns[count] =
            (paper_column){.source = source, .error = find_parenthesised(w->table, source->name)};
        SP_TRY(sp_rounding_choose(w->table, source, &columns[count++].rounding, error));
    }
    add_line(w, columns, count, 0);
    for (size_t row = 0; row < w->table->row_count; row++)
        if (!is_hidden(w, row))
            add_line(w, columns, count, row + 1);
    return SP_OK;
}

sp_status sp_paper_word(const sp_table *table, const sp_selection *selection, sp_paper_table *paper,
                        sp_error *error)
{
    *paper = (sp_paper_table){0};
    paper_column *columns = calloc(selection->columns->column_count + 1, sizeof *columns);
    const sp_status status = columns
                                 ? add_lines(&(wording){table, selection, paper}, columns, error)
                                 : sp_out_of_memory(error);
    free(columns);
    SP_TRY(status);
    if (sp_table_find(&paper->cells, "threshold") &&
        is_bracket_width(find_parenthesised(table, "threshold")))
        paper->remark = bracket_note;
    return paper->cells.out_of_memory || paper->notes.out_of_memory ? sp_out_of_memory(error)
                                                                    : SP_OK;
}
