/* Text that stays text, and numbers that stay numbers, in each format. */
#ifndef SP_TYPESET_ESCAPE_H
#define SP_TYPESET_ESCAPE_H

#include "typeset/format.h"

/* Both return the columns that they take on a screen. With a NULL stream they only measure. */
int sp_write_text(const char *text, sp_format format, FILE *stream);
int sp_write_number(const char *digits, sp_format format, FILE *stream);

/* As sp_write_text, but a word too long for a narrow column, such as a formula, may be broken. */
void sp_write_latex_paragraph(const char *text, FILE *stream);

#endif
