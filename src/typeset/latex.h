/* Tables in LaTeX that fit a page. */
#ifndef SP_TYPESET_LATEX_H
#define SP_TYPESET_LATEX_H

#include "typeset/format.h"

/* In points. The article class has the narrowest text of the usual one-column layouts. */
enum { SP_LATEX_WIDTH = 345, SP_LATEX_LEAST_WIDTH = 200 };

/* One tabular, or several below each other where the table is wider or longer than the page. */
sp_status sp_latex_print(const sp_table *table, const sp_selection *selection, int page_width,
                         FILE *stream, sp_error *error);

#endif
