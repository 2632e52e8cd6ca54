/* A field given as a table: its rows, and the smooth function through them. */
#ifndef SP_PROFILE_ROWS_H
#define SP_PROFILE_ROWS_H

#include "base/error.h"

enum {
    SP_MIN_TABLE_ROWS = 12,
    SP_MAX_TABLE_ROWS = 100000,
    SP_MAX_TABLE_BYTES = 20000000 /* of a file, which may have comments and more columns */
};

typedef struct {
    double radius, phi;
} sp_row;

/* `sp_rows rows = {0}` is empty and safe to free. */
typedef struct {
    bool areal; /* the radius is R, and not r */
    int count;
    sp_row *items; /* by rising radius */
} sp_rows;

/* From rows_text.c. Reads a table however it was saved. `source` names the text in messages. */
sp_status sp_rows_parse(const char *text, const char *source, sp_rows *rows, sp_error *error);
void sp_rows_free(sp_rows *rows);

/* The table in one spelling, which is the same for all texts with the same numbers. The caller
 * frees it. */
sp_status sp_rows_tidy(const char *text, const char *source, char **tidy, sp_error *error);
sp_status sp_rows_tidy_file(const char *path, char **tidy, sp_error *error);

/* From rows.c. The polynomial through ten rows around a radius. Beyond its first and last
 * rows a table keeps their values. With `even`, it is mirrored in the origin if it starts there. */
double sp_rows_at(const sp_rows *rows, bool even, double radius);

/* Whether the first row is nearer to the origin than about one spacing. */
bool sp_rows_reach_origin(const sp_rows *rows);

/* The most that leaving rows out changes that polynomial, outside `least_radius`, and where. */
typedef struct {
    double size, radius;
    bool of_twins; /* two rows at nearly the same radius disagree */
} sp_rows_doubt;
sp_rows_doubt sp_rows_find_doubt(const sp_rows *rows, bool even, double least_radius);

#endif
