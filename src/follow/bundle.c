#include "follow/bundle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "control/controller.h"
#include "control/resolution.h"
#include "engine/steps.h"
#include "mesh/transfer.h"

sp_status sp_bundle_store(sp_bundle *bundle, const sp_strand strands[SP_STRANDS], sp_error *error)
{
    const size_t length = sp_mesh_value_count(strands->engine.mesh);
    double *fields = realloc(bundle->fields, SP_STRANDS * length * sizeof *fields);
    if (!fields)
        return sp_out_of_memory(error);
    *bundle = (sp_bundle){strands->engine.setting.zoom_level, strands->engine.state, length,
                          .fields = fields};
    for (int i = 0; i < SP_STRANDS; i++) {
        sp_mesh_store(strands[i].engine.mesh, fields + i * length);
        bundle->turns[i] = strands[i].turns;
    }
    return SP_OK;
}

/* In differences from the middle, so that what the three share stays exact. */
static double on_parabola(double first, double middle, double last, double place)
{
    const double x = place - 0.5, before = first - middle, after = last - middle;
    return middle + x * ((after - before) + 2 * x * (after + before));
}

static void blend(const double *three, size_t length, double place, double *blended)
{
    for (size_t i = 0; i < length; i++)
        blended[i] = on_parabola(three[i], three[length + i], three[2 * length + i], place);
}

sp_status sp_bundle_load(const sp_bundle *bundle, double place, sp_strand *strand, sp_error *error)
{
    sp_engine *engine = &strand->engine;
    engine->setting.zoom_level = bundle->zoom_level;
    engine->state = bundle->state;
    SP_TRY(sp_engine_build_mesh(engine, error));
    if (sp_mesh_value_count(engine->mesh) != bundle->length)
        return sp_fail(error, SP_IO_ERROR, "the saved fields do not fit their parameters");
    double *fields = malloc(bundle->length * sizeof *fields);
    if (!fields)
        return sp_out_of_memory(error);
    blend(bundle->fields, bundle->length, place, fields);
    sp_mesh_load(engine->mesh, fields);
    free(fields);
    sp_engine_measure(engine);

    double turns[SP_STRANDS * SP_TURNS_LENGTH], blended[SP_TURNS_LENGTH];
    memcpy(turns, bundle->turns, sizeof turns);
    blend(turns, SP_TURNS_LENGTH, place, blended);
    memcpy(&strand->turns, blended, sizeof blended);
    return SP_OK;
}

double sp_bundle_slope(const sp_bundle *bundle, double place, int interval)
{
    const double first = bundle->turns[0].intervals[interval];
    const double middle = bundle->turns[1].intervals[interval];
    const double last = bundle->turns[2].intervals[interval];
    const double slope = (last - first) + 4 * (place - 0.5) * ((last - middle) + (first - middle));
    return slope / on_parabola(first, middle, last, place);
}

static void hear_of_step(void *context, const sp_step_samples *samples, bool ends_step)
{
    (void)ends_step;
    sp_strand *strand = context;
    sp_turns_add(&strand->turns, samples->times[0], samples->ends, &strand->engine.mesh->model);
}

sp_status sp_strands_advance(sp_strand *strands, int count, double *work, sp_error *error)
{
    sp_engine *leader = &strands->engine;
    const sp_watch no_hole = {0};
    const sp_controller controller = {sp_preset_of(leader->own), leader->own, leader,
                                      .watch = &no_hole};
    sp_decision decision = {.setting = leader->setting};
    sp_control_zoom(&controller, &decision);
    for (int i = 0; i < count; i++) {
        SP_TRY(sp_engine_change(&strands[i].engine, &decision.setting, error));
        sp_turns_shift(&strands[i].turns, strands[i].engine.state.t);
    }
    leader->state.t = 0; /* the steps become far shorter than the last digit of the time */
    sp_engine_foresee_speeds(leader);
    /* Short segments throughout: a Yang-Mills field can go from wide to singular in a long one. */
    SP_TRY(sp_engine_plan(leader, INFINITY, sp_engine_longest_step(leader),
                          controller.preset.zooming_steps / leader->mesh->zones.substeps, error));
    const sp_engine_state planned = leader->state;
    for (sp_strand *strand = strands; strand < strands + count; strand++) {
        strand->engine.state = planned;
        *work += strand->engine.mesh->grid.points *
                 sp_engine_step_explicitly(&strand->engine, INFINITY,
                                           &(sp_step_listener){hear_of_step, strand});
        sp_engine_measure(&strand->engine);
    }
    return SP_OK;
}

static double compactness(const sp_mesh *mesh, int i)
{
    return 2 * sp_misner_sharp_mass(mesh, i) / sp_mesh_profile(mesh, SP_PROFILE_RADIUS)[i];
}

double sp_strands_gap(const sp_strand strands[SP_STRANDS])
{
    const sp_mesh *first = strands[0].engine.mesh, *last = strands[SP_STRANDS - 1].engine.mesh;
    double gap = 0;
    for (int i = 0; i < first->grid.points && first->radius[i] < SP_TRUSTED_RADIUS; i++)
        gap = fmax(gap, fabs(compactness(last, i) - compactness(first, i)));
    return gap;
}
