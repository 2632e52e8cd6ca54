#include "initial/panels.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PANELS = 2000 };

/* Around a hole the background varies on the scale of the distance, in ln r, from scri. Near scri
 * that is at least this, or the distance to a horizon that is nearer. */
static const double background_scale = 0.5;

static double half_width(const sp_panel *panel)
{
    return (panel->ends[1] - panel->ends[0]) / 2;
}

static double radius_at(const sp_panels *mesh, const sp_panel *panel, double t)
{
    return sp_chart_radius(&mesh->chart, panel->ends[0] + (1 + t) * half_width(panel));
}

sp_scale sp_panels_scale(const sp_panels *mesh, const sp_panel *panel, double r)
{
    if (mesh->chart.flat)
        return (sp_scale){2 * r * r / half_width(panel), 2};
    return (sp_scale){1 / half_width(panel), 0};
}

sp_panel_node sp_panels_node(const sp_panels *mesh, double r)
{
    const sp_shape_point at = sp_shape_at(mesh->shape, r);
    return (sp_panel_node){
        .r = r,
        .radius = 1 / at.background.inverse_radius,
        .lapse = at.background.alpha.value / at.pulse.omega,
        .data = at.pulse,
        .matter = matter_initial_stress(&mesh->shape->model, &at.pulse),
        .shear = at.pulse.omega * at.background.a_rr.value,
    };
}

static void place_nodes(const sp_panels *mesh, sp_panel *panel)
{
    for (int i = 0; i < SP_NODES; i++)
        panel->nodes[i] = sp_panels_node(mesh, radius_at(mesh, panel, mesh->basis.nodes[i]));
}

static void halve(const sp_panels *mesh, const sp_panel *whole, sp_panel halves[2])
{
    const sp_chebyshev curvature = sp_chebyshev_fit(&mesh->basis, whole->curvature);
    for (int side = 0; side < 2; side++) {
        sp_panel *half = &halves[side];
        *half = *whole;
        half->ends[1 - side] = whole->ends[0] + half_width(whole);
        half->end_values[1 - side] = sp_chebyshev_at(&whole->log_psi, 0);
        for (int i = 0; i < SP_NODES; i++)
            half->curvature[i] =
                sp_chebyshev_at(&curvature, mesh->basis.nodes[i] / 2 + side - 0.5) / 4;
        place_nodes(mesh, half);
    }
}

sp_status sp_panels_split(sp_panels *mesh, sp_error *error)
{
    int count = mesh->count;
    for (int p = 0; p < mesh->count; p++)
        count += mesh->panels[p].too_wide;
    if (count > MOST_PANELS)
        return sp_fail(error, SP_NO_SOLUTION,
                       "the initial data are too steep to resolve; lower the amplitude");
    sp_panel *panels = realloc(mesh->panels, (size_t)count * sizeof *panels);
    if (!panels)
        return sp_out_of_memory(error);
    for (int from = mesh->count - 1, to = count; from >= 0; from--) {
        const sp_panel whole = panels[from];
        to -= 1 + whole.too_wide;
        if (whole.too_wide)
            halve(mesh, &whole, &panels[to]);
        else
            panels[to] = whole;
    }
    mesh->panels = panels;
    mesh->count = count;
    return SP_OK;
}

static bool could_miss_hole(const sp_panels *mesh, const sp_panel *panel)
{
    const double horizon = sp_background_describe(mesh->shape->background)->horizon_radius;
    const double scale = fmin(background_scale, 1 - horizon) - panel->ends[1];
    return !mesh->chart.flat && 2 * half_width(panel) > scale;
}

/* Adds panels between two values of the coordinate. Refinement can only mend what their nodes see.
 */
static sp_status lay_panels(sp_panels *mesh, double from, double to, sp_error *error)
{
    sp_panel panel = {.ends = {from, to}};
    double cut = sp_shape_cut(mesh->shape, panel.ends);
    if (isnan(cut) && could_miss_hole(mesh, &panel))
        cut = from + half_width(&panel);
    if (!isnan(cut)) {
        SP_TRY(lay_panels(mesh, from, cut, error));
        return lay_panels(mesh, cut, to, error);
    }
    sp_panel *panels = realloc(mesh->panels, ((size_t)mesh->count + 1) * sizeof *panels);
    if (!panels)
        return sp_out_of_memory(error);
    place_nodes(mesh, &panel);
    mesh->panels = panels;
    panels[mesh->count++] = panel;
    return SP_OK;
}

sp_status sp_panels_init(sp_panels *mesh, const sp_shape *shape, sp_error *error)
{
    *mesh = (sp_panels){.shape = shape, .chart = shape->chart};
    sp_chebyshev_basis_fill(&mesh->basis);
    return lay_panels(mesh, mesh->chart.ends[0], mesh->chart.ends[1], error);
}

void sp_panels_free(sp_panels *mesh)
{
    free(mesh->panels);
}

const sp_panel *sp_panels_locate(const sp_panels *mesh, double r, double *t)
{
    const double x = sp_chart_coordinate(&mesh->chart, r);
    if (mesh->chart.inner_radius == 0 && x < mesh->panels[0].ends[0])
        return NULL;
    int low = 0, high = mesh->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (x >= mesh->panels[middle].ends[0])
            low = middle;
        else
            high = middle;
    }
    const sp_panel *panel = &mesh->panels[low];
    *t = (x - panel->ends[0]) / half_width(panel) - 1;
    return panel;
}

/* There an integral is odd in r, so its series is of the integral over origin_weight. */
static bool touches_origin(const sp_panels *mesh, const sp_panel *panel)
{
    return mesh->chart.flat && panel->ends[0] == 0;
}

static double origin_weight(const sp_panel *panel, double r, int power)
{
    const double square = r * r / panel->ends[1];
    return pow(square, (power - 1) / 2.0) * sqrt(square);
}

sp_integral sp_panels_integrate(const sp_panels *mesh, const sp_panel *panel,
                                const double rates[SP_NODES], int power, double *total)
{
    const bool origin = touches_origin(mesh, panel);
    double values[SP_NODES];
    for (int i = 0; i < SP_NODES; i++) {
        const double r = panel->nodes[i].r;
        values[i] = rates[i] / (origin ? 2 * origin_weight(panel, r, power)
                                       : sp_panels_scale(mesh, panel, r).value);
    }
    const sp_chebyshev fit = sp_chebyshev_fit(&mesh->basis, values);
    const sp_integral integral = {origin ? sp_chebyshev_weighted_integral(&fit, power / 2.0)
                                         : sp_chebyshev_integral(&fit, *total),
                                  sp_chebyshev_tail(&fit), power};
    *total = sp_chebyshev_at(&integral.series, 1);
    return integral;
}

double sp_panels_integral_at(const sp_panels *mesh, const sp_panel *panel,
                             const sp_integral *integral, double t, double r)
{
    return sp_chebyshev_at(&integral->series, t) *
           (touches_origin(mesh, panel) ? origin_weight(panel, r, integral->power) : 1);
}
