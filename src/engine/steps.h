/* The engine's steps. An explicit one is as long as stability allows. An implicit one is as long as
 * accuracy allows, and costs about a hundred explicit ones, in which all work is counted. */
#ifndef SP_ENGINE_STEPS_H
#define SP_ENGINE_STEPS_H

#include "diagnose/history.h"
#include "engine/engine.h"

/* The most explicit steps in a segment, counting substeps. */
enum { SP_SEGMENT_STEPS = 64 };

/* Hears of the grid's ends after each step, and after each substep of a fine centre. */
typedef struct {
    void (*hear)(void *context, const sp_step_samples *samples, bool ends_step);
    void *context;
} sp_step_listener;

/* Of the kind that the setting has, for the slice as last measured. */
double sp_engine_longest_step(const sp_engine *engine);

/* Plans a segment of equal steps that would land on `stop`, which may be infinite. */
sp_status sp_engine_plan(sp_engine *engine, double stop, double longest_step, int most_steps,
                         sp_error *error);

/* In a bounce the speeds rise by much within a segment, for which a sharp limit leaves no room. So
 * after each segment, the next is planned for twice the rise of the last. */
void sp_engine_foresee_speeds(sp_engine *engine);

/* Does about `most` of the segment's work, and returns how much it did. */
double sp_engine_step_explicitly(sp_engine *engine, double most, const sp_step_listener *listener);

/* Call it when the setting has turned implicit. */
void sp_engine_begin_implicit(sp_engine *engine, double first_step);

typedef struct {
    sp_radau_report report;
    double work;
} sp_implicit_try;

/* Tries the segment's one step. Taken or not, the segment is left without steps. */
sp_status sp_engine_step_implicitly(sp_engine *engine, const sp_step_listener *listener,
                                    sp_implicit_try *tried, sp_error *error);

/* The time that explicit steps cover with a unit of work. */
double sp_engine_explicit_pace(const sp_engine *engine);
sp_radau_costs sp_engine_implicit_costs(const sp_engine *engine);

#endif
