/* The parameters of one run. keys.def declares each key once. */
#ifndef SP_PARAMS_PARAMS_H
#define SP_PARAMS_PARAMS_H

#include <stdint.h>

#include "base/shelf.h"
#include "numerics/round_numbers.h"
#include "params/constants.h"
#include "physics/model.h"
#include "profile/scales.h"

/* Each choice's enumerators, and its names in the same order. */
enum { SP_TUNING_GENERAL, SP_TUNING_THRESHOLD, SP_TUNING_TAIL };
#define SP_TUNINGS "general", "threshold", "tail",
enum { SP_DIRECTION_SYMMETRIC, SP_DIRECTION_INGOING, SP_DIRECTION_OUTGOING };
#define SP_DIRECTIONS "symmetric", "ingoing", "outgoing",
enum { SP_RADIUS_BACKGROUND, SP_RADIUS_AREAL };
#define SP_RADII "background", "areal",
enum { SP_FORMULATION_GBSSN, SP_FORMULATION_Z4C, SP_FORMULATION_CCZ4 };
#define SP_FORMULATIONS "gbssn", "z4c", "ccz4",
enum { SP_ADVECTION_CENTERED, SP_ADVECTION_OFF_CENTERED };
#define SP_ADVECTIONS "centered", "off_centered",
enum { SP_GRID_STAGGERED, SP_GRID_NON_STAGGERED };
#define SP_GRIDS "staggered", "non_staggered",
enum { SP_LIMIT_CAUTIOUS, SP_LIMIT_SHARP };
#define SP_LIMITS "cautious", "sharp",
enum { SP_STOP_T_FINAL, SP_STOP_HORIZON, SP_STOP_OUTCOME, SP_STOP_SETTLED };
#define SP_STOPS "t_final", "horizon", "outcome", "settled",
enum { SP_INTEGRATOR_AUTO, SP_INTEGRATOR_EXPLICIT, SP_INTEGRATOR_IMPLICIT };
#define SP_INTEGRATORS "either", "explicit", "implicit",
enum { SP_CONTROLLER_FIRST, SP_CONTROLLER_SECOND };
#define SP_CONTROLLERS "first", "second",
enum { SP_SPACING_EVEN, SP_SPACING_ADAPTIVE };
#define SP_SPACINGS "even", "adaptive",
#define SP_SLICING_NAMES SP_SLICINGS(SP_GAUGE_NAME)
#define SP_SHIFT_NAMES SP_SHIFTS(SP_GAUGE_NAME)
#define SP_MATTER_NAME(model, unused) #model,
#define SP_MATTER_NAMES SP_NAMED_MATTER_MODELS(SP_MATTER_NAME, )
#define SP_BOOLEANS "false", "true",

/* The values of the key `defaults`. */
enum { SP_FIRST_EDITION = 1, SP_LATEST_EDITION = 3 };

enum { SP_LIST_CAPACITY = 16 };

typedef struct {
    int count;
    double values[SP_LIST_CAPACITY];
} sp_list;

typedef enum {
#define REAL(key, ...) SP_KEY_##key,
#define INTEGER REAL
#define CHOICE REAL
#define LIST REAL
#define TEXT REAL
#include "params/keys.def"
    SP_KEY_COUNT, /* the keys from here on are the user's constants */
    SP_KEY_CAPACITY = SP_KEY_COUNT + SP_MAX_CONSTANTS
} sp_key;

/* Plain data: `sp_params p = {0}` has no key given, and copies by assignment or as bytes.
 *
 * To stay small it holds only the digest of a formula or a table, which is all that a run's
 * identity needs. Computing or printing one needs its text from `texts`. Point that at your own
 * shelf when the parameters come from a file or from another rank. */
struct sp_params {
#define REAL(key, ...) double key;
#define INTEGER(key, ...) int key;
#define CHOICE(key, ...) int key;
#define LIST(key, ...) sp_list key;
#define TEXT(key, type, ...) type key;
#include "params/keys.def"
    double constant_values[SP_MAX_CONSTANTS];
    bool given[SP_KEY_CAPACITY];
    sp_shelf *texts;  /* not owned; may be NULL */
    sp_scales scales; /* of the initial data, once resolved */
    /* No key sets these two, but the controller's fast shift does; see physics/site.h. */
    double shift_slack, shift_drag_radius;
    bool evolves_last, has_collapsed; /* nor these, which tell sp_params_replaced of a run's past */
    double horizon_radius; /* compactified, of the background; found only for the default grid */
    bool fades;            /* some term of the potential does; see potential.h */
    double vacuum_mass;    /* of the field far out, before it fades */
    uint64_t measured;     /* tells the shape that `scales` are of */
};

/* How many points at each end an explicit stage finds from their neighbours; see mesh/ghosts.h. */
typedef struct {
    int first, last;
} sp_replaced;

/* That needs smooth fields. A puncture has none, and above order 4 the logarithms at scri count.
 * Without dissipation, it would speed up a growing mode of GBSSN at the origin. */
static inline sp_replaced sp_params_replaced(const sp_params *p)
{
    if (p->step_limit != SP_LIMIT_SHARP)
        return (sp_replaced){0};
    const bool smooth_scri = p->grid == SP_GRID_STAGGERED && p->order <= 4;
    return (sp_replaced){.first = p->mass == 0 && !p->has_collapsed && p->dissipation > 0,
                         .last = smooth_scri && !p->evolves_last ? 2 : 0};
}

/* Gives a key from code, unchecked until sp_params_resolve. */
#define SP_PARAMS_GIVE(params, key, value) \
    ((params)->key = (value), (params)->given[SP_KEY_##key] = true)

typedef enum {
    SP_TYPE_REAL,
    SP_TYPE_INTEGER,
    SP_TYPE_CHOICE,
    SP_TYPE_LIST,
    SP_TYPE_TEXT
} sp_key_type;

typedef struct {
    const char *name;
    sp_key_type type;
    size_t offset;
    double low, high;
    const char *const *choices; /* NULL-terminated */
    const char *default_text;
    const char *meaning;
} sp_key_info;

const sp_key_info *sp_key_describe(sp_key key);

/* Ignores case. The error names the nearest key. */
sp_status sp_key_find(const char *name, sp_key *key, sp_error *error);

/* The same for these parameters' keys, which include their constants. */
sp_status sp_params_find(const sp_params *params, const char *name, sp_key *key, sp_error *error);
const char *sp_params_key_name(const sp_params *params, sp_key key);

/* Whether a constant has the name of this key, which a later release added. */
bool sp_params_hides(const sp_params *params, sp_key key);

static inline sp_key sp_params_key_count(const sp_params *params)
{
    return SP_KEY_COUNT + params->constants.count;
}

/* Parses and checks one value. "auto" takes the key back to its default; a list is "[a, b]". */
sp_status sp_params_parse(sp_params *params, sp_key key, const char *text, sp_error *error);

/* For real and integer keys. Reading a choice gives its index, and `courant: auto` 0. */
sp_status sp_params_set_number(sp_params *params, sp_key key, double value, sp_error *error);
double sp_params_number(const sp_params *params, sp_key key);

/* Whether the key has the same value in both. */
bool sp_params_agree(const sp_params *a, const sp_params *b, sp_key key);

/* The value as text that sp_params_parse reads back exactly. */
enum { SP_VALUE_TEXT_SIZE = 1024 };
void sp_params_format(const sp_params *params, sp_key key, char text[SP_VALUE_TEXT_SIZE]);

/* A formula, a file's name, or for profile_digest the table. Empty if the key has no value; NULL if
 * its text is not on the shelf. */
const char *sp_params_text(const sp_params *params, sp_key key);

/* Gives profile_digest the digest of the table that profile_file names, which is on the shelf. */
sp_status sp_params_give_table(sp_params *params, sp_digest table, sp_error *error);

static inline bool sp_params_has_own_profile(const sp_params *params)
{
    return sp_digest_is_set(params->profile) || sp_digest_is_set(params->profile_digest) ||
           sp_digest_is_set(params->profile_imag);
}

static inline bool sp_params_has_own_velocity(const sp_params *params)
{
    return sp_digest_is_set(params->velocity) || sp_digest_is_set(params->velocity_imag);
}

static inline bool sp_params_has_complex_data(const sp_params *params)
{
    return sp_digest_is_set(params->profile_imag) || sp_digest_is_set(params->velocity_imag);
}

static inline bool sp_params_has_matter(const sp_params *params)
{
    return params->amplitude != 0 || params->star > 0;
}

static inline bool sp_params_has_potential(const sp_params *params)
{
    return sp_digest_is_set(params->potential) || params->field_mass > 0;
}

static inline bool sp_params_is_test_field(const sp_params *params)
{
    return params->test_field || params->multipole > 0;
}

static inline bool sp_params_has_own_data(const sp_params *params)
{
    return sp_params_has_own_profile(params) || sp_params_has_own_velocity(params) ||
           sp_digest_is_set(params->lapse_profile);
}

/* Fills each key that was not given with the default that suits the others, and refuses
 * combinations that cannot run. `given` is kept, so resolving again after a change is right. */
sp_status sp_params_resolve(sp_params *params, sp_error *error);

/* The length of a plain run, in units of 1 / k. */
#define SP_USUAL_CROSSINGS 6.0

/* In units of 1 / k. It resolves the burst of a pulse that the default grid does. */
#define SP_USUAL_ROW_INTERVAL 0.01

static inline double sp_usual_row_interval(const sp_params *p)
{
    return sp_round_down_125(SP_USUAL_ROW_INTERVAL / sp_crossing_rate(p->k_cmc));
}

/* The harmonic gauges with a background metric, which bring their own shift. */
static inline bool sp_params_has_background_gauge(const sp_params *params)
{
    return sp_slicings[params->slicing].brings_shift;
}

/* Those gauges ignore the key `shift`. */
static inline int sp_params_shift_in_use(const sp_params *params)
{
    return sp_params_has_background_gauge(params) ? SP_SHIFT_HARMONIC : params->shift;
}

/* The system of equations that the keys pick, as yet without its potential; see potential.h. */
sp_model sp_model_from(const sp_params *resolved);

/* Whether the gauge holds the lapse and the shift at their background values on scri. */
static inline bool sp_params_pins_scri(const sp_params *params)
{
    return !sp_params_has_background_gauge(params) &&
           (!sp_shifts[params->shift].moves || params->xi_shift > 0);
}

/* Whether a key can change the results of this resolved run. */
bool sp_params_uses(const sp_params *resolved, sp_key key);

/* A run is a pure function of its resolved parameters, so their hash is its identity. Runs of
 * one lineage differ only in t_final, and the longer continues the shorter. A run with a pilot
 * continues no other. */
typedef struct {
    char hex[33];
} sp_run_id;

sp_run_id sp_params_identity(const sp_params *resolved);
sp_run_id sp_params_lineage(const sp_params *resolved);

/* What a stored run's keys are read into: one that does not name its edition is of the first. */
sp_params sp_params_before_reading(void);

/* One "key: value" line a key. The caller frees the text; NULL when out of memory. */
char *sp_params_to_text(const sp_params *resolved);
/* Reads that text back and resolves it; a key that it lacks takes its edition's default. Formulas
 * are left as digests. */
sp_status sp_params_from_text(const char *text, sp_params *resolved, sp_error *error);

/* Gives the keys of "key=value key=value". */
sp_status sp_params_set_all(sp_params *params, const char *settings, sp_error *error);

static inline size_t sp_observer_count(const sp_params *params)
{
    return (size_t)params->observers.count + (size_t)params->observer_radii.count;
}

#endif
