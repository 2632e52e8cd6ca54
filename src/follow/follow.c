#include "follow/follow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "follow/bundle.h"

/* The first three solutions differ by this share of the amplitude, far more than two grids'
 * thresholds do. */
static const double first_spread = 1e-3;
/* They advance until 2m/R differs by the first of these, and a search narrows that to the second.
 * Errors go as the square of the first, and round-off as the inverse of the second. */
static const double widest_gap = 3e-4, narrowest_gap = 1e-6;
/* The next three reach this share beyond the search's bracket, whose end may all but touch it. */
static const double margin = 0.1;

/* A trial collapses once 2m/R passes this, which no echo reaches. It disperses once the curvature
 * at the origin has had no new peak for so many of that peak's time scales; an echo takes about
 * four.
 */
static const double collapsing_compactness = 0.72, quiet_time_scales = 8;
/* It has failed at this zigzag of the metric, and stalled after this many segments. */
static const double most_noise = 0.03;
enum { MOST_SEGMENTS = 20000 };

/* Each level halves the central cells, and a period of the scalar takes five. */
enum { MOST_ZOOM = 200 };

/* Doubles, so that it is saved as an array. */
typedef struct {
    double low, high; /* the search's bracket on the bundle's curve */
    double gap;       /* of the bundle */
    double log_scale; /* of its curve's length, against the first one's */
} search;

struct sp_follower {
    sp_params params;
    sp_strand strands[SP_STRANDS];
    sp_bundle bundle;
    search search;
};

void sp_follower_destroy(sp_follower *follower)
{
    if (!follower)
        return;
    for (int i = 0; i < SP_STRANDS; i++)
        sp_engine_free(&follower->strands[i].engine);
    free(follower->bundle.fields);
    free(follower);
}

static sp_status begin_search(sp_follower *self, sp_error *error)
{
    self->search = (search){0, 1, sp_strands_gap(self->strands), self->search.log_scale};
    return sp_bundle_store(&self->bundle, self->strands, error);
}

static sp_status load_initial_data(sp_follower *self, sp_error *error)
{
    for (int i = 0; i < SP_STRANDS; i++) {
        sp_engine *engine = &self->strands[i].engine;
        sp_params data = self->params;
        data.amplitude *= 1 + (i - 1) * first_spread;
        sp_pulse *pulse = NULL;
        SP_TRY(sp_pulse_create(&data, engine->background, 0, &pulse, error));
        const sp_status status = sp_engine_load_pulse(engine, &engine->setting, pulse, error);
        sp_pulse_destroy(pulse);
        SP_TRY(status);
    }
    return begin_search(self, error);
}

/* The names are part of the file format. */
typedef struct {
    const char *name;
    void *values;
    size_t length;
} saved_array;

enum { SAVED_ARRAYS = 7 };

static void list_saved(sp_follower *self, double *zoom_level, saved_array list[SAVED_ARRAYS])
{
    sp_bundle *bundle = &self->bundle;
    const saved_array arrays[SAVED_ARRAYS] = {
        {"follow_fields", bundle->fields, SP_STRANDS * bundle->length},
        {"follow_turns", bundle->turns, (size_t)SP_STRANDS * SP_TURNS_LENGTH},
        {"follow_search", &self->search, sizeof(search) / sizeof(double)},
        {"follow_zoom_level", zoom_level, 1},
        {"follow_t", &bundle->state.t, 1},
        {"follow_speed", &bundle->state.speed, 1},
        {"follow_speed_rise", &bundle->state.speed_rise, 1}};
    memcpy(list, arrays, sizeof arrays);
}

sp_status sp_follower_save(const sp_follower *follower, sp_arrays *state, sp_error *error)
{
    sp_follower copy = *follower;
    double zoom_level = follower->bundle.zoom_level;
    saved_array list[SAVED_ARRAYS];
    list_saved(&copy, &zoom_level, list);
    for (int i = 0; i < SAVED_ARRAYS; i++) {
        double *values = sp_arrays_add(state, list[i].name, list[i].length);
        if (!values)
            return sp_out_of_memory(error);
        memcpy(values, list[i].values, list[i].length * sizeof *values);
    }
    return SP_OK;
}

static sp_status restore(sp_follower *self, const sp_arrays *state, sp_error *error)
{
    sp_bundle *bundle = &self->bundle;
    const sp_array *fields = sp_arrays_find(state, "follow_fields");
    bundle->length = fields ? fields->length / SP_STRANDS : 0;
    free(bundle->fields);
    bundle->fields = calloc(SP_STRANDS * bundle->length + 1, sizeof(double));
    if (!bundle->fields)
        return sp_out_of_memory(error);
    double zoom_level = 0;
    saved_array list[SAVED_ARRAYS];
    list_saved(self, &zoom_level, list);
    for (int i = 0; i < SAVED_ARRAYS; i++) {
        const sp_array *array = sp_arrays_find(state, list[i].name);
        if (!array || array->length != list[i].length)
            return sp_fail(error, SP_IO_ERROR, "the saved state lacks '%s'", list[i].name);
        memcpy(list[i].values, array->values, array->length * sizeof(double));
    }
    bundle->zoom_level = (int)fmin(fmax(zoom_level, 0), MOST_ZOOM);
    return SP_OK;
}

sp_status sp_follower_create(const sp_params *resolved, const sp_background *background,
                             const sp_arrays *state, sp_follower **follower, sp_error *error)
{
    sp_follower *self = calloc(1, sizeof *self);
    if (!self)
        return sp_out_of_memory(error);
    self->params = *resolved;
    self->params.zoom = MOST_ZOOM;
    for (int i = 0; i < SP_STRANDS; i++) {
        self->strands[i].engine = (sp_engine){&self->params, background, .threads = 1,
                                              .points_a_thread = SP_EXPLICIT_POINTS_A_THREAD};
        sp_engine_rewind(&self->strands[i].engine);
    }
    sp_status status = load_initial_data(self, error);
    if (status == SP_OK && state)
        status = restore(self, state, error);
    if (status == SP_OK)
        *follower = self;
    else
        sp_follower_destroy(self);
    return status;
}

typedef enum { UNDECIDED, DISPERSES, COLLAPSES, FAILS } fate;

static fate fate_of(const sp_strand *strand, int segments)
{
    const sp_slice *slice = &strand->engine.slice;
    const sp_turns *turns = &strand->turns;
    if (slice->broken_point >= 0 || slice->noise > most_noise || segments > MOST_SEGMENTS)
        return FAILS;
    if (turns->count > 0 && slice->max_compactness > collapsing_compactness)
        return COLLAPSES;
    return turns->since_peak * sqrt(turns->peak_curvature) > quiet_time_scales ? DISPERSES
                                                                               : UNDECIDED;
}

static sp_status lose(const sp_strand *strand, const char *how, sp_error *error)
{
    return sp_fail(error, SP_NO_SOLUTION, "%s after %.0f turns of the central field", how,
                   strand->turns.count);
}

static sp_status run_trial(sp_follower *self, double *work, sp_error *error)
{
    sp_strand *trial = self->strands;
    const double place = (self->search.low + self->search.high) / 2;
    SP_TRY(sp_bundle_load(&self->bundle, place, trial, error));
    fate end = UNDECIDED;
    for (int segments = 0; (end = fate_of(trial, segments)) == UNDECIDED; segments++)
        SP_TRY(sp_strands_advance(trial, 1, work, error));
    if (end == FAILS)
        return lose(trial, "the gauge broke down", error);
    *(end == COLLAPSES ? &self->search.high : &self->search.low) = place;
    return SP_OK;
}

/* Every interval so far is now known better, but its slope is best from the first search after it.
 */
static sp_status record_turns(const sp_follower *self, sp_record *record, sp_error *error)
{
    const double place = (self->search.low + self->search.high) / 2;
    const sp_frame *frame = &record->frames[SP_FRAME_TURNS];
    const sp_turns *turns = &self->strands[1].turns;
    for (int i = (int)frame->rows; i < (int)turns->count; i++) {
        SP_TRY(sp_record_make_room(record, SP_FRAME_TURNS, 1, error));
        const double row[SP_TURN_COLUMN_COUNT] = {
            [SP_TURN_interval] = turns->intervals[i],
            [SP_TURN_growth] =
                log(fabs(sp_bundle_slope(&self->bundle, place, i))) - self->search.log_scale};
        sp_record_append(record, SP_FRAME_TURNS, row);
    }
    for (size_t i = 0; i < frame->rows; i++)
        sp_frame_column(frame, SP_TURN_interval)[i] = turns->intervals[i];
    return SP_OK;
}

static bool have_same_turns(const sp_strand strands[SP_STRANDS])
{
    return strands[0].turns.count == strands[1].turns.count &&
           strands[1].turns.count == strands[2].turns.count;
}

static sp_status advance(sp_follower *self, sp_record *record, double *work, sp_error *error)
{
    sp_strand *strands = self->strands;
    const double width = (1 + 2 * margin) * (self->search.high - self->search.low);
    const double middle = (self->search.low + self->search.high) / 2;
    if (width < margin && (self->search.low == 0 || self->search.high == 1))
        return lose(strands, middle < 0.5 ? "every trial collapsed" : "every trial dispersed",
                    error);
    for (int i = 0; i < SP_STRANDS; i++)
        SP_TRY(sp_bundle_load(&self->bundle, middle + (i - 1) * width / 2, &strands[i], error));
    SP_TRY(record_turns(self, record, error));
    if (sp_follow_progress(record) >= 1)
        return SP_OK;
    self->search.log_scale += log(width);
    for (int segments = 0; sp_strands_gap(strands) < widest_gap || !have_same_turns(strands);
         segments++) {
        SP_TRY(sp_strands_advance(strands, SP_STRANDS, work, error));
        if (fate_of(strands, segments) != UNDECIDED)
            return lose(strands, "the threshold was lost", error);
    }
    return begin_search(self, error);
}

sp_status sp_follower_work(sp_follower *follower, sp_record *record, double *work, sp_error *error)
{
    const search *s = &follower->search;
    return (s->high - s->low) * s->gap > narrowest_gap ? run_trial(follower, work, error)
                                                       : advance(follower, record, work, error);
}

double sp_follow_progress(const sp_record *record)
{
    return (double)record->frames[SP_FRAME_TURNS].rows /
           (SP_TURNS_BEFORE_ECHOES + 2 * record->params.follow_echoes);
}
