/* `make ablation`: what each of the controller's rules earns, over random pulses.
 *
 * Each pulse is run on default settings. Where a rule first makes a difference, a copy of the
 * process goes on without it. Prints a line for each such copy, and one for the run itself:
 *
 *     rule, work over that with the rule, fault, pulse
 *
 * The linker passes the controller's decisions through this file. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "control/controller.h"
#include "control/resolution.h"
#include "simulation/run.h"
#include "support/check.h"
#include "support/range.h"
#include "support/runs.h"

#define IGNORE(cause) ignored_causes |= 1U << SP_CAUSE_##cause

/* clang-format off */
#define RULES(X) \
    X(heavy, IGNORE(HEAVY)) \
    X(horizon_at_rest, IGNORE(HORIZON_AT_REST)) \
    X(lost_puncture, IGNORE(LOST_PUNCTURE)) \
    X(mass_left, IGNORE(MASS_LEFT)) \
    X(young_pulse, youth = 0) \
    X(mass_rise, least_rise = INFINITY) \
    X(mass_moved, IGNORE(MASS_MOVED)) \
    X(added_xi_shift, added_xi_shift = 0) \
    X(slack, slack_share = 0) \
    X(drag, drag_share = 0) \
    X(bounce, IGNORE(SMALL_CENTRE)) \
    X(bounce_over, IGNORE(BOUNCE_OVER)) \
    X(dispersal, IGNORE(DISPERSAL)) \
    X(excision, IGNORE(ROOM_FOR_EDGE)) \
    X(heavy_shell, heavy_shell = INFINITY) \
    X(edge_moves, IGNORE(EDGE_MOVED)) \
    X(edge_lapse, edge_lapse = 0) \
    X(zoom_on_horizon, fewest_held_cells = 0) \
    X(zoom_out_of_puncture, spare_horizon = INT_MAX) \
    X(refine, IGNORE(MASS_ERROR)) \
    X(restart_on_loss, IGNORE(LOST_MASS)) \
    X(restart_on_failure, IGNORE(FAILURE))
/* clang-format on */

#define X(name, ...) #name,
static const char *const names[] = {RULES(X)};
#undef X
enum { RULE_COUNT = SP_LENGTH(names), ALL_RULES = -1 };

static void switch_off(int rule, sp_preset *preset)
{
    int index = 0;
#define X(name, change)  \
    if (index++ == rule) \
        preset->change;
    RULES(X)
#undef X
}

/* The wrappers have no other way to these. */
static bool tried[RULE_COUNT];
static int missing = ALL_RULES;

static void go_on_without(int rule, sp_controller *self)
{
    tried[rule] = true;
    fflush(stdout);
    if (fork() == 0) {
        missing = rule;
        switch_off(rule, &self->preset);
    } else {
        wait(NULL);
    }
}

static bool same_setting(const sp_run_setting *a, const sp_run_setting *b)
{
    return sp_setting_same_gauge(a, b) && sp_setting_same_grid(a, b);
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void __real_sp_controller_decide(sp_controller *self, sp_decision *decision);
void __wrap_sp_controller_decide(sp_controller *self, sp_decision *decision);
bool __real_sp_control_restart(const sp_controller *self, bool failed, sp_change *change);
bool __wrap_sp_control_restart(sp_controller *self, bool failed, sp_change *change);

void __wrap_sp_controller_decide(sp_controller *self, sp_decision *decision)
{
    sp_controller copy = *self;
    sp_decision other;
    __real_sp_controller_decide(&copy, decision);
    for (int rule = 0; rule < RULE_COUNT && missing == ALL_RULES; rule++) {
        if (tried[rule])
            continue;
        copy = *self;
        switch_off(rule, &copy.preset);
        __real_sp_controller_decide(&copy, &other);
        if (!same_setting(&decision->setting, &other.setting))
            go_on_without(rule, self);
    }
    __real_sp_controller_decide(self, decision);
}

bool __wrap_sp_control_restart(sp_controller *self, bool failed, sp_change *change)
{
    const bool restarts = __real_sp_control_restart(self, failed, change);
    for (int rule = 0; restarts && rule < RULE_COUNT && missing == ALL_RULES; rule++) {
        sp_controller copy = *self;
        switch_off(rule, &copy.preset);
        if (!tried[rule] && !__real_sp_control_restart(&copy, failed, change))
            go_on_without(rule, self);
    }
    return __real_sp_control_restart(self, failed, change);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static double work_of(sp_simulation *run, double most)
{
    const double slice = 1e6;
    while (sp_simulation_point_steps(run) < most && !sp_simulation_work(run, slice))
        continue;
    return sp_simulation_point_steps(run);
}

static bool is_listed(const char *list, const char *name)
{
    const char *found = list ? strstr(list, name) : NULL;
    return found && (found == list || found[-1] == ',') &&
           (found[strlen(name)] == ',' || !found[strlen(name)]);
}

/* A search's run need only reach its outcome. */
static const char *fault_of_any(const sp_simulation *run)
{
    if (run->params.tuning != SP_TUNING_THRESHOLD)
        return fault_of(run);
    const sp_summary *summary = &run->record.summary;
    return summary->outcome == SP_DISPERSED || summary->settled_mass > 0 ? NULL : "no outcome";
}

/* A run without a rule is given up at this many times the work, or at this much. */
static const double most_slowdown = 3, most_work = 3e8;

static void try_pulse(const char *pulse, const char *only)
{
    double usual = most_work;
    for (int pass = 0; pass < 2; pass++) {
        for (int rule = 0; rule < RULE_COUNT; rule++)
            tried[rule] = pass == 0 || (only && !is_listed(only, names[rule]));
        sp_simulation *run = start_run(params_from("%s", pulse));
        const double work = work_of(run, pass == 0 ? most_work : most_slowdown * usual);
        const bool finished = run->finished;
        const char *fault = finished ? fault_of_any(run) : "it is too slow";
        usual = pass == 0 ? work : usual;
        if (pass == 0 || missing != ALL_RULES)
            printf("%s, %.2f, %s, %s\n", pass == 0 ? "none" : names[missing],
                   pass == 0 ? work / most_work : work / usual, fault ? fault : "fine", pulse);
        const bool has_changed = sp_simulation_record(run)->summary.changes > 0;
        sp_simulation_destroy(run);
        if (missing != ALL_RULES) {
            fflush(stdout);
            _exit(EXIT_SUCCESS);
        }
        if (!finished || !has_changed)
            return;
    }
}

/* The default pulse, as a plain run or as a search's scaling run. */
static settings near_threshold(uint64_t *seed, bool of_search)
{
    const double threshold = 0.05933071, side = random_uniform(seed, 0, 1) < 0.5 ? -1 : 1;
    const double distance = pow(10, -random_uniform(seed, 1.5, of_search ? 6 : 4));
    settings pulse;
    snprintf(pulse.text, sizeof pulse.text, "amplitude=%.10f %s", threshold * (1 + side * distance),
             of_search ? "tuning=threshold stop_at=settled" : "t_final=3");
    return pulse;
}

/* ablation [PULSES [PULSES_NEAR_THRESHOLD [RULE,RULE,...]]] */
int main(int argc, char **argv)
{
    const long pulses = argc > 1 ? strtol(argv[1], NULL, 10) : 100;
    const long near = argc > 2 ? strtol(argv[2], NULL, 10) : 20;
    const char *only = argc > 3 ? argv[3] : NULL;
    uint64_t seed = fresh_seed();
    for (long i = 0; i < pulses; i++)
        try_pulse(random_pulse(&seed, REAL_SCALAR, i % 2).text, only);
    for (long i = 0; i < near; i++)
        try_pulse(near_threshold(&seed, i % 2).text, only);
    return EXIT_SUCCESS;
}
