/* A table of numbers from another program, to be rounded and typeset as the results are. */
#ifndef SP_CLI_PIPED_TABLE_H
#define SP_CLI_PIPED_TABLE_H

#include <stdio.h>

#include "base/table.h"

/* CSV without quotes: a line of names, then numbers and empty cells. The caller frees the table,
 * also after a failure. */
sp_status sp_piped_table_read(FILE *stream, sp_table *table, sp_error *error);

#endif
