#include "control/changes.h"

sp_status sp_changes_add(sp_record *record, double t, const sp_change *change, sp_error *error)
{
    SP_TRY(sp_record_make_room(record, SP_FRAME_CHANGES, 1, error));
    double row[SP_CHANGE_COLUMN_COUNT] = {[SP_CHANGE_t] = t,
                                          [SP_CHANGE_cause] = change->cause,
                                          [SP_CHANGE_measured] = change->measured,
                                          [SP_CHANGE_played] = change->played};
#define X(name, ...) row[SP_CHANGE_##name] = change->setting.name;
    SP_SETTINGS(X)
#undef X
    sp_record_append(record, SP_FRAME_CHANGES, row);
    return SP_OK;
}

sp_change sp_changes_at(const sp_frame *changes, size_t row)
{
    sp_change change = {.cause = (sp_cause)sp_frame_column(changes, SP_CHANGE_cause)[row],
                        .measured = sp_frame_column(changes, SP_CHANGE_measured)[row],
                        .played = sp_frame_column(changes, SP_CHANGE_played)[row] != 0};
#define X(name, meaning, type) \
    change.setting.name = (type)sp_frame_column(changes, SP_CHANGE_##name)[row];
    SP_SETTINGS(X)
#undef X
    return change;
}
