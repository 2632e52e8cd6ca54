/* The formats in which a table is printed, and the part of it that is. */
#ifndef SP_TYPESET_FORMAT_H
#define SP_TYPESET_FORMAT_H

#include <stdio.h>

#include "base/table.h"

typedef enum { SP_FORMAT_TEXT, SP_FORMAT_CSV, SP_FORMAT_MARKDOWN, SP_FORMAT_LATEX } sp_format;
#define SP_FORMATS "text", "csv", "markdown", "latex"

typedef struct {
    const sp_table *columns; /* its columns name those to print, in order; it needs no rows */
    const bool *hidden_rows; /* or NULL */
} sp_selection;

#endif
