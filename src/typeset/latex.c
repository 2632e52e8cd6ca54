#include "typeset/latex.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "typeset/digits.h"
#include "typeset/paper.h"

/* Lengths are in points, for Computer Modern at 10 points, which is wider than Times. */
static const double column_gap = 12, symbol_width = 8.5, operator_width = 12.5, script_scale = 0.85;
/* Wider text is wrapped, and lines that are ragged fill about this share of their box. */
static const double widest_text_share = 0.4, ragged_fill = 0.7;
/* The columns that each part of a wide table repeats may take this share of the page. */
static const double labels_share = 0.5;
/* A page of the article class has 45 lines. The rest is for a caption. */
enum { PAGE_LINES = 38 };

typedef struct {
    double width;
    bool is_label, is_text;
} column_layout;

typedef struct {
    const sp_table *cells;
    column_layout *columns;
    double page_width, widest_text;
    bool numbered; /* the labels are too wide to repeat, so the parts share row numbers */
    FILE *stream;
} layout;

/* The labels and the columns from `first` up to `end`, in the rows from `top` up to `bottom`. */
typedef struct {
    size_t first, end, top, bottom;
} part;

static double character_width(unsigned char c)
{
    if (strchr("${}", c) || (c & 0xC0) == 0x80) /* markup, or the tail of a UTF-8 character */
        return 0;
    if (strchr(" .,:;'!|()[]fijlrst", c))
        return 3.9;
    if (strchr("mwMW@", c))
        return 10.3;
    return isdigit(c) ? 5 : islower(c) ? 5.6 : 7.8;
}

static double command_width(const char *name, size_t length)
{
    static const char *const wide[] = {"times", "to", "le", "ge", "approx", "infty", NULL};
    static const char *const silent[] = {"mathrm", "mathcal", "allowbreak", NULL};
    char word[32];
    snprintf(word, sizeof word, "%.*s", (int)length, name);
    if (sp_text_find(word, silent) >= 0)
        return 0;
    return sp_text_find(word, wide) >= 0 ? operator_width : symbol_width;
}

/* An estimate that errs on the wide side. */
static double text_width(const char *latex)
{
    double width = 0, scale = 1;
    for (const char *c = latex; c && *c; c++) {
        if (*c == '\\') {
            size_t length = 1;
            while (isalpha((unsigned char)c[1]) && isalpha((unsigned char)c[length + 1]))
                length++;
            width += scale * command_width(c + 1, length);
            c += length;
        } else if (*c == '_' || *c == '^') {
            scale = script_scale;
        } else {
            width += scale * character_width((unsigned char)*c);
            scale = strchr("$ ", *c) ? 1 : scale;
        }
    }
    return width;
}

static const char *cell(const layout *l, size_t column, size_t row)
{
    const char *text = l->cells->columns[column].cells[row].text;
    return text ? text : "";
}

static bool is_wrapped(const layout *l, size_t column, size_t row)
{
    return (l->columns[column].is_text || row == 0) &&
           text_width(cell(l, column, row)) > l->widest_text;
}

/* A run's number tells its row. Without one, the keys do. */
static bool is_label(const sp_table *cells, const char *name)
{
    static const char *const always[] = {"run", "point", "observer", "mode", "quantity", NULL};
    const bool is_key = !strcmp(name, "variant") || sp_column_is_key(cells, name);
    return sp_text_find(name, always) >= 0 || (is_key && !sp_table_find(cells, "run"));
}

static bool has_text(const sp_column *column, size_t rows)
{
    for (size_t row = 0; row < rows; row++)
        if (column->cells[row].text)
            return true;
    return false;
}

static void measure(layout *l, const sp_table *source)
{
    double total = -column_gap, labels = 0;
    for (size_t i = 0; i < l->cells->column_count; i++) {
        const char *name = l->cells->columns[i].name;
        column_layout *column = &l->columns[i];
        column->is_text = has_text(sp_table_find(source, name), source->row_count);
        column->is_label = is_label(l->cells, name);
        for (size_t row = 0; row < l->cells->row_count; row++)
            column->width =
                fmax(column->width,
                     is_wrapped(l, i, row) ? l->widest_text : text_width(cell(l, i, row)));
        total += column->width + column_gap;
        labels += column->is_label ? column->width + column_gap : 0;
    }
    const bool fits = total <= l->page_width;
    l->numbered = !fits && (labels == 0 || labels > labels_share * l->page_width);
    for (size_t i = 0; (fits || l->numbered) && i < l->cells->column_count; i++)
        l->columns[i].is_label = false;
}

static bool is_in(const layout *l, const part *p, size_t column)
{
    return l->columns[column].is_label || (p->first <= column && column < p->end);
}

static double part_width(const layout *l, const part *p)
{
    char last_number[SP_NUMBER_TEXT_SIZE];
    snprintf(last_number, sizeof last_number, "%03zu", l->cells->row_count);
    double width = l->numbered ? text_width(last_number) : -column_gap;
    for (size_t i = 0; i < l->cells->column_count; i++)
        width += is_in(l, p, i) ? l->columns[i].width + column_gap : 0;
    return width;
}

/* Takes at least one column that is no label, and then as many as fit. */
static void fill_columns(const layout *l, part *p)
{
    bool has_values = false;
    for (p->end = p->first; p->end < l->cells->column_count; p->end++) {
        const part wider = {.first = p->first, .end = p->end + 1};
        if (has_values && !l->columns[p->end].is_label && part_width(l, &wider) > l->page_width)
            return;
        has_values = has_values || !l->columns[p->end].is_label;
    }
}

/* The first part lists every row, and the others only those for which they have a value. */
static bool has_row(const layout *l, const part *p, size_t row)
{
    bool has = p->first == 0;
    for (size_t i = p->first; i < p->end; i++)
        has = has || (!l->columns[i].is_label && *cell(l, i, row));
    return has;
}

static double row_lines(const layout *l, size_t row)
{
    double lines = 1;
    for (size_t i = 0; i < l->cells->column_count; i++)
        if (is_wrapped(l, i, row))
            lines = fmax(lines, ceil(text_width(cell(l, i, row)) / (ragged_fill * l->widest_text)));
    return lines;
}

static void fill_rows(const layout *l, part *p)
{
    double lines = row_lines(l, 0);
    for (p->bottom = p->top; p->bottom < l->cells->row_count; p->bottom++) {
        lines += has_row(l, p, p->bottom) ? row_lines(l, p->bottom) : 0;
        if (lines > PAGE_LINES && p->bottom > p->top)
            return;
    }
}

static void write_row(const layout *l, const part *p, size_t row)
{
    if (l->numbered && row)
        fprintf(l->stream, "%zu", row);
    const char *between = l->numbered ? " & " : "";
    for (size_t i = 0; i < l->cells->column_count; i++) {
        if (!is_in(l, p, i))
            continue;
        fputs(between, l->stream);
        if (is_wrapped(l, i, row))
            fprintf(l->stream, "\\parbox[t]{%.0fpt}{\\raggedright %s\\strut}",
                    floor(l->widest_text), cell(l, i, row));
        else
            fputs(cell(l, i, row), l->stream);
        between = " & ";
    }
    fputs(" \\\\\n", l->stream);
}

static void write_part(const layout *l, const part *p)
{
    if (p->first > 0 || p->top > 1)
        fputs("\\par\\medskip\n", l->stream);
    fprintf(l->stream, "\\noindent\\begin{tabular}{@{}%s", l->numbered ? "r" : "");
    for (size_t i = 0; i < l->cells->column_count; i++)
        if (is_in(l, p, i))
            fputc(l->columns[i].is_text ? 'l' : 'r', l->stream);
    fputs("@{}}\n\\hline\n", l->stream);
    write_row(l, p, 0);
    fputs("\\hline\\noalign{\\smallskip}\n", l->stream); /* or exponents touch the rule */
    for (size_t row = p->top; row < p->bottom; row++)
        if (has_row(l, p, row))
            write_row(l, p, row);
    fputs("\\hline\n\\end{tabular}\n", l->stream);
}

static void write_parts(const layout *l)
{
    for (part p = {0}; p.first < l->cells->column_count; p.first = p.end) {
        fill_columns(l, &p);
        p.top = 1;
        do {
            fill_rows(l, &p);
            write_part(l, &p);
            p.top = p.bottom;
        } while (p.top < l->cells->row_count);
    }
}

static void write_notes(const sp_paper_table *paper, FILE *stream)
{
    if (!paper->remark && !paper->notes.row_count)
        return;
    fputs("\\par\\smallskip{\\footnotesize\\raggedright\n", stream);
    if (paper->remark)
        fprintf(stream, "%s\\par\n", paper->remark);
    for (size_t row = 0; row < paper->notes.row_count; row++)
        fprintf(stream, "(%zu) %s\\par\n", row + 1, paper->notes.columns[0].cells[row].text);
    fputs("}\n", stream);
}

sp_status sp_latex_print(const sp_table *table, const sp_selection *selection, int page_width,
                         FILE *stream, sp_error *error)
{
    if (table->out_of_memory || selection->columns->out_of_memory)
        return sp_out_of_memory(error);
    sp_paper_table paper;
    sp_status status = sp_paper_word(table, selection, &paper, error);
    layout l = {.cells = &paper.cells,
                .columns = calloc(paper.cells.column_count + 1, sizeof *l.columns),
                .page_width = page_width,
                .widest_text = widest_text_share * page_width,
                .stream = stream};
    if (status == SP_OK && !l.columns)
        status = sp_out_of_memory(error);
    if (status == SP_OK) {
        measure(&l, table);
        write_parts(&l);
        write_notes(&paper, stream);
    }
    free(l.columns);
    sp_table_free(&paper.cells);
    sp_table_free(&paper.notes);
    return status;
}
