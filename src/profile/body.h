/* The numbers in the lines under a table's header. */
#ifndef SP_PROFILE_BODY_H
#define SP_PROFILE_BODY_H

#include "profile/header.h"
#include "profile/rows.h"

typedef struct {
    const char *text;
    size_t number;
} sp_line;

typedef struct {
    const char *source; /* names the text in messages */
    int count;
    sp_line *lines;
} sp_body;

/* Reads the body in the one way that suits all its lines and one of these headers. Fills `rows`,
 * which has room for every line, in the order of the lines. */
sp_status sp_body_read(const sp_body *body, const sp_header *headers, int header_count,
                       sp_rows *rows, sp_error *error);

#endif
