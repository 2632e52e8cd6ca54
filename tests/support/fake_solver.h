/* Plays a study against a formula instead of the simulation. */
#ifndef SP_TESTS_FAKE_SOLVER_H
#define SP_TESTS_FAKE_SOLVER_H

#include "study/study.h"

typedef struct {
    sp_run_id id;
    sp_summary summary;
} fake_run;

typedef struct {
    /* Fills in an empty record. Frames are needed only if `frames` is set. */
    void (*solve)(const sp_params *run, const void *model, bool frames, sp_record *record);
    const void *model;
    sp_study study;
    sp_params point;

    size_t finished_count;
    fake_run *finished;
    int rounds; /* of one run for each worker */
    sp_plan plan;
    sp_findings findings;
} fake_campaign;

/* Runs the study to its end, or for `rounds` rounds more, and analyses it. */
void fake_campaign_run(fake_campaign *campaign, int workers);
void fake_campaign_advance(fake_campaign *campaign, int workers, int rounds);
void fake_campaign_free(fake_campaign *campaign);

/* Appends a row of NaN to a frame; `fake_set` then fills a column of it. */
void fake_add_row(sp_record *record, sp_frame_kind kind);
void fake_set(sp_record *record, sp_frame_kind kind, int column, double value);

double cell_number(const sp_table *table, size_t row, const char *column);
/* "" for an empty cell. */
const char *cell_text(const sp_table *table, size_t row, const char *column);
/* The last row with this text in a column. */
size_t last_row(const sp_table *table, const char *column, const char *text);
const sp_array *curve(const fake_campaign *campaign, const char *name);

#endif
