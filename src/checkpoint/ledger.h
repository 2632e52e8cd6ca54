/* An index of the runs and checkpoints in a work folder. */
#ifndef SP_CHECKPOINT_LEDGER_H
#define SP_CHECKPOINT_LEDGER_H

#include "checkpoint/id_map.h"
#include "checkpoint/run_file.h"
#include "study/study.h"

typedef struct sp_saved {
    sp_run_header header;
    sp_saved_kind kind;
    sp_saved_name name;
    struct sp_saved *next_of_lineage;
} sp_saved;

/* Set the first fields and leave the rest zero. */
typedef struct {
    const sp_folder *folder;
    const sp_warnings *warnings;
    bool repairs;      /* the job holds the lock, so files may be renamed and set aside */
    bool drop_failed;  /* failed runs count as not yet run */
    bool checks_build; /* until the one warning that another build's file is used */

    bool scanned;  /* until then, each run is looked for on disk when it is asked for */
    bool lost_run; /* a run that was listed as finished has proved damaged */
    sp_id_map finished, lineages;
} sp_ledger;

/* Reads the header of every file. Damaged ones are named and left out. When repairing, one that
 * cannot be read is an error. */
sp_status sp_ledger_scan(sp_ledger *ledger, sp_error *error);
/* Forgets all entries; the ledger may be used again. */
void sp_ledger_clear(sp_ledger *ledger);

/* Notes a run that has just been saved. */
sp_status sp_ledger_add(sp_ledger *ledger, const sp_run_header *header, sp_error *error);

/* A finished run, or NULL. */
const sp_saved *sp_ledger_find(sp_ledger *ledger, const sp_run_id *id);
/* Reads a finished run. The caller frees the record. */
sp_status sp_ledger_load(sp_ledger *ledger, const sp_run_id *id, sp_record *record,
                         sp_error *error);
sp_results sp_ledger_results(sp_ledger *ledger);

/* Turns the error of a saved file that is not known to be damaged into one that ends the job. */
sp_status sp_saved_file_spare(sp_error *error);

/* The saved states from which a run could go on, the latest first. */
enum { SP_MAX_SOURCES = 3 };
typedef struct {
    int count;
    double time; /* of the first; 0 without one */
    sp_saved_name names[SP_MAX_SOURCES];
    sp_saved_kind kinds[SP_MAX_SOURCES];
} sp_sources;

sp_sources sp_ledger_sources(sp_ledger *ledger, const sp_params *run);

#endif
