/* An agenda's campaigns as they were given, kept in the results file and in the work folder. */
#ifndef SP_RESULTS_MANIFEST_H
#define SP_RESULTS_MANIFEST_H

#include "disk/h5.h"
#include "results/agenda.h"
#include "work/folder.h"

typedef struct {
    sp_table text, overrides; /* each has the column "text" */
} sp_stored_campaign;

/* `sp_manifest manifest = {0}` is empty and safe to free. */
typedef struct {
    char *name;
    int edition;    /* of the defaults */
    int generation; /* 0 in files of the first release */
    size_t count;
    sp_stored_campaign *campaigns;
} sp_manifest;

void sp_manifest_write(sp_h5 *file, const sp_agenda *agenda);
void sp_manifest_read(sp_h5 *file, sp_manifest *manifest);
void sp_manifest_free(sp_manifest *manifest);

/* `source` stands for the campaign file's path, whose stem names a campaign that has no name. */
sp_status sp_manifest_parse(const sp_manifest *manifest, size_t index, const char *source,
                            sp_campaign *campaign, sp_error *error);
/* Adds all its campaigns to an empty agenda, which the caller frees even after an error. */
sp_status sp_manifest_restore(const sp_manifest *manifest, sp_agenda *agenda, sp_error *error);

/* Whether it has a campaign with the same edition, text and overrides. */
bool sp_manifest_holds(const sp_manifest *manifest, const sp_campaign *campaign);
/* Whether that is its only campaign, and has the same name too. */
bool sp_manifest_equals(const sp_manifest *manifest, const sp_campaign *campaign);
bool sp_manifests_equal(const sp_manifest *a, const sp_manifest *b);

/* The work folder's manifest says what was last begun. */
sp_status sp_manifest_save(const sp_folder *folder, const sp_agenda *agenda, sp_error *error);
sp_status sp_manifest_load(const sp_folder *folder, sp_manifest *manifest, sp_error *error);
bool sp_manifest_exists(const sp_folder *folder);
void sp_manifest_remove(const sp_folder *folder);

#endif
