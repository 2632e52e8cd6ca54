/* A campaign's results: from its results file, or from its work folder while it is unfinished.
 * Needs no MPI, takes no lock and writes nothing. */
#ifndef SP_RESULTS_READER_H
#define SP_RESULTS_READER_H

#include "results/catalog.h"

typedef struct sp_reader sp_reader;

/* `path` is the results file, which need not exist yet. A path with no campaign is SP_BAD_INPUT
 * and a damaged file SP_DAMAGED. `warnings` must outlive the reader. */
sp_status sp_reader_open(const char *path, const sp_warnings *warnings, sp_reader **reader,
                         sp_error *error);
void sp_reader_close(sp_reader *reader);

const char *sp_reader_name(const sp_reader *reader);
/* False while runs are missing. Tables then show the finished runs and what they prove. */
bool sp_reader_complete(const sp_reader *reader);

/* Whether a run or a study failed. While unfinished, only runs count. */
bool sp_reader_failed(const sp_reader *reader);

/* The caller frees the table. That of a study which the campaign lacks has no rows. */
sp_status sp_reader_table(sp_reader *reader, sp_table_kind kind, sp_table *table, sp_error *error);

/* `run` is from the column "run", which counts from 0. An unfinished run gives the rows of its
 * checkpoint, whose time is `reached`; that is NaN for a finished one. A run that does not exist or
 * has saved nothing is SP_BAD_INPUT. The caller frees the record. */
sp_status sp_reader_record(sp_reader *reader, size_t run, sp_record *record, double *reached,
                           sp_error *error);

/* The catalog of an unfinished campaign; NULL when it reads the results file. */
const sp_catalog *sp_reader_catalog(const sp_reader *reader);

#endif
