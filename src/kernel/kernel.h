/* The vector loops, built once for each instruction set.
 *
 * A block of n points is cut into `lanes` runs of `rows` points. Row j holds point j of every run,
 * field after field, so a stencil reads whole aligned vectors at fixed offsets. */
#ifndef SP_KERNEL_KERNEL_H
#define SP_KERNEL_KERNEL_H

#include <stddef.h>

#include "kernel/band.h"
#include "physics/model.h"

enum { SP_CACHE_LINE = 64 };

/* The rows of one block. */
typedef struct {
    const sp_model *model;
    int order;
    bool off_centered;
    int count;
    const double *tables; /* a row_tables for each row */
    const double *hats;   /* a harmonic_site for each row */
    const double *fields; /* with valid ghost rows */
} sp_rows;

/* One Runge-Kutta stage with k the time derivative of rows->fields:
 *   first:   sum = k,     next = start + advance k
 *   middle:  sum += 2 k,  next = start + advance k
 *   last:                 next = start + advance (sum + k)
 * `next` may be `start`, or trail rows->fields by a stencil's reach. B is written only if the
 * model evolves it. */
typedef struct {
    enum { SP_STAGE_FIRST, SP_STAGE_MIDDLE, SP_STAGE_LAST } kind;
    double advance;
    const double *start;
    double *sum, *next;
    /* Memory to bring into cache meanwhile, so many bytes with each row. */
    const char *upcoming;
    size_t upcoming_per_row;
} sp_stage;

/* What a survey finds at each point. */
typedef enum {
    SP_PROFILE_HAMILTONIAN,
    SP_PROFILE_MOMENTUM,
    SP_PROFILE_Z,
    SP_PROFILE_RADIUS, /* this and the next five are the members of `sphere` */
    SP_PROFILE_OUTGOING,
    SP_PROFILE_INGOING,
    SP_PROFILE_INFALL,
    SP_PROFILE_OUTFLOW,
    SP_PROFILE_INCOMING_FIELD,
    SP_PROFILE_DENSITY, /* the matter's physical energy density */
    SP_PROFILE_FIELD,   /* the largest modulus among the matter's waves */
    SP_PROFILE_BOX_OMEGA,
    SP_PROFILE_FREQUENCY, /* the highest that the discrete equations have here */
    SP_PROFILE_SHARPNESS, /* 1 / length^2 over which the metric or the field changes by order 1 */
    SP_PROFILE_NOISE,     /* relative amplitude of the metric's shortest wave; NaN for bad fields */
    SP_PROFILE_CHARGE, /* this and the next are the members of `stress`, for charged matter only */
    SP_PROFILE_GAUSS,
    SP_PROFILE_COUNT
} sp_profile;

typedef struct {
    const char *name;
    int lanes;
    void (*stage)(const sp_rows *rows, const sp_stage *stage);
    /* Writes profiles[profile * stride + point] for the block's points from `begin` to `end`. */
    void (*survey)(const sp_rows *rows, int begin, int end, double *profiles, size_t stride);
    /* Factorises a region of shift - J, given the shift's two parts. False if it is singular. */
    bool (*factor)(const sp_band *band, sp_band_region region, const double shift[2],
                   sp_band_source *source, const void *context);
    /* All the sweeps together replace b, which is ordered by point, with x. An imaginary part
     * follows the real one. */
    void (*solve)(const sp_band *band, sp_band_region region, sp_band_sweep sweep, double *x);
    /* Runs `rounds` rounds of independent multiply-adds and returns their flops: the peak. */
    double (*spin)(long rounds);
} sp_kernel;

/* The kernels that this processor runs, widest first; NULL past the last. */
const sp_kernel *sp_kernel_available(int index);

extern const sp_kernel sp_kernel_avx512, sp_kernel_avx2, sp_kernel_portable;

#endif
