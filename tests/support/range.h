/* Random pulses over the range that the defaults promise to follow to the end. */
#ifndef SP_TESTS_RANGE_H
#define SP_TESTS_RANGE_H

#include <stdint.h>

#include "simulation/simulation.h"

typedef struct {
    char text[256];
} settings;

typedef enum { REAL_SCALAR, CHARGED_SCALAR, YANG_MILLS, MULTIPOLE } matter_kind;

/* In flat space or on a hole, with an initial mass of at most 10. */
settings random_pulse(uint64_t *seed, matter_kind kind, bool on_hole);

/* Runs it on default settings. Returns NULL if it reaches t_final with its mass balanced to 1e-3,
 * and a horizon that neither loses more than that nor outweighs the slice. Otherwise, the fault. */
const char *fault_of_run(const char *pulse);
/* The same of a run that has ended. */
const char *fault_of(const sp_simulation *run);

/* SEED from the environment, or else one that changes each day. It is printed. */
uint64_t fresh_seed(void);

#endif
