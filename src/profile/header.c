#include "profile/header.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

static bool is_among(const char *text, size_t length, const char *const *words)
{
    char word[16]; /* longer than any that is looked for */
    return length < sizeof word && snprintf(word, sizeof word, "%.*s", (int)length, text) > 0 &&
           sp_text_find(word, words) >= 0;
}

/* Without a unit or an argument, as in "R [M]" and "phi(r)". */
static size_t name_length(sp_text_cell cell)
{
    if (cell.length == 0 || !strchr(")]", cell.text[cell.length - 1]))
        return cell.length;
    size_t length = 0;
    while (length < cell.length && !strchr("([", cell.text[length]))
        length++;
    while (length > 0 && cell.text[length - 1] == ' ')
        length--;
    return length;
}

/* Between blanks, a unit would pass for a column. */
static bool skip_unit(sp_cells *cells, sp_text_cell cell)
{
    if (cells->separator != ' ' || cell.quoted || !strchr("([", *cell.text))
        return false;
    while (!strchr(")]", cell.text[cell.length - 1]) && sp_cells_next(cells, &cell))
        continue;
    return true;
}

/* "phi against R" has as many words as some tables have columns, but is a title. */
static bool is_prose(const sp_cells *cells, sp_text_cell cell)
{
    static const char *const words[] = {"against", "and", "are",    "as",      "at",        "for",
                                        "from",    "in",  "is",     "of",      "over",      "the",
                                        "vs",      "vs.", "versus", "with",    "=",         "*",
                                        "/",       "+",   "-",      "columns", "variables", NULL};
    return cells->separator == ' ' && !cell.quoted && is_among(cell.text, cell.length, words);
}

static sp_header_kind read_names(sp_cells cells, bool packs, sp_columns *columns, bool *areal)
{
    static const char *const radii[] = {"r", NULL};
    static const char *const phis[] = {"phi", "\xcf\x86", "\xcf\x95", "\xce\xa6", NULL};
    int radius_count = 0, phi_count = 0, bare_phi_count = 0;
    *columns = (sp_columns){0};
    for (sp_text_cell cell; sp_cells_next(&cells, &cell);) {
        if (is_prose(&cells, cell))
            return SP_NO_HEADER;
        if (skip_unit(&cells, cell) || (packs && cell.length == 0 && !cell.quoted))
            continue;
        const size_t length = name_length(cell);
        if (is_among(cell.text, length, radii)) {
            radius_count++;
            columns->radius = columns->most;
            *areal = *cell.text == 'R';
        } else if (is_among(cell.text, length, phis)) { /* "phi" outranks "phi (exact)" */
            columns->phi = bare_phi_count ? columns->phi : columns->most;
            phi_count++;
            bare_phi_count += length == cell.length;
        }
        columns->most++;
        columns->least = cell.length > 0 ? columns->most : columns->least;
    }
    if (radius_count == 0 || phi_count == 0)
        return SP_NO_HEADER;
    return radius_count == 1 && (phi_count == 1 || bare_phi_count == 1) ? SP_HEADER
                                                                        : SP_HEADER_WITH_RIVALS;
}

static sp_header_kind read_with(char separator, const char *names, sp_header *header)
{
    const sp_cells whole = {names, names + strlen(names), separator};
    sp_cells cells = {names, names + sp_cells_before_comment(names), separator};
    sp_header_kind kind = read_names(cells, false, &header->columns, &header->areal);
    /* What looks like a comment may be part of a name, as in "error %". */
    sp_columns all;
    if (separator != ' ' && kind == SP_NO_HEADER)
        kind = read_names(cells = whole, false, &header->columns, &header->areal);
    else if (separator != ' ' && read_names(whole, false, &all, &(bool){0}) == SP_HEADER)
        header->columns.most = all.most;
    read_names(cells, separator == '\t', &header->packed, &header->areal);
    header->separator = separator;
    return kind;
}

sp_header_kind sp_header_read(const char *line, sp_header *header)
{
    const size_t indent = strspn(line, " \t"), comment = sp_cells_before_comment(line);
    const bool in_comment = comment == indent;
    *header = (sp_header){.in_comment = in_comment, .indent = in_comment ? 0 : indent};
    if (in_comment) {
        line += indent + strspn(line + indent, SP_COMMENT_MARKS);
        line += strspn(line, " \t");
    }
    const size_t label = strcspn(line, ":\t;|,\"'" SP_COMMENT_MARKS); /* as in "columns: R phi" */
    if (line[label] == ':' && in_comment)
        line += label + 1 + strspn(line + label + 1, " \t");
    /* Blanks come last here, since a name between commas may have some. */
    for (const char *separator = "\t;|, "; *separator; separator++) {
        const sp_header_kind kind = read_with(*separator, line, header);
        if (kind != SP_NO_HEADER)
            return kind;
    }
    return SP_NO_HEADER;
}
