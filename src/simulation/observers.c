#include "simulation/observers.h"

#include "mesh/transfer.h"
#include "physics/matter.h"
#include "physics/site.h"

typedef struct {
    const sp_mesh *mesh;
    bool regular; /* the origin */
    /* R has a pole at scri, and vanishes like r at a regular origin; both are divided out. */
    const double *smooth_radius;
    const double *phi, *phi_imag; /* the second is NULL for a real field */
} profiles;

static double interpolated(const profiles *p, const double *values, double position)
{
    return sp_interpolate(values, p->mesh->grid.points, position, p->mesh->order + 2, 0);
}

/* (R - radius) (1 - r^2), which is smooth out to scri. */
static double excess_over(const profiles *p, double radius, double position)
{
    const double r = sp_grid_at(&p->mesh->grid, position).r;
    return interpolated(p, p->smooth_radius, position) * (p->regular ? r : 1) -
           radius * (1 - r) * (1 + r);
}

/* The compactified radius of the outermost sphere of that size; NaN if the slice has none. */
static double find_sphere(const profiles *p, double radius)
{
    const sp_grid *grid = &p->mesh->grid;
    const double *radii = sp_mesh_profile(p->mesh, SP_PROFILE_RADIUS);
    int outside = grid->points;
    while (outside > 0 && radii[outside - 1] > radius)
        outside--;
    if (outside == 0 && !p->regular)
        return NAN;
    double old = fmax(-0.5, outside - 1), before = excess_over(p, radius, old);
    double position = fmin(outside, sp_grid_scri_position(grid));
    enum { SECANT_STEPS = 6 }; /* from within one cell, these reach round-off */
    for (int i = 0; i < SECANT_STEPS; i++) {
        const double now = excess_over(p, radius, position);
        if (now == before)
            break;
        const double step = now * (position - old) / (now - before);
        old = position;
        before = now;
        position -= step;
    }
    return fmax(0, fmin(1, sp_grid_at(grid, position).r));
}

static void write_observer(const profiles *p, double t, double r, sp_record *record)
{
    const sp_mesh *mesh = p->mesh;
    double row[SP_OBSERVER_COLUMN_COUNT];
    for (int column = 0; column < SP_OBSERVER_COLUMN_COUNT; column++)
        row[column] = NAN;
    row[SP_OBSERVER_t] = t;
    row[SP_OBSERVER_r] = r;
    if (r >= mesh->grid.inner_radius) { /* the excision may have passed over it */
        const double position = sp_grid_position(&mesh->grid, r);
        const double omega = conformal_factor(mesh->model.k_cmc, r);
        const double scale = r < 1 ? (p->regular ? r : 1) / (1 - r * r) : NAN;
        row[SP_OBSERVER_areal_radius] = scale * interpolated(p, p->smooth_radius, position);
        row[SP_OBSERVER_phi] = interpolated(p, p->phi, position);
        row[SP_OBSERVER_physical_phi] =
            matter_physical_field(&mesh->model, row[SP_OBSERVER_phi], omega);
        if (p->phi_imag) {
            row[SP_OBSERVER_phi_imag] = interpolated(p, p->phi_imag, position);
            row[SP_OBSERVER_physical_phi_imag] = omega * row[SP_OBSERVER_phi_imag];
        }
    }
    sp_record_append(record, SP_FRAME_OBSERVERS, row);
}

void sp_run_write_observers(sp_simulation *run, double t)
{
    if (sp_observer_count(&run->params) == 0)
        return;
    const sp_mesh *mesh = run->engine.mesh;
    const int points = mesh->grid.points;
    double *phi = run->engine.work, *smooth_radius = phi + points;
    double *imaginary = smooth_radius + points;
    const bool charged = sp_matter_of(&mesh->model)->charged;
    const profiles p = {mesh, !run->watch.has_hole, smooth_radius, phi, charged ? imaginary : NULL};
    sp_mesh_store_field(mesh, SP_FIRST_MATTER_FIELD, phi);
    if (charged)
        sp_mesh_store_field(mesh, SP_PHI_IMAG, imaginary);
    for (int i = 0; i < points; i++) {
        const double r = mesh->radius[i];
        smooth_radius[i] =
            sp_mesh_profile(mesh, SP_PROFILE_RADIUS)[i] * (1 - r * r) / (p.regular ? r : 1);
    }
    const sp_list *compactified = &run->params.observers, *areal = &run->params.observer_radii;
    for (int i = 0; i < compactified->count; i++)
        write_observer(&p, t, compactified->values[i], &run->record);
    for (int i = 0; i < areal->count; i++)
        write_observer(&p, t, find_sphere(&p, areal->values[i]), &run->record);
}
