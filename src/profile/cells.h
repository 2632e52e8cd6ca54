/* The lines, comments and cells of a table's text. */
#ifndef SP_PROFILE_CELLS_H
#define SP_PROFILE_CELLS_H

#include <stdbool.h>
#include <stddef.h>

/* What may stand between columns. A space means any run of spaces and tabs. Each of the others ends
 * exactly one cell, which may be empty or have spaces in it. A comma may also be a decimal one, so
 * it is tried last. */
#define SP_SEPARATORS "\t;| ,"
#define SP_COMMENT_MARKS "#%!/"

/* Ends the first line of `*text`, returns it, and leaves `*text` at the next one, or NULL. A cell
 * in quotes may go on over several lines. `number` counts those that were taken. */
char *sp_cells_take_line(char **text, size_t *number);

/* The length of a line up to its comment. */
size_t sp_cells_before_comment(const char *line);

/* Whether the text starts with what a spreadsheet writes for a formula that failed. */
bool sp_cells_is_failure(const char *text);

/* Without its quotes, and the blanks around it. */
typedef struct {
    const char *text;
    size_t length;
    bool quoted;
} sp_text_cell;

typedef struct {
    const char *next, *end;
    char separator;
} sp_cells;

/* False when there are no more. */
bool sp_cells_next(sp_cells *cells, sp_text_cell *cell);

#endif
