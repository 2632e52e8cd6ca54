/* Tables and quantities, written for people and for other programs. */
#ifndef SP_TYPESET_PRINT_H
#define SP_TYPESET_PRINT_H

#include "typeset/format.h"

/* CSV keeps every digit; the others round for reading. Fails only when out of memory, also if the
 * table ran out of it while being built. */
sp_status sp_table_print(const sp_table *table, sp_format format, FILE *stream, sp_error *error);

/* Columns that are left out still decide how many digits the others get. */
sp_status sp_table_print_part(const sp_table *table, const sp_selection *selection,
                              sp_format format, FILE *stream, sp_error *error);

/* Returned by value, for use in a call: printf("%s", sp_phrase_bytes(n).text). */
typedef struct {
    char text[32];
} sp_phrase;

sp_phrase sp_phrase_seconds(double seconds); /* "42 s", "3.5 min", "12 h" */
sp_phrase sp_phrase_bytes(double bytes);     /* "870 kB", "1.2 GB" */

#endif
