#include "record/record.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define FIRST(first, ...) first
#define NAME(name, ...) #name,
#define MEANING(name, ...) FIRST(__VA_ARGS__, ),
#define FRAME(name, count, COLUMNS)                             \
    {                                                           \
        name, count, (const char *const[]){COLUMNS(NAME) NULL}, \
            (const char *const[]){COLUMNS(MEANING) NULL},       \
    }

static const sp_frame_info frames[SP_FRAME_COUNT] = {
    FRAME("series", SP_SERIES_COLUMN_COUNT, SP_SERIES_COLUMNS),
    FRAME("snapshots", SP_SNAPSHOT_COLUMN_COUNT, SP_SNAPSHOT_COLUMNS),
    FRAME("observers", SP_OBSERVER_COLUMN_COUNT, SP_OBSERVER_COLUMNS),
    FRAME("centre", SP_CENTRE_COLUMN_COUNT, SP_CENTRE_COLUMNS),
    FRAME("scri", SP_SCRI_COLUMN_COUNT, SP_SCRI_COLUMNS),
    FRAME("changes", SP_CHANGE_COLUMN_COUNT, SP_CHANGE_COLUMNS),
};

const sp_frame_info *sp_frame_describe(sp_frame_kind kind)
{
    return &frames[kind];
}

int sp_frame_width(sp_frame_kind kind, const sp_params *params)
{
#define ONE_MORE(...) +1 /* NOLINT(bugprone-macro-parentheses) */
    static const int further[SP_FRAME_COUNT] = {
        [SP_FRAME_SERIES] = SP_FURTHER_SERIES_COLUMNS(ONE_MORE),
        [SP_FRAME_SNAPSHOTS] = SP_EVERY_FURTHER_FIELD(ONE_MORE),
        [SP_FRAME_OBSERVERS] = SP_FURTHER_OBSERVER_COLUMNS(ONE_MORE)};
    const bool has_further = sp_field_tables[params->matter].count > SP_FIRST_FURTHER_FIELD;
    return frames[kind].column_count - (has_further ? 0 : further[kind]);
}

int sp_snapshot_column_of(const sp_model *model, sp_field field)
{
    return sp_text_find(sp_field_describe(model, field)->name, frames[SP_FRAME_SNAPSHOTS].columns);
}

const char *sp_outcome_name(sp_outcome outcome)
{
    static const char *const names[] = {"undecided", "dispersed", "black_hole", "failed", "bound"};
    return names[outcome];
}

sp_summary sp_summary_empty(void)
{
    sp_summary summary = {.outcome = SP_UNDECIDED};
#define X(name, meaning) summary.name = NAN;
    SP_SUMMARY_VALUES(X)
#undef X
    return summary;
}

double *sp_frame_column(const sp_frame *frame, int column)
{
    return frame->data ? frame->data + (size_t)column * frame->capacity : NULL;
}

sp_status sp_record_reserve(sp_record *record, sp_frame_kind kind, size_t capacity, sp_error *error)
{
    sp_frame *frame = &record->frames[kind];
    if (capacity <= frame->capacity)
        return SP_OK;
    const int columns = frames[kind].column_count;
    const sp_frame grown = {frame->rows, capacity, calloc(capacity, columns * sizeof(double))};
    if (!grown.data)
        return sp_out_of_memory(error);
    for (int column = 0; frame->data && column < columns; column++)
        memcpy(sp_frame_column(&grown, column), sp_frame_column(frame, column),
               frame->rows * sizeof(double));
    free(frame->data);
    *frame = grown;
    return SP_OK;
}

sp_status sp_record_make_room(sp_record *record, sp_frame_kind kind, size_t more, sp_error *error)
{
    const size_t needed = record->frames[kind].rows + more;
    return needed <= record->frames[kind].capacity
               ? SP_OK
               : sp_record_reserve(record, kind, 2 * needed, error);
}

void sp_record_append(sp_record *record, sp_frame_kind kind, const double *row)
{
    sp_frame *frame = &record->frames[kind];
    if (frame->rows == frame->capacity)
        return;
    const int width = sp_frame_width(kind, &record->params);
    for (int column = 0; column < frames[kind].column_count; column++)
        sp_frame_column(frame, column)[frame->rows] = column < width ? row[column] : NAN;
    frame->rows++;
}

void sp_record_free(sp_record *record)
{
    for (int kind = 0; kind < SP_FRAME_COUNT; kind++) {
        free(record->frames[kind].data);
        record->frames[kind] = (sp_frame){0};
    }
}
