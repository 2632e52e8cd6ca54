/* One line can often be read in several ways, so each way is tried on the whole table. */
#include "profile/body.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { LONGEST_NUMBER = 126 };

typedef struct {
    const sp_header *header;
    char separator;
    bool labelled; /* pandas and R number the rows, in a first column that the header leaves out */

    bool has_decimal_point, has_decimal_comma, seems_labelled;
    int line;                                         /* at which it failed */
    enum { NOT_SPLIT, OTHER_COUNT, RIGHT_COUNT } fit; /* of that line's cells */
} reading;

typedef struct {
    int count, filled; /* the second leaves out empty cells at the end */
    sp_text_cell first, radius, phi;
} row_cells;

static const sp_columns *columns_of(const reading *way)
{
    return way->separator == ' ' ? &way->header->packed : &way->header->columns;
}

static row_cells split(const reading *way, const char *line, size_t length)
{
    sp_cells cells = {line, line + length, way->separator};
    row_cells row = {0};
    for (sp_text_cell cell; sp_cells_next(&cells, &cell);) {
        const int column = row.count++ - way->labelled;
        row.filled = cell.length > 0 ? row.count : row.filled;
        row.first = row.count == 1 ? cell : row.first;
        row.radius = column == columns_of(way)->radius ? cell : row.radius;
        row.phi = column == columns_of(way)->phi ? cell : row.phi;
    }
    return row;
}

static bool fits(const reading *way, const row_cells *row)
{
    const sp_columns *columns = columns_of(way);
    return row->count >= (way->labelled ? columns->most + 1 : columns->least) &&
           row->filled - way->labelled <= columns->most;
}

/* What looks like a comment may be the text of a cell. */
static row_cells split_row(const reading *way, const char *line)
{
    const size_t length = sp_cells_before_comment(line);
    const row_cells row = split(way, line, length);
    if (fits(way, &row) ||
        (way->separator == ' ' && length > 0 && isblank((unsigned char)line[length - 1])))
        return row;
    const row_cells whole = split(way, line, strlen(line));
    return fits(way, &whole) ? whole : row;
}

/* Fortran leaves the letter out of an exponent of three digits. Mathematica writes *^, and may put
 * a number's precision after a `. */
static void respell_exponent(char *number)
{
    char *precision = strchr(number, '`');
    if (precision) {
        const char *rest = precision + strspn(precision, "`0123456789.");
        memmove(precision, rest, strlen(rest) + 1);
    }
    char *mark = strstr(number, "*^"), *sign = *number ? strpbrk(number + 1, "+-") : NULL;
    if (mark) {
        *mark = 'e';
        memmove(mark + 1, mark + 2, strlen(mark + 1));
    } else if (sign && isdigit((unsigned char)sign[-1]) && strlen(sign) == strlen("-100") &&
               strchr(number, '.')) {
        memmove(sign + 1, sign, strlen(sign) + 1);
        *sign = 'e';
    }
}

/* The far tail of a Gaussian, from a program with more range than a double has. */
static bool underflows(const char *number)
{
    char *end = NULL;
    return (strstr(number, "e-") || strstr(number, "E-")) && strtod(number, &end) == 0 && !*end;
}

static sp_status read_number(reading *way, sp_text_cell cell, const char *name, double *number,
                             sp_error *error)
{
    if (cell.length == 0)
        return sp_fail(error, SP_BAD_INPUT, "the cell of %s is empty; fill it, or delete the row",
                       name);
    if (cell.length > LONGEST_NUMBER)
        return sp_fail(error, SP_BAD_INPUT, "'%.30s...' is too long; 17 digits are enough",
                       cell.text);
    char text[LONGEST_NUMBER + 2];
    snprintf(text, sizeof text, "%.*s", (int)cell.length, cell.text);
    if (sp_cells_is_failure(text))
        return sp_fail(error, SP_BAD_INPUT, "%s is a spreadsheet's error, not a number", text);
    char *comma = strchr(text, ',');
    const bool is_decimal_comma =
        comma && comma > text && isdigit((unsigned char)comma[1]) && !strchr(comma + 1, ',');
    way->has_decimal_point |= strchr(text, '.') != NULL;
    way->has_decimal_comma |= is_decimal_comma;
    if (way->has_decimal_point && way->has_decimal_comma)
        return sp_fail(error, SP_BAD_INPUT,
                       "'%.60s': the table has both points and commas in its numbers; write "
                       "decimal points, and no thousands separator",
                       text);
    if (is_decimal_comma)
        *comma = '.';
    respell_exponent(text);
    *number = 0;
    return underflows(text) ? SP_OK : sp_text_to_number(text, number, error);
}

static bool is_whole(sp_text_cell cell)
{
    return cell.length > 0 && strspn(cell.text, "0123456789") >= cell.length;
}

/* R puts its labels in quotes, or prints them as [1,]. */
static bool is_surely_label(const row_cells *row)
{
    return row->first.quoted ? !(row->radius.quoted && row->phi.quoted)
                             : row->first.length > 0 && *row->first.text == '[';
}

static sp_status refuse_count(const reading *way, const char *line, int count, sp_error *error)
{
    const int named = columns_of(way)->least;
    return sp_fail(error, SP_BAD_INPUT, "the header has %d columns, but '%.60s' has %d; %s", named,
                   line, count,
                   count > named ? "name every column, put quotes around text that has a separator "
                                   "in it, and start a comment with #"
                   : way->separator == ' '
                       ? "where a cell is empty or a name has a space in it, put commas between "
                         "the columns"
                       : "even an empty cell needs its separator, and a comment starts with #");
}

static sp_status read_row(reading *way, const char *line, sp_rows *rows, sp_error *error)
{
    const row_cells cells = split_row(way, line);
    way->fit = fits(way, &cells) ? RIGHT_COUNT : cells.count > 1 ? OTHER_COUNT : NOT_SPLIT;
    way->seems_labelled &= is_whole(cells.first);
    if (way->fit != RIGHT_COUNT ||
        (way->labelled && !is_surely_label(&cells) && !is_whole(cells.first)))
        return refuse_count(way, line, cells.count, error);
    if (rows->count > 0 && cells.radius.length == 0 && cells.phi.length == 0)
        return SP_OK; /* another column is longer */
    sp_row *row = &rows->items[rows->count++];
    SP_TRY(read_number(way, cells.radius, way->header->areal ? "R" : "r", &row->radius, error));
    SP_TRY(read_number(way, cells.phi, "phi", &row->phi, error));
    /* Whole numbers may as well be radii, with a column to spare. Phi would then not rise. */
    if (way->labelled && !is_surely_label(&cells) && rows->count > 1 &&
        row->radius < row[-1].radius)
        return refuse_count(way, line, cells.count, error);
    return SP_OK;
}

/* Labels give themselves away by their quotes, or by standing to the left of the header. */
static bool seems_labelled(const reading *way, const char *line)
{
    const row_cells row = split_row(way, line);
    if (!is_whole(row.first))
        return false;
    if (is_surely_label(&row))
        return columns_of(way)->radius == 0 || row.count == columns_of(way)->most + 1;
    return (way->separator == ' ' || way->header->separator == ' ') && row.count > 2 &&
           (size_t)(row.first.text - line) + row.first.length <= way->header->indent;
}

static sp_status read_rows(reading *way, const sp_body *body, sp_rows *rows, sp_error *error)
{
    rows->count = 0;
    rows->areal = way->header->areal;
    way->seems_labelled = body->count > 0 && seems_labelled(way, body->lines->text);
    sp_status status = SP_OK;
    for (way->line = 0; way->line < body->count; way->line++) {
        const sp_line *line = &body->lines[way->line];
        if (read_row(way, line->text, rows, error) != SP_OK) {
            status = sp_error_prefix(error, "%s:%zu", body->source, line->number);
            break;
        }
    }
    /* An empty cell cannot be seen between blanks or at a row's end, and a label may make up for
     * it. */
    if (way->seems_labelled && !way->labelled && way->fit == RIGHT_COUNT)
        return sp_fail(
            error, SP_BAD_INPUT,
            "%s: the first column seems to number the rows, so another must be empty, or a name "
            "have a space in it; put commas between the columns, or leave out the row numbers",
            body->source);
    return status;
}

/* Of the readings that fail, the one that came nearest tells the cause. */
static bool came_nearer(const reading *way, const reading *rival)
{
    if (!rival->header || way->line != rival->line)
        return !rival->header || way->line > rival->line;
    if (way->labelled && way->line == 0 && !way->seems_labelled)
        return false;
    if (way->fit != rival->fit)
        return way->fit > rival->fit;
    return way->separator == way->header->separator && !way->labelled;
}

typedef struct {
    const sp_body *body;
    sp_rows *rows, other;
    bool is_read, is_ambiguous;
    reading nearest;
    sp_error *error;
} trials;

static bool try_reading(trials *all, reading way)
{
    sp_rows *rows = all->is_read ? &all->other : all->rows;
    sp_error cause;
    if (read_rows(&way, all->body, rows, &cause) != SP_OK) {
        if (came_nearer(&way, &all->nearest)) {
            all->nearest = way;
            *all->error = cause;
        }
        return false;
    }
    all->is_ambiguous |=
        rows->areal != all->rows->areal || rows->count != all->rows->count ||
        memcmp(rows->items, all->rows->items, (size_t)rows->count * sizeof *rows->items) != 0;
    all->is_read = true;
    return true;
}

sp_status sp_body_read(const sp_body *body, const sp_header *headers, int header_count,
                       sp_rows *rows, sp_error *error)
{
    trials all = {body, rows, .other.items = calloc((size_t)body->count + 1, sizeof(sp_row)),
                  .error = error};
    if (!all.other.items)
        return sp_out_of_memory(error);
    for (const sp_header *header = headers; header < headers + header_count; header++) {
        bool suits = false;
        for (const char *separator = SP_SEPARATORS; *separator && !suits; separator++) {
            suits = try_reading(&all, (reading){header, *separator, .labelled = false});
            suits |= try_reading(&all, (reading){header, *separator, .labelled = true});
        }
    }
    free(all.other.items);
    if (all.is_ambiguous)
        return sp_fail(
            error, SP_BAD_INPUT,
            "%s: the columns can be read in two ways; keep one header, which names every "
            "column, the row numbers too",
            body->source);
    return all.is_read ? SP_OK : SP_BAD_INPUT;
}
