/* The runs that a campaign asks for, numbered, and the tables that describe them. */
#ifndef SP_RESULTS_CATALOG_H
#define SP_RESULTS_CATALOG_H

#include "checkpoint/ledger.h"
#include "results/agenda.h"
#include "results/tables.h"

typedef struct {
    size_t point;
    const char *role;
    sp_run_id id;
    const sp_saved *saved; /* NULL until it has finished */
    double t_final;
    double saved_time; /* from which it would go on */
} sp_catalog_run;

/* `sp_catalog catalog = {0}` is empty and safe to free. */
typedef struct {
    const sp_agenda *agenda;
    size_t count, capacity;
    sp_catalog_run *runs;
    size_t *first_run;             /* of each point */
    bool differs[SP_KEY_CAPACITY]; /* between runs */
    bool varies[SP_KEY_CAPACITY];  /* and is given too, so that the table of runs shows it */
    sp_table points;
    bool complete;
    bool failed;       /* a run has; once findings are added, a study */
    bool asked_failed; /* the same, among the points that are asked for */

    sp_table findings[SP_TABLE_COUNT]; /* only those of the studies are used */
    sp_table curves;
    size_t curve_length; /* of all curves together */
} sp_catalog;

/* The agenda and the ledger must outlive the catalog. */
sp_status sp_catalog_build(const sp_agenda *agenda, sp_ledger *ledger, sp_catalog *catalog,
                           sp_error *error);
void sp_catalog_free(sp_catalog *catalog);

/* Whether there is a study of the point, or an event of its runs. */
bool sp_catalog_has_findings(const sp_catalog *catalog, size_t point);
/* Call it for each such point in turn. */
void sp_catalog_add_findings(sp_catalog *catalog, size_t point, const sp_findings *findings);

/* The caller frees the table. A study's has the column "point" on request. */
sp_status sp_catalog_table(const sp_catalog *catalog, sp_table_kind kind, bool with_point,
                           sp_table *table, sp_error *error);

/* The table of parameters in far less memory: its first row, and the columns that differ. The
 * caller frees both. */
sp_status sp_catalog_parameters(const sp_catalog *catalog, sp_table *usual, sp_table *differing,
                                sp_error *error);

/* The saved parameters of a run, with its formulas and tables at hand. */
sp_params sp_catalog_params(const sp_catalog *catalog, size_t number, const sp_params *saved);

#endif
