#include "profile/cells.h"

#include <string.h>

static bool is_one_of(char symbol, const char *set)
{
    return symbol && strchr(set, symbol);
}

/* NULL unless a cell in quotes opens here. Inside it a quote is doubled, or, by R, escaped. */
static const char *closing_quote(const char *opening)
{
    if (!is_one_of(*opening, "\"'"))
        return NULL;
    for (const char *at = opening + 1; (at = strchr(at, *opening)); at++) {
        const bool escaped = at[-1] == '\\' && at[1] && !strchr("\n\t;,", at[1]);
        if (!escaped && at[1] != *opening)
            return strchr("\n" SP_SEPARATORS, at[1]) ? at : NULL;
        at += !escaped;
    }
    return NULL;
}

bool sp_cells_is_failure(const char *text)
{
    static const char *const failures[] = {"#N/A",  "#DIV/0!", "#VALUE!",
                                           "#NUM!", "#REF!",   "#NAME?"};
    for (size_t i = 0; i < sizeof failures / sizeof *failures; i++)
        if (strncmp(text, failures[i], strlen(failures[i])) == 0)
            return true;
    return false;
}

static bool starts_comment(const char *at, const char *line)
{
    const bool is_percentage = *at == '%' && at > line && strchr("0123456789([", at[-1]);
    return is_one_of(*at, SP_COMMENT_MARKS) && (*at != '/' || at[1] == '/') && !is_percentage &&
           !sp_cells_is_failure(at);
}

char *sp_cells_take_line(char **text, size_t *number)
{
    char *line = *text, *at = line;
    const bool is_comment = starts_comment(line + strspn(line, " \t"), line);
    for (const char *separators = is_comment ? "" : SP_SEPARATORS; *at && *at != '\n'; at++) {
        if (!is_comment && starts_comment(at, line))
            separators = "\t;,"; /* between these it may yet be the text of a cell */
        const bool opens = *at == '"' && (at == line || strchr(separators, at[-1]));
        for (const char *closing = opens ? closing_quote(at) : NULL; closing && at < closing;
             at++) {
            if (*at == '\n') {
                *at = ' ';
                ++*number;
            }
        }
    }
    ++*number;
    *text = *at ? at + 1 : NULL;
    *at = '\0';
    return line;
}

size_t sp_cells_before_comment(const char *line)
{
    const char *at = line;
    while (*at && !starts_comment(at, line)) {
        const char *closing =
            at == line || strchr(SP_SEPARATORS, at[-1]) ? closing_quote(at) : NULL;
        /* A spreadsheet puts quotes around a comment that has a comma in it. */
        if (closing && at == line && starts_comment(at + 1, line) &&
            !closing[1 + strspn(closing + 1, SP_SEPARATORS)])
            return 1;
        at = closing ? closing + 1 : at + (*at == '#' ? strcspn(at, SP_SEPARATORS) : 1);
    }
    return (size_t)(at - line);
}

static const char *skip_blanks(const char *at, const char *end, char but)
{
    while (at < end && is_one_of(*at, " \t") && *at != but)
        at++;
    return at;
}

static sp_text_cell trim(const char *start, const char *end, bool quoted)
{
    start = skip_blanks(start, end, '\0');
    while (end > start && is_one_of(end[-1], " \t"))
        end--;
    return (sp_text_cell){start, (size_t)(end - start), quoted};
}

bool sp_cells_next(sp_cells *cells, sp_text_cell *cell)
{
    if (!cells->next)
        return false;
    const char separator = cells->separator, *end = cells->end;
    const bool by_blanks = separator == ' ';
    const char *start = skip_blanks(cells->next, end, by_blanks ? '\0' : separator);
    if (by_blanks && start == end)
        return false;
    const char *closing = closing_quote(start), *stop = closing && closing < end ? closing : start;
    while (stop < end && *stop != separator && !(by_blanks && *stop == '\t'))
        stop++;
    *cell = trim(start, stop, false);
    if (closing && cell->text + cell->length == closing + 1)
        *cell = trim(start + 1, closing, true);
    cells->next = stop < end ? stop + 1 : NULL;
    return true;
}
