/* Compares the runs of one point at several resolutions. */
#ifndef SP_STUDY_CONVERGENCE_CONVERGENCE_H
#define SP_STUDY_CONVERGENCE_CONVERGENCE_H

#include "study/common/richardson.h"

/* Gives a resolved run at one of the study's resolutions what it needs to be compared with the
 * others. */
sp_status sp_convergence_prepare(const sp_study *study, sp_params *run, sp_error *error);

/* `records` are healthy runs, the coarsest first. `note` goes on each quantity's finest row. */
sp_status sp_convergence_analyse(const sp_record *records, int count, const sp_note *note,
                                 sp_findings *findings, sp_error *error);

/* Without its values. */
sp_sequence sp_sequence_of_runs(const sp_record *records, int count, const char *name);

/* What sets a quantity's round-off. */
typedef enum {
    SP_SCALE_MATTER,    /* its own size */
    SP_SCALE_GEOMETRY,  /* the background, of order one */
    SP_SCALE_CONSTRAINT /* two derivatives of the background */
} sp_scale;

void sp_set_round_off(const sp_record *records, sp_scale kind, sp_sequence *sequence);

/* A column of the series or the snapshots, with every resolution interpolated to the same times and
 * radii. What is measured at scri in every gauge alike is compared at equal Bondi times. Samples of
 * one time are adjacent. */
typedef struct {
    sp_sequence sequence;
    const char *clock; /* the column that `t` is of */
    double *t, *r;     /* `r` is NULL for a series */
    double *code_t;    /* NULL unless `t` is the Bondi time */
    double *storage;
} sp_comparison;

/* The caller has set the sequence's order and count, and frees `storage`. */
sp_status sp_compare_series(const sp_record *records, int column, sp_comparison *comparison,
                            sp_error *error);
sp_status sp_compare_profiles(const sp_record *records, int column, double outer_radius,
                              sp_comparison *comparison, sp_error *error);

#endif
