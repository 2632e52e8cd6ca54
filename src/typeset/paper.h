/* A table as a paper words it: symbols for headings, errors in parentheses, and numbered notes. */
#ifndef SP_TYPESET_PAPER_H
#define SP_TYPESET_PAPER_H

#include "typeset/format.h"

typedef struct {
    sp_table cells;     /* LaTeX under the columns' own names; the first row holds the headings */
    sp_table notes;     /* a paragraph of LaTeX in each row of its one column */
    const char *remark; /* on the whole table, or NULL */
} sp_paper_table;

/* The caller frees both tables, also after a failure. */
sp_status sp_paper_word(const sp_table *table, const sp_selection *selection, sp_paper_table *paper,
                        sp_error *error);

#endif
