#include "diagnose/slice.h"

#include <math.h>

/* Unlike fmax and fmin these compile to one instruction; they too ignore a NaN candidate. */
static double larger(double best, double candidate)
{
    return candidate > best ? candidate : best;
}

static double smaller(double best, double candidate)
{
    return candidate < best ? candidate : best;
}

/* The expansion of an extremal hole touches zero and does not cross it, so the least error either
 * splits that root widely or removes it. A least value between these counts as a touch. */
static const double deepest_touch = -1e-11, highest_touch = 1e-6;

static double expansion_at(const sp_mesh *mesh, double position)
{
    return sp_interpolate(sp_mesh_profile(mesh, SP_PROFILE_OUTGOING), mesh->grid.points, position,
                          mesh->order + 2, 0);
}

/* Where the outgoing expansion changes sign, by regula falsi on its interpolant. */
static double crossing_position(const sp_mesh *mesh, int outside)
{
    const double *expansion = sp_mesh_profile(mesh, SP_PROFILE_OUTGOING);
    double low = outside - 1, high = outside, position = low;
    double at_low = expansion[outside - 1], at_high = expansion[outside];
    enum { ITERATIONS = 6 }; /* within one cell each gains about two digits */
    for (int i = 0; i < ITERATIONS && at_high > at_low; i++) {
        position = low - at_low * (high - low) / (at_high - at_low);
        const double value = expansion_at(mesh, position);
        if (value < 0) {
            low = position;
            at_low = value;
        } else {
            high = position;
            at_high = value;
        }
    }
    return position;
}

/* The outer root of the parabola about the expansion's least value, which is near `lowest`. NaN if
 * that stays clear of zero. */
static double grazing_position(const sp_mesh *mesh, int lowest)
{
    enum { NEWTON_STEPS = 4 };
    const double reach = 0.02; /* in cells: the parabola is then good to 1e-4 of one */
    double position = lowest, least = NAN, curvature = NAN;
    for (int i = 0; i < NEWTON_STEPS && fabs(position - lowest) <= 1; i++) {
        const double before = expansion_at(mesh, position - reach);
        const double after = expansion_at(mesh, position + reach);
        least = expansion_at(mesh, position);
        curvature = (before + after - 2 * least) / (reach * reach);
        position -= (after - before) / (2 * reach * curvature);
    }
    if (!(fabs(position - lowest) <= 1 && curvature > 0 && least < highest_touch))
        return NAN;
    return least > deepest_touch ? position : position + sqrt(-2 * least / curvature);
}

static void find_horizon(const sp_mesh *mesh, sp_slice *slice)
{
    const int points = mesh->grid.points;
    const double *expansion = sp_mesh_profile(mesh, SP_PROFILE_OUTGOING);
    double least = INFINITY;
    int outside = -1;
    for (int i = 0; i < points - 1; i++) {
        least = smaller(least, expansion[i]);
        outside = expansion[i] < 0 ? i + 1 : outside;
    }
    slice->least_expansion = least;
    slice->horizon_point = outside;
    slice->horizon_radius = slice->horizon_mass = slice->horizon_charge = NAN;
    const sp_background_info *hole = sp_background_describe(mesh->background);
    double position = NAN;
    if (hole->horizon_radius > 0 && sp_model_freezes(&mesh->model, SP_CHI)) {
        position = sp_grid_position(&mesh->grid, hole->horizon_radius);
    } else if (least > deepest_touch && mesh->grid.inner_radius > 0) {
        int lowest = 0;
        while (lowest < points - 1 && expansion[lowest] != least)
            lowest++;
        position = grazing_position(mesh, lowest);
    } else if (outside > 0 && expansion[outside] >= 0) {
        position = crossing_position(mesh, outside);
    }
    if (isnan(position))
        return;
    if (outside < 0 || least > deepest_touch)
        slice->horizon_point = (int)ceil(position);
    const double radius = sp_interpolate(sp_mesh_profile(mesh, SP_PROFILE_RADIUS), points, position,
                                         mesh->order + 2, 0);
    slice->horizon_radius = sp_grid_at(&mesh->grid, position).r;
    const double charge =
        mesh->model.hole_charge + sp_interpolate(sp_mesh_profile(mesh, SP_PROFILE_CHARGE), points,
                                                 position, mesh->order + 2, 0);
    slice->horizon_charge = charge;
    slice->horizon_mass = (radius + charge * charge / radius) / 2;
}

/* The constraints divide by Omega, which magnifies the errors of the last points, and with 1+log
 * slicing those do not shrink with the cells. So weigh by (1 - r^2)^3, in the measure 3 r^2 dr. */
static void measure_constraints(const sp_mesh *mesh, int first, sp_slice *slice)
{
    const double *hamiltonian = sp_mesh_profile(mesh, SP_PROFILE_HAMILTONIAN);
    const double *momentum = sp_mesh_profile(mesh, SP_PROFILE_MOMENTUM);
    const double *z = sp_mesh_profile(mesh, SP_PROFILE_Z);
    const double *gauss = sp_mesh_profile(mesh, SP_PROFILE_GAUSS);
    double h_sum = 0, m_sum = 0, z_sum = 0, gauss_sum = 0;
    for (int i = first; i < mesh->grid.points; i++) {
        const double r2 = mesh->radius[i] * mesh->radius[i],
                     weight = (1 - r2) * (1 - r2) * (1 - r2);
        const double measure = 3 * r2 * mesh->spacing[i] * weight * weight;
        h_sum += measure * hamiltonian[i] * hamiltonian[i];
        m_sum += measure * momentum[i] * momentum[i];
        z_sum += measure * z[i] * z[i];
        gauss_sum += measure * gauss[i] * gauss[i];
    }
    slice->hamiltonian_norm = sqrt(h_sum);
    slice->momentum_norm = sqrt(m_sum);
    slice->z_norm = sqrt(z_sum);
    slice->gauss_norm = sqrt(gauss_sum);
}

static void measure_strength(const sp_mesh *mesh, sp_slice *slice)
{
    const double *outgoing = sp_mesh_profile(mesh, SP_PROFILE_OUTGOING);
    const double *ingoing = sp_mesh_profile(mesh, SP_PROFILE_INGOING);
    const double *incoming = sp_mesh_profile(mesh, SP_PROFILE_INCOMING_FIELD);
    const double *modulus = sp_mesh_profile(mesh, SP_PROFILE_FIELD);
    double compactness = 0, field = 0, size = 0;
    for (int i = 0; i < mesh->grid.points; i++) {
        if (mesh->radius[i] < SP_TRUSTED_RADIUS)
            compactness = larger(compactness, 1 - outgoing[i] * ingoing[i]);
        field = larger(field, fabs(incoming[i]));
        size = i < slice->horizon_point ? 0 : larger(size, modulus[i]);
    }
    slice->max_compactness = compactness;
    slice->field_size = size;
    slice->max_incoming_field = field;
}

static void measure_smoothness(const sp_mesh *mesh, int first, sp_slice *slice)
{
    const int points = mesh->grid.points;
    const double *noise = sp_mesh_profile(mesh, SP_PROFILE_NOISE);
    slice->broken_point = -1;
    for (int i = points - 1; i >= 0; i--) {
        if (!isfinite(noise[i]))
            slice->broken_point = i;
        if (i >= first && noise[i] > slice->noise) {
            slice->noise = noise[i];
            slice->noise_point = i;
        }
    }
}

static void measure_frequencies(const sp_mesh *mesh, sp_slice *slice)
{
    const double *frequency = sp_mesh_profile(mesh, SP_PROFILE_FREQUENCY);
    for (int b = 0; b < mesh->block_count; b++) {
        const sp_block *block = &mesh->blocks[b];
        double highest = 0;
        for (int j = block->begin == 0 ? mesh->replaced.first : 0; j < block->count; j++)
            highest = larger(highest, frequency[block->first + j]);
        slice->highest_frequency = larger(slice->highest_frequency, highest / block->substeps);
    }
    slice->scri_frequency = frequency[mesh->grid.points - 1];
}

/* Structure counts as central if it lies within this radius, and is no thinner than this share of
 * its distance from the origin. Thinner structure counts as being that thick. */
static const double central_zone = 0.5, thinnest_share = 0.2;

static void measure_centre(const sp_mesh *mesh, sp_slice *slice)
{
    const double *sharpness = sp_mesh_profile(mesh, SP_PROFILE_SHARPNESS);
    const double most_sharpness_r2 = 1 / thinnest_share / thinnest_share;
    double per_cell2 = 0, sharpest = 0;
    for (int i = 0; i < mesh->grid.points && mesh->radius[i] < central_zone; i++) {
        const double r2 = mesh->radius[i] * mesh->radius[i];
        const double central =
            sharpness[i] * r2 < most_sharpness_r2 ? sharpness[i] : most_sharpness_r2 / r2;
        sharpest = larger(sharpest, central);
        per_cell2 = larger(per_cell2, central * mesh->spacing[i] * mesh->spacing[i]);
    }
    slice->central_scale = 1 / sqrt(sharpest);
    slice->resolution = 1 / sqrt(per_cell2);
}

sp_slice sp_slice_reduce(const sp_mesh *mesh, const sp_quadrature *quadrature, bool has_hole,
                         double *work)
{
    sp_slice slice = {0};
    find_horizon(mesh, &slice);
    const int excused = has_hole ? slice.horizon_point : -1, outside = excused < 0 ? 0 : excused;
    slice.mass = sp_mass_integrate(mesh, quadrature, excused, work);
    measure_constraints(mesh, outside, &slice);
    measure_strength(mesh, &slice);
    measure_smoothness(mesh, outside, &slice);
    measure_frequencies(mesh, &slice);
    measure_centre(mesh, &slice);
    const int nodes = mesh->order + 1;
    const double *box = sp_mesh_profile(mesh, SP_PROFILE_BOX_OMEGA);
    slice.box_omega = sp_dot(mesh->at_scri, box + mesh->grid.points - nodes, nodes);
    return slice;
}
