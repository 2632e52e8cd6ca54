/* The evolved fields: those of the metric and the gauge, followed by those of one matter model.
 * Every model begins with phi and pi, and may have further fields.
 *
 * A row of a table of fields is FIELD(name, meaning, index, parity, advection, order).
 *   name       names its column in the snapshots, and its array in a checkpoint
 *   parity     the sign that it takes under r -> -r
 *   advection  du/dt = rate + advection beta du/dr, where the equations give the rate
 *   order      SP_SECOND_ORDER if the equations use its second derivative in r
 *
 * A model's first field is the one that observers record. A matter field of second order is a
 * wave, and the next row is its derivative in time. */
#ifndef SP_PHYSICS_FIELDS_H
#define SP_PHYSICS_FIELDS_H

#include <stdbool.h>

#include "physics/matter/models.h"

/* clang-format off */
#define SP_METRIC_FIELDS(FIELD) \
    FIELD(chi, "spatial conformal factor", SP_CHI, SP_EVEN, 1, SP_SECOND_ORDER) \
    FIELD(gamma_rr, "conformal radial metric", SP_GAMMA, SP_EVEN, 1, SP_SECOND_ORDER) \
    FIELD(a_rr, "conformal trace-free extrinsic curvature", SP_A, SP_EVEN, 1, SP_FIRST_ORDER) \
    FIELD(delta_k, "physical mean curvature less k_cmc", SP_DELTA_K, SP_EVEN, 1, SP_FIRST_ORDER) \
    FIELD(lambda, "conformal connection", SP_LAMBDA, SP_ODD, 1, SP_FIRST_ORDER) \
    FIELD(theta, "physical Z4 scalar", SP_THETA, SP_EVEN, 1, SP_FIRST_ORDER) \
    FIELD(alpha, "rescaled lapse", SP_ALPHA, SP_EVEN, 1, SP_SECOND_ORDER) \
    FIELD(beta, "radial shift", SP_BETA, SP_ODD, 1, SP_SECOND_ORDER) \
    FIELD(b, "auxiliary field of the Gamma-driver", SP_B, SP_ODD, 1, SP_FIRST_ORDER)

#define SP_WAVE_FIELDS(FIELD) \
    FIELD(phi, "rescaled scalar field", SP_PHI, SP_EVEN, 0, SP_SECOND_ORDER) \
    FIELD(pi, "time derivative of phi", SP_PI, SP_EVEN, 2, SP_FIRST_ORDER)

#define SP_FIELDS_OF_MODEL(model, FIELD) SP_FIELDS_OF_##model(FIELD)
#define SP_EVERY_FURTHER_FIELD(FIELD) SP_MATTER_MODELS(SP_FIELDS_OF_MODEL, FIELD)

#define SP_FIELD_INDEX(name, meaning, index, ...) index,
enum { SP_METRIC_FIELDS(SP_FIELD_INDEX) SP_WAVE_FIELDS(SP_FIELD_INDEX) SP_FIRST_FURTHER_FIELD };
enum { SP_FIRST_MATTER_FIELD = SP_PHI };

/* Every model numbers its further fields from SP_FIRST_FURTHER_FIELD. */
enum { SP_MOST_FIELDS = 16 };
#define SP_NUMBER_FIELDS(model, FIELD) \
    enum { SP_BEFORE_##model = SP_FIRST_FURTHER_FIELD - 1, SP_FIELDS_OF_##model(FIELD) SP_FIELD_COUNT_##model }; \
    _Static_assert((int)SP_FIELD_COUNT_##model <= (int)SP_MOST_FIELDS, "raise SP_MOST_FIELDS");
SP_MATTER_MODELS(SP_NUMBER_FIELDS, SP_FIELD_INDEX)

#define SP_MATTER_INDEX(model, unused) SP_MATTER_##model,
enum { SP_MATTER_MODELS(SP_MATTER_INDEX, ) SP_MATTER_COUNT };
/* clang-format on */

typedef int sp_field;

/* The third is for a field that is odd at a regular origin, but has a value on a trumpet's throat.
 */
enum { SP_ODD = -1, SP_EVEN = 1, SP_ODD_IF_REGULAR = 0 };
enum { SP_FIRST_ORDER = 1, SP_SECOND_ORDER = 2 };

typedef struct {
    const char *name;
    int parity, advection, order;
} sp_field_info;

typedef struct {
    bool weightless;  /* it is always a test field */
    bool scalar;      /* it may have a potential */
    bool charged;     /* the model is complex, and its stress gives a charge */
    int origin_power; /* phi and pi vanish like this power of r at a regular origin */
} sp_matter_traits;

typedef struct {
    sp_matter_traits traits;
    int count;
    sp_field_info fields[SP_MOST_FIELDS];
} sp_field_table;

/* In the header, so that a kernel compiled for one model reads it at compile time. */
#define SP_FIELD_INFO(name, meaning, index, ...) {#name, __VA_ARGS__},
#define SP_FIELD_TABLE(model, FIELD) \
    {{SP_TRAITS_OF_##model},         \
     SP_FIELD_COUNT_##model,         \
     {SP_METRIC_FIELDS(FIELD) SP_WAVE_FIELDS(FIELD) SP_FIELDS_OF_##model(FIELD)}},
static const sp_field_table sp_field_tables[SP_MATTER_COUNT] = {
    SP_MATTER_MODELS(SP_FIELD_TABLE, SP_FIELD_INFO)};

#endif
