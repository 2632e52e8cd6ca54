/* A campaign file, read and checked: the points of its sweep and the studies made at each. */
#ifndef SP_CAMPAIGN_CAMPAIGN_H
#define SP_CAMPAIGN_CAMPAIGN_H

#include "study/study.h"

typedef struct {
    sp_params params;    /* only the user's keys are given; not resolved */
    const char *variant; /* owned by the campaign; NULL without variants */
} sp_sweep_point;

typedef struct {
    char *name;      /* the file's stem unless it names itself */
    char *text;      /* the file as UTF-8, then the tables that it names */
    sp_shelf *texts; /* the formulas and tables of its points */
    size_t override_count;
    char **overrides; /* each --set KEY=VALUE */
    int edition;      /* of the defaults, for the points that name none */
    size_t sweep_size;
    sp_sweep_point *sweep;
    size_t variant_count;
    char **variants;
    sp_study study;
    size_t axis_count;
    sp_key axes[SP_KEY_CAPACITY]; /* the first changes slowest, and the variant fastest */
    sp_study_cost cost;           /* of all points */
    size_t note_count;
    char **notes; /* what the reader has to warn of */
} sp_campaign;

/* Every point has been checked to resolve and to plan. `source` names the text in messages, and
 * tables are looked for beside it. On failure the campaign is left empty. */
sp_status sp_campaign_parse(const char *bytes, size_t size, const char *source,
                            const char *const *overrides, size_t override_count,
                            sp_campaign *campaign, sp_error *error);
/* The same, for a campaign that may have begun with an earlier edition of the defaults. */
sp_status sp_campaign_parse_edition(const char *bytes, size_t size, const char *source,
                                    const char *const *overrides, size_t override_count,
                                    int edition, sp_campaign *campaign, sp_error *error);
sp_status sp_campaign_read(const char *path, const char *const *overrides, size_t override_count,
                           int edition, sp_campaign *campaign, sp_error *error);

/* How a campaign is read. */
typedef struct {
    int edition;
    bool starts_runs; /* and refuses one that cannot start, which would otherwise fail alone */
    /* Unless NULL, it is called before each of the `total` points of a task that may take long. */
    void (*progress)(void *context, const char *task, size_t done, size_t total);
    void *context;
} sp_reading;

sp_status sp_campaign_read_as(const char *path, const char *const *overrides, size_t override_count,
                              const sp_reading *reading, sp_campaign *campaign, sp_error *error);
void sp_campaign_free(sp_campaign *campaign);

/* Keys without effect and unsafe settings, each said once. */
void sp_campaign_warn(const sp_campaign *campaign, const sp_warnings *warnings);

#endif
