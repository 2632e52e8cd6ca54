/* Text that stays text, and numbers that stay numbers, in each format. */
#ifndef SP_CLI_ESCAPE_H
#define SP_CLI_ESCAPE_H

#include "cli/print.h"

/* Both return the columns that they take on a screen. With a NULL stream they only measure. */
int sp_write_text(const char *text, sp_format format, FILE *stream);
int sp_write_number(const char *digits, sp_format format, FILE *stream);

#endif
