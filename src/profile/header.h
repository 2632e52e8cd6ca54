/* Whether a line of a table names its columns, and which they are. */
#ifndef SP_PROFILE_HEADER_H
#define SP_PROFILE_HEADER_H

#include "profile/cells.h"

typedef struct {
    int radius, phi; /* counted from 0 */
    int least, most; /* columns in a row; the last ones may have no name */
} sp_columns;

typedef struct {
    sp_columns columns;
    sp_columns packed; /* for rows that blanks separate, as tabs may serve only to align */
    bool areal, in_comment;
    char separator;
    size_t indent;
} sp_header;

typedef enum { SP_NO_HEADER, SP_HEADER, SP_HEADER_WITH_RIVALS } sp_header_kind;

/* The last kind names the radius or phi more than once. */
sp_header_kind sp_header_read(const char *line, sp_header *header);

#endif
