/* Tables as programs, spreadsheets and people save them. What could mean two things is refused. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/text.h"
#include "profile/body.h"

/* Lines above the rows that might each be the header. */
enum { MOST_HEADERS = 16 };
/* Above the header, fewer lines of numbers than this give sizes or times, and are not rows. */
enum { LEAST_STRAY_ROWS = 3 };

/* What a few operations in double precision change, as a share of the largest number. */
static const double round_off = 1e-13;

typedef struct {
    sp_body body;
    int header_count, stray_rows;
    sp_header headers[MOST_HEADERS];
    size_t line_with_rivals;
} layout;

/* A plain line outranks a comment, in which NumPy writes the header. */
static sp_status add_header(layout *table, const sp_header *header, sp_error *error)
{
    if (table->stray_rows >= LEAST_STRAY_ROWS)
        return sp_fail(error, SP_BAD_INPUT,
                       "there are rows above this header; move it up, or start them with #");
    if (table->header_count > 0 && header->in_comment != table->headers->in_comment) {
        if (header->in_comment)
            return SP_OK;
        table->header_count = 0;
    }
    if (table->header_count == MOST_HEADERS)
        return sp_fail(error, SP_BAD_INPUT, "too many lines look like the header; keep one");
    table->headers[table->header_count++] = *header;
    return SP_OK;
}

/* Files that were joined repeat their header. */
static sp_status check_later_header(const layout *table, const sp_header *later, sp_error *error)
{
    bool is_remark = later->in_comment;
    for (const sp_header *first = table->headers; first < table->headers + table->header_count;
         first++) {
        if (first->areal == later->areal && first->packed.radius == later->packed.radius &&
            first->packed.phi == later->packed.phi)
            return SP_OK;
        is_remark &= first->packed.least != later->packed.least;
    }
    return is_remark ? SP_OK
                     : sp_fail(error, SP_BAD_INPUT,
                               "this second header differs from the first; give all rows the same "
                               "columns");
}

/* Before the header any text is a title. After it, text without digits may give units. */
static sp_status sort_line(layout *table, sp_line line, sp_error *error)
{
    sp_body *body = &table->body;
    const size_t length = sp_cells_before_comment(line.text);
    const bool has_only_numbers =
        strcspn(line.text, "0123456789") < length &&
        strspn(line.text, SP_SEPARATORS "0123456789.+-eEdD*^\"") >= length;
    sp_header header;
    const sp_header_kind kind =
        has_only_numbers ? SP_NO_HEADER : sp_header_read(line.text, &header);
    if (kind == SP_HEADER)
        return body->count == 0 ? add_header(table, &header, error)
                                : check_later_header(table, &header, error);
    if (kind == SP_HEADER_WITH_RIVALS)
        table->line_with_rivals = line.number;
    if (table->header_count == 0) {
        table->stray_rows += has_only_numbers;
        return SP_OK;
    }
    const bool blank_or_rule = strspn(line.text, SP_SEPARATORS "\"'-=:+`") >= length;
    if (blank_or_rule || (body->count == 0 && !strpbrk(line.text, "0123456789")))
        return SP_OK;
    if (body->count == SP_MAX_TABLE_ROWS)
        return sp_fail(error, SP_BAD_INPUT, "the table is too large: the limit is %d rows",
                       SP_MAX_TABLE_ROWS);
    body->lines[body->count++] = line;
    return SP_OK;
}

static sp_status sort_lines(char *text, layout *table, sp_error *error)
{
    const char *source = table->body.source;
    for (size_t taken = 0; text;) {
        const size_t number = taken + 1;
        if (sort_line(table, (sp_line){sp_cells_take_line(&text, &taken), number}, error) != SP_OK)
            return sp_error_prefix(error, "%s:%zu", source, number);
    }
    if (table->header_count > 0)
        return SP_OK;
    if (table->line_with_rivals)
        return sp_fail(error, SP_BAD_INPUT,
                       "%s:%zu: keep one column for the radius, r or R, and one for phi", source,
                       table->line_with_rivals);
    return sp_fail(error, SP_BAD_INPUT,
                   "%s has no header; above the rows, on a line of its own, name every column, as "
                   "in `R phi` for the areal radius or `r phi` for the compactified one",
                   source);
}

/* A radius that was computed may miss the origin or scri by round-off. */
static sp_status check_radius(double *radius, bool areal, sp_error *error)
{
    if (*radius < -round_off)
        return sp_fail(error, SP_BAD_INPUT, "the radius %g is negative", *radius);
    if (*radius > 1 + round_off && !areal)
        return sp_fail(error, SP_BAD_INPUT,
                       "r = %.15g is beyond scri, which is at 1; call the column R if it is the "
                       "areal radius",
                       *radius);
    *radius = *radius <= 0 ? 0 : areal ? *radius : fmin(*radius, 1);
    return SP_OK;
}

static int compare_rows(const void *left, const void *right)
{
    const sp_row *a = left, *b = right;
    return a->radius != b->radius ? (a->radius > b->radius) - (a->radius < b->radius)
                                  : (a->phi > b->phi) - (a->phi < b->phi);
}

static sp_status put_in_order(sp_rows *rows, sp_error *error)
{
    double peak = 0;
    for (sp_row *row = rows->items; row < rows->items + rows->count; row++) {
        SP_TRY(check_radius(&row->radius, rows->areal, error));
        row->phi += 0.0; /* -0 is 0 */
        peak = fmax(peak, fabs(row->phi));
    }
    qsort(rows->items, (size_t)rows->count, sizeof *rows->items, compare_rows);
    int kept = 0;
    for (int i = 0; i < rows->count; i++) {
        const sp_row row = rows->items[i];
        if (kept == 0 || row.radius != rows->items[kept - 1].radius)
            rows->items[kept++] = row;
        else if (row.phi - rows->items[kept - 1].phi > round_off * peak)
            return sp_fail(error, SP_BAD_INPUT,
                           "two rows have the radius %.15g, but differ in phi; keep one, or write "
                           "more digits",
                           row.radius);
    }
    rows->count = kept;
    if (kept < SP_MIN_TABLE_ROWS)
        return sp_fail(error, SP_BAD_INPUT,
                       "the table is too coarse: it has %d rows, and needs at least %d", kept,
                       SP_MIN_TABLE_ROWS);
    return SP_OK;
}

static sp_status read_table(char *text, layout *table, sp_rows *rows, sp_error *error)
{
    SP_TRY(sort_lines(text, table, error));
    SP_TRY(sp_body_read(&table->body, table->headers, table->header_count, rows, error));
    return put_in_order(rows, error) == SP_OK ? SP_OK
                                              : sp_error_prefix(error, "%s", table->body.source);
}

sp_status sp_rows_parse(const char *text, const char *source, sp_rows *rows, sp_error *error)
{
    *rows = (sp_rows){.items = malloc(SP_MAX_TABLE_ROWS * sizeof *rows->items)};
    layout table = {.body = {source, .lines = malloc(SP_MAX_TABLE_ROWS * sizeof(sp_line))}};
    char *copy = strdup(text);
    const sp_status status = rows->items && table.body.lines && copy
                                 ? read_table(copy, &table, rows, error)
                                 : sp_out_of_memory(error);
    free(copy);
    free(table.body.lines);
    if (status != SP_OK)
        sp_rows_free(rows);
    return status;
}

void sp_rows_free(sp_rows *rows)
{
    free(rows->items);
    *rows = (sp_rows){0};
}

sp_status sp_rows_tidy(const char *text, const char *source, char **tidy, sp_error *error)
{
    sp_rows rows;
    *tidy = NULL;
    SP_TRY(sp_rows_parse(text, source, &rows, error));
    char *end = *tidy = malloc(((size_t)rows.count + 1) * 2 * SP_NUMBER_TEXT_SIZE);
    if (end)
        end = stpcpy(end, rows.areal ? "R phi\n" : "r phi\n");
    for (int i = 0; end && i < rows.count; i++) {
        sp_number_to_text(rows.items[i].radius, end);
        end = stpcpy(end + strlen(end), " ");
        sp_number_to_text(rows.items[i].phi, end);
        end = stpcpy(end + strlen(end), "\n");
    }
    sp_rows_free(&rows);
    return end ? SP_OK : sp_out_of_memory(error);
}

sp_status sp_rows_tidy_file(const char *path, char **tidy, sp_error *error)
{
    char *bytes = NULL, *text = NULL;
    size_t size = 0;
    bool guessed = false; /* which can change only a title or a comment */
    sp_status status = sp_encoding_read_bytes(path, SP_MAX_TABLE_BYTES, &bytes, &size, error);
    if (status == SP_OK && size > SP_MAX_TABLE_BYTES)
        status = sp_fail(error, SP_BAD_INPUT, "%s is too large: the limit for a table is %d MB",
                         path, SP_MAX_TABLE_BYTES / 1000000);
    if (status == SP_OK)
        status = sp_encoding_decode(bytes, size, path, &text, &guessed, error);
    if (status == SP_OK)
        status = sp_rows_tidy(text, path, tidy, error);
    free(bytes);
    free(text);
    return status;
}
