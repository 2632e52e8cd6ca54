#include "typeset/print.h"

#include <math.h>
#include <stdlib.h>

#include "typeset/digits.h"
#include "typeset/escape.h"
#include "typeset/latex.h"

/* In Markdown, the other cells of a column are not padded to text wider than this. */
enum { WIDEST_ALIGNED = 48, SHORTEST_RULE = 3 };

typedef struct {
    const sp_column *source;
    sp_rounding rounding;
    int width;
    bool numeric;
} column_layout;

typedef struct {
    const sp_table *table;
    const bool *hidden_rows;
    sp_format format;
    size_t column_count;
    column_layout *columns;
    FILE *stream;
} printer;

static const struct {
    const char *start, *between, *end;
} punctuation[] = {[SP_FORMAT_TEXT] = {"", "  ", "\n"},
                   [SP_FORMAT_CSV] = {"", ",", "\n"},
                   [SP_FORMAT_MARKDOWN] = {"| ", " | ", " |\n"}};

/* Line 0 is the header. */
static bool is_hidden(const printer *print, size_t line)
{
    return line && print->hidden_rows && print->hidden_rows[line - 1];
}

/* A cell as it is shown: its text, or else its digits, which are empty if it is. */
typedef struct {
    const char *text;
    char digits[SP_NUMBER_TEXT_SIZE];
} shown_cell;

static shown_cell show_cell(const printer *print, size_t index, size_t line)
{
    const sp_column *column = print->columns[index].source;
    shown_cell cell = {.text = line ? column->cells[line - 1].text : column->name};
    if (cell.text || isnan(column->cells[line - 1].number))
        return cell;
    if (print->format == SP_FORMAT_CSV)
        sp_number_to_text(column->cells[line - 1].number, cell.digits);
    else
        sp_rounding_format(&print->columns[index].rounding, line - 1, cell.digits);
    return cell;
}

/* With a NULL stream this only measures. */
static int write_cell(const printer *print, const shown_cell *cell, FILE *stream)
{
    if (cell->text)
        return sp_write_text(cell->text, print->format, stream);
    return *cell->digits ? sp_write_number(cell->digits, print->format, stream) : 0;
}

static int measure_cell(const printer *print, size_t index, size_t line)
{
    const shown_cell cell = show_cell(print, index, line);
    return write_cell(print, &cell, NULL);
}

static sp_status lay_out_column(const printer *print, size_t index, sp_error *error)
{
    const sp_column *column = print->columns[index].source;
    column_layout *layout = &print->columns[index];
    SP_TRY(sp_rounding_choose(print->table, column, &layout->rounding, error));
    layout->width = print->format == SP_FORMAT_MARKDOWN ? SHORTEST_RULE : 0;
    bool has_text = false, has_number = false;
    for (size_t line = 0; line <= print->table->row_count; line++) {
        if (is_hidden(print, line))
            continue;
        const int width = measure_cell(print, index, line);
        if (width > layout->width && (width <= WIDEST_ALIGNED || print->format == SP_FORMAT_TEXT))
            layout->width = width;
        has_text = has_text || (line && column->cells[line - 1].text);
        has_number = has_number || (line && !isnan(column->cells[line - 1].number));
    }
    layout->numeric = has_number && !has_text;
    return SP_OK;
}

/* Plain text ends with its last cell, so that no line ends in spaces. */
static size_t count_cells(const printer *print, size_t line)
{
    size_t count = print->column_count;
    while (print->format == SP_FORMAT_TEXT && count && !measure_cell(print, count - 1, line))
        count--;
    return count;
}

static void write_line(const printer *print, size_t line)
{
    const size_t count = count_cells(print, line);
    for (size_t i = 0; i < count; i++) {
        const column_layout *layout = &print->columns[i];
        const shown_cell cell = show_cell(print, i, line);
        const int spare = layout->width ? layout->width - write_cell(print, &cell, NULL) : 0;
        const int padding = spare > 0 ? spare : 0;
        fputs(i ? punctuation[print->format].between : punctuation[print->format].start,
              print->stream);
        if (layout->numeric)
            fprintf(print->stream, "%*s", padding, "");
        write_cell(print, &cell, print->stream);
        if (!layout->numeric && (i + 1 < count || print->format != SP_FORMAT_TEXT))
            fprintf(print->stream, "%*s", padding, "");
    }
    fputs(punctuation[print->format].end, print->stream);
}

static void write_markdown_rule(const printer *print)
{
    for (size_t i = 0; i < print->column_count; i++) {
        fputs("| ", print->stream);
        for (int dashes = 1; dashes < print->columns[i].width; dashes++)
            fputc('-', print->stream);
        fputs(print->columns[i].numeric ? ": " : "- ", print->stream);
    }
    fputs("|\n", print->stream);
}

static void write_table(const printer *print)
{
    write_line(print, 0);
    if (print->format == SP_FORMAT_MARKDOWN)
        write_markdown_rule(print);
    for (size_t line = 1; line <= print->table->row_count; line++)
        if (!is_hidden(print, line))
            write_line(print, line);
}

sp_status sp_table_print_part(const sp_table *table, const sp_selection *selection,
                              sp_format format, FILE *stream, sp_error *error)
{
    if (format == SP_FORMAT_LATEX)
        return sp_latex_print(table, selection, SP_LATEX_WIDTH, stream, error);
    if (table->out_of_memory || selection->columns->out_of_memory)
        return sp_out_of_memory(error);
    const size_t count = selection->columns->column_count;
    column_layout *columns = calloc(count + 1, sizeof *columns);
    const printer print = {table, selection->hidden_rows, format, count, columns, stream};
    sp_status status = columns ? SP_OK : sp_out_of_memory(error);
    for (size_t i = 0; status == SP_OK && i < count; i++) {
        columns[i].source = sp_table_find(table, selection->columns->columns[i].name);
        if (format != SP_FORMAT_CSV)
            status = lay_out_column(&print, i, error);
    }
    if (status == SP_OK && count)
        write_table(&print);
    free(columns);
    return status;
}

sp_status sp_table_print(const sp_table *table, sp_format format, FILE *stream, sp_error *error)
{
    return sp_table_print_part(table, &(sp_selection){.columns = table}, format, stream, error);
}

typedef struct {
    const char *name;
    double size, used_below;
} unit;

static sp_phrase phrase_in_units(double value, const unit *units, size_t count)
{
    size_t i = 0;
    while (i + 1 < count && value >= units[i].used_below * units[i].size)
        i++;
    value /= units[i].size;
    sp_phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, value < 10 || value > 1e9 ? "%.2g %s" : "%.0f %s",
             value, units[i].name);
    return phrase;
}

sp_phrase sp_phrase_seconds(double seconds)
{
    static const unit units[] = {{"s", 1, 100}, {"min", 60, 100}, {"h", 3600, 72}, {"d", 86400, 0}};
    return phrase_in_units(seconds, units, SP_LENGTH(units));
}

sp_phrase sp_phrase_bytes(double bytes)
{
    static const unit units[] = {{"B", 1, 999.5},
                                 {"kB", 1e3, 999.5},
                                 {"MB", 1e6, 999.5},
                                 {"GB", 1e9, 999.5},
                                 {"TB", 1e12, 0}};
    return phrase_in_units(bytes, units, SP_LENGTH(units));
}
