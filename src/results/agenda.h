/* What a results file is to hold: the points of one campaign, and of those that `run --add` has
 * added to it. */
#ifndef SP_RESULTS_AGENDA_H
#define SP_RESULTS_AGENDA_H

#include "campaign/campaign.h"
#include "checkpoint/id_map.h"

typedef struct {
    const sp_params *params; /* only the user's keys are given; not resolved */
    const sp_study *study;
    const char *variant; /* may be NULL */
    bool is_asked;       /* by the campaign that was added last */
} sp_agenda_point;

typedef struct sp_agenda_entry sp_agenda_entry;
struct sp_agenda_entry {
    const sp_campaign *campaign;
    sp_campaign *owned; /* the same, or NULL */
    sp_agenda_entry *next;
};

/* `sp_agenda agenda = {0}` is empty and safe to free. */
typedef struct {
    sp_agenda_entry *first, *last; /* the first campaign gives the name and the edition */
    int generation;                /* of the results file: one more than that which it replaces */
    size_t point_count;
    sp_agenda_point *points;
    bool has_variants, has_study, has_search;
    double runs, output_bytes; /* as forecast */

    sp_id_map numbers; /* of the first `indexed` points, each plus one */
    size_t indexed;
} sp_agenda;

/* Adds the points that no earlier campaign has. The campaign must outlive the agenda. */
sp_status sp_agenda_add(sp_agenda *agenda, const sp_campaign *campaign, sp_error *error);
/* The same, but the agenda takes the campaign over, even after an error. */
sp_status sp_agenda_take(sp_agenda *agenda, sp_campaign *campaign, sp_error *error);
void sp_agenda_free(sp_agenda *agenda);

bool sp_study_is_present(const sp_study *study);

#endif
