/* What the studies share to report: notes, measured values and curves. */
#ifndef SP_STUDY_COMMON_REPORT_H
#define SP_STUDY_COMMON_REPORT_H

#include <math.h>

#include "numerics/fit.h"
#include "study/common/plan.h"

typedef struct {
    char text[1024];
} sp_note;

/* Appends a remark, after a semicolon if it is not the first. An empty one is left out. */
void sp_note_add(sp_note *note, const char *format, ...) SP_PRINTF(2);

typedef struct {
    double value, error;
} sp_measured;

#define SP_UNMEASURED ((sp_measured){NAN, NAN})

/* Sets the columns `name` and `name`_error of the last row. */
void sp_report_measured(sp_table *table, const char *name, sp_measured measured);

/* Column y of one of the record's frames against its column x. */
static inline sp_tabulated sp_tabulated_from(const sp_record *record, sp_frame_kind kind, int x,
                                             int y)
{
    const sp_frame *frame = &record->frames[kind];
    return (sp_tabulated){frame->rows, sp_frame_column(frame, x), sp_frame_column(frame, y)};
}

/* A group of curves. Like a table, it remembers a failed allocation and is checked once. */
typedef struct {
    sp_arrays *arrays;
    char path[96];
    bool out_of_memory;
} sp_curves;

sp_curves sp_curves_open(sp_findings *findings, const char *format, ...) SP_PRINTF(2);
void sp_curves_add(sp_curves *curves, const char *name, const double *values, size_t length);
sp_status sp_curves_close(const sp_curves *curves, sp_error *error);

#endif
