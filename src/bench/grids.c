/* Steps and surveys on grids of many sizes, with one thread and two. The runs take turns, round
 * after round, and a figure is a ratio of total times. A shared machine's cores change speed by the
 * second, each on its own, so the fastest turns of one core and of two would not be comparable. */
#include <math.h>
#include <omp.h>

#include "bench/figure.h"
#include "bench/kernel.h"
#include "disk/files.h"
#include "schedule/clock.h"
#include "simulation/run.h"
#include "simulation/simulation.h"

/* The largest grid takes whole segments in all, and so its share of surveys. */
enum { ROUNDS = 5 * SP_SEGMENT_STEPS / SP_WAVEFRONT_DEPTH, TURN_POINT_STEPS = 512000 };

static const char explicit_run[] = "amplitude=0.01 zoom=0 integrator=explicit t_final=2000";
static const char implicit_run[] = "mass=1 amplitude=1e-4 center=0.5 direction=ingoing tuning=tail "
                                   "order=4 integrator=implicit";

/* The first is the one that the largest two are compared with. */
static const struct {
    int points;
    bool implicit;
    bool has_pair; /* of separate runs, to compare two threads with */
} grids[] = {{1000, false, false},   {256, false, false}, {2000, false, false},
             {16000, false, true},   {16000, true, true}, {256000, false, false},
             {1000000, false, false}};
enum { GRIDS = SP_LENGTH(grids) };

/* Each has its own run, so that all take the same steps. */
enum { ONE_THREAD, TWO_THREADS, PAIR, RUNS = PAIR + 2 };

typedef struct {
    sp_simulation *runs[GRIDS][RUNS];
    double point_steps;
    double costs[GRIDS][PAIR + 1]; /* summed over the rounds */
} contest;

static sp_status create_all(contest *c, bool quick, sp_error *error)
{
    for (int i = 0; i < GRIDS; i++) {
        const int points = quick && grids[i].points > 2000 ? grids[i].points / 50 : grids[i].points;
        const sp_path settings =
            sp_path_of("%s points=%d", grids[i].implicit ? implicit_run : explicit_run, points);
        for (int run = 0; run < (grids[i].has_pair ? RUNS : PAIR); run++)
            SP_TRY(sp_bench_create(settings.text, &c->runs[i][run], error));
        sp_simulation_set_threads(c->runs[i][TWO_THREADS], 2);
    }
    return SP_OK;
}

/* Seconds for a point's share of the work of an explicit step. */
static double take_turn(const contest *c, sp_simulation *run)
{
    const double before = sp_simulation_point_steps(run), start = sp_clock();
    sp_simulation_work(run, fmax(c->point_steps, SP_WAVEFRONT_DEPTH * run->record.params.points));
    return (sp_clock() - start) / (sp_simulation_point_steps(run) - before);
}

/* The same for two cores that share nothing. */
static double take_turn_side_by_side(const contest *c, sp_simulation *const pair[2])
{
    double rate = 0;
#pragma omp parallel for num_threads(2) reduction(+ : rate)
    for (int i = 0; i < 2; i++)
        rate += 1 / take_turn(c, pair[i]);
    return 1 / rate;
}

static void take_round(contest *c)
{
    for (int i = 0; i < GRIDS; i++) {
        for (int run = 0; run < PAIR; run++)
            c->costs[i][run] += take_turn(c, c->runs[i][run]);
        if (grids[i].has_pair)
            c->costs[i][PAIR] += take_turn_side_by_side(c, &c->runs[i][PAIR]);
    }
}

static void report(const contest *c, sp_table *table)
{
    const double two_cores = omp_get_num_procs() > 1 ? 1 : NAN;
    for (int i = GRIDS - 2; i < GRIDS; i++)
        sp_bench_add(table,
                     sp_path_of("cost a point, N = %d / N = %d",
                                c->runs[i][0]->record.params.points, grids[0].points)
                         .text,
                     c->costs[i][ONE_THREAD] / c->costs[0][ONE_THREAD], "at most 1.15");
    for (int i = 0; i < GRIDS; i++) {
        const double *costs = c->costs[i], speed = two_cores / costs[TWO_THREADS];
        const sp_path grid = sp_path_of("N = %d%s", c->runs[i][0]->record.params.points,
                                        grids[i].implicit ? ", implicit" : "");
        sp_bench_add(table, sp_path_of("speed of two threads / one, %s", grid.text).text,
                     speed * costs[ONE_THREAD], "1 or more");
        if (grids[i].has_pair)
            sp_bench_add(table,
                         sp_path_of("speed of two threads / two separate runs, %s", grid.text).text,
                         speed * costs[PAIR], "0.95 or more");
    }
}

sp_status sp_bench_grids(bool quick, sp_table *table, sp_error *error)
{
    const int rounds = quick ? 1 : ROUNDS;
    contest c = {.point_steps = quick ? 1 : TURN_POINT_STEPS};
    const sp_status status = create_all(&c, quick, error);
    for (int round = 0; status == SP_OK && round < rounds; round++)
        take_round(&c);
    if (status == SP_OK)
        report(&c, table);
    for (int i = 0; i < GRIDS; i++)
        for (int run = 0; run < RUNS; run++)
            sp_simulation_destroy(c.runs[i][run]);
    return status;
}
