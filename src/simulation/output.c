#include "simulation/output.h"

#include "mesh/ghosts.h"
#include "mesh/transfer.h"
#include "physics/matter.h"
#include "physics/site.h"
#include "simulation/clock.h"
#include "simulation/observers.h"

/* Near scri the Misner-Sharp formula is shown while it is within this share of the Bondi mass of
 * the integral. */
static const double most_formula_error = 0.01;

static size_t snapshot_rows(const sp_grid *grid)
{
    return (size_t)grid->points + grid->on_scri;
}

sp_status sp_run_reserve_output(sp_simulation *run, sp_error *error)
{
    const sp_grid *grid = &run->engine.mesh->grid;
    sp_record *record = &run->record;
    const sp_params *params = &run->params;
    const size_t outputs = (size_t)sp_expected_rows(params);
    const double scheduled = sp_clock_count(params->t_final, params->snapshot_interval);
    const size_t snapshots = (size_t)(fmax(0, scheduled - (double)run->schedule.next_snapshot) + 1);
    const size_t rows[SP_FRAME_COUNT] = {
        [SP_FRAME_SERIES] = outputs,
        [SP_FRAME_SNAPSHOTS] =
            record->frames[SP_FRAME_SNAPSHOTS].rows + snapshots * snapshot_rows(grid),
        [SP_FRAME_OBSERVERS] = outputs * sp_observer_count(params),
        [SP_FRAME_CENTRE] = params->mass > 0 || !sp_params_has_matter(params) ? 0 : SP_CENTRE_ROWS,
        [SP_FRAME_SCRI] = params->tuning == SP_TUNING_THRESHOLD && params->stop_at < SP_STOP_OUTCOME
                              ? SP_CENTRE_ROWS
                              : 0,
    };
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        SP_TRY(sp_record_reserve(record, kind, rows[kind], error));
    return SP_OK;
}

/* NaN for a key that has no effect. */
static double in_force(const sp_simulation *run, sp_key key)
{
    const sp_params *keys = &run->engine.in_force;
    return sp_params_uses(keys, key) ? sp_params_number(keys, key) : NAN;
}

double sp_run_central_phi(const sp_simulation *run)
{
    return run->watch.has_hole
               ? sp_horizon_at(run->engine.mesh, run->engine.slice.horizon_radius).phi[0]
               : run->history.central_phi;
}

sp_status sp_run_write_series(sp_simulation *run, double t, const sp_horizon *horizon,
                              sp_error *error)
{
    SP_TRY(sp_record_make_room(&run->record, SP_FRAME_SERIES, 1, error));
    SP_TRY(sp_record_make_room(&run->record, SP_FRAME_OBSERVERS, sp_observer_count(&run->params),
                               error));
    const sp_history *history = &run->history;
    const sp_slice *slice = &run->engine.slice;
    const double row[SP_SERIES_COLUMN_COUNT] = {
        [SP_SERIES_t] = t,
        [SP_SERIES_phi_scri] = history->phi_scri,
        [SP_SERIES_bondi_time] = history->bondi_time,
        [SP_SERIES_bondi_mass] = slice->mass.bondi_mass,
        [SP_SERIES_horizon_mass] = slice->horizon_mass,
        [SP_SERIES_hamiltonian_norm] = slice->hamiltonian_norm,
        [SP_SERIES_momentum_norm] = slice->momentum_norm,
        [SP_SERIES_z_norm] = slice->z_norm,
        [SP_SERIES_signal] = history->signal,
        [SP_SERIES_radiated_energy] = history->radiated_energy,
        [SP_SERIES_box_omega] = slice->box_omega,
        [SP_SERIES_horizon_radius] = slice->horizon_radius,
        [SP_SERIES_max_compactness] = slice->max_compactness,
        [SP_SERIES_central_phi] = history->central_phi,
        [SP_SERIES_central_lapse] = history->central_lapse,
        [SP_SERIES_central_ricci] = history->ricci[0],
        [SP_SERIES_signal_imag] = history->signal_imag,
        [SP_SERIES_bondi_charge] = history->bondi_charge,
        [SP_SERIES_horizon_charge] = slice->horizon_charge,
        [SP_SERIES_radiated_charge] = history->radiated_charge,
        [SP_SERIES_gauss_norm] = slice->gauss_norm,
        [SP_SERIES_proper_time] = history->proper_time,
        [SP_SERIES_mass_moment] = history->mass_moment,
        [SP_SERIES_time_step] = run->engine.state.steps > 0 ? run->engine.state.segment.dt : NAN,
        [SP_SERIES_excision_radius] = run->engine.setting.excision_radius,
        [SP_SERIES_puncture_boost] = in_force(run, SP_KEY_puncture_boost),
        [SP_SERIES_xi_shift] = in_force(run, SP_KEY_xi_shift),
        [SP_SERIES_advanced_time] =
            sp_horizon_clock_read(&history->horizon, run->engine.state.t, horizon),
        [SP_SERIES_horizon_phi] = horizon->phi[0],
        [SP_SERIES_horizon_dphi] = horizon->phi[1],
        [SP_SERIES_horizon_d2phi] = horizon->phi[2],
        [SP_SERIES_horizon_phi_imag] = horizon->phi_imag[0],
        [SP_SERIES_horizon_dphi_imag] = horizon->phi_imag[1],
        [SP_SERIES_horizon_d2phi_imag] = horizon->phi_imag[2],
    };
    sp_record_append(&run->record, SP_FRAME_SERIES, row);
    sp_run_write_observers(run, t);
    return SP_OK;
}

/* A row of the snapshots, with no values but the fields `u` at radius r. */
static void begin_snapshot_row(const sp_simulation *run, const int *column_of, double r,
                               const double *u, double *row)
{
    const sp_model *model = &run->engine.mesh->model;
    for (int column = 0; column < SP_SNAPSHOT_COLUMN_COUNT; column++)
        row[column] = NAN;
    row[SP_SNAPSHOT_t] = run->engine.state.t;
    row[SP_SNAPSHOT_r] = r;
    for (sp_field field = 0; field < run->engine.mesh->field_count; field++)
        row[column_of[field]] = u[field];
    row[SP_SNAPSHOT_physical_phi] =
        matter_physical_field(model, u[SP_FIRST_MATTER_FIELD], conformal_factor(model->k_cmc, r));
}

static void add_surveyed_values(const sp_mesh *mesh, int i, double mass, double bondi_mass,
                                double *row)
{
    const double radius = sp_mesh_profile(mesh, SP_PROFILE_RADIUS)[i];
    const double formula = sp_misner_sharp_mass(mesh, i);
    const bool sound = mesh->radius[i] < SP_TRUSTED_RADIUS ||
                       fabs(formula - mass) <= most_formula_error * bondi_mass;
    row[SP_SNAPSHOT_hamiltonian] = sp_mesh_profile(mesh, SP_PROFILE_HAMILTONIAN)[i];
    row[SP_SNAPSHOT_momentum] = sp_mesh_profile(mesh, SP_PROFILE_MOMENTUM)[i];
    row[SP_SNAPSHOT_z] = sp_mesh_profile(mesh, SP_PROFILE_Z)[i];
    row[SP_SNAPSHOT_areal_radius] = radius;
    row[SP_SNAPSHOT_misner_sharp_mass] = sound ? formula : NAN;
    row[SP_SNAPSHOT_mass_function] = mass;
    row[SP_SNAPSHOT_compactness] = 2 * mass / radius;
    row[SP_SNAPSHOT_energy_density] = sp_mesh_profile(mesh, SP_PROFILE_DENSITY)[i];
}

void sp_run_write_snapshot(sp_simulation *run)
{
    const sp_mesh *mesh = run->engine.mesh;
    const sp_frame *frame = &run->record.frames[SP_FRAME_SNAPSHOTS];
    if (frame->rows + snapshot_rows(&mesh->grid) > frame->capacity)
        return;
    if (frame->rows > 0 &&
        sp_frame_column(frame, SP_SNAPSHOT_t)[frame->rows - 1] == run->engine.state.t)
        return; /* the last snapshot was a scheduled one */

    int column_of[SP_MOST_FIELDS];
    for (sp_field field = 0; field < mesh->field_count; field++)
        column_of[field] = sp_snapshot_column_of(&mesh->model, field);
    const int horizon_point = run->watch.has_hole ? run->engine.slice.horizon_point : -1;
    const double bondi_mass =
        sp_mass_integrate(mesh, &run->engine.quadrature, horizon_point, run->engine.work)
            .bondi_mass;
    double u[SP_MOST_FIELDS], row[SP_SNAPSHOT_COLUMN_COUNT];
    for (int i = 0; i < mesh->grid.points; i++) {
        sp_mesh_whole_values(mesh, i, u);
        begin_snapshot_row(run, column_of, mesh->radius[i], u, row);
        add_surveyed_values(mesh, i, run->engine.work[i] - sp_coulomb_energy_outside(mesh, i),
                            bondi_mass, row);
        sp_record_append(&run->record, SP_FRAME_SNAPSHOTS, row);
    }
    if (mesh->grid.on_scri) { /* where the constraints and the areal radius have no value */
        sp_ghosts_at_scri(mesh, u);
        begin_snapshot_row(run, column_of, 1, u, row);
        row[SP_SNAPSHOT_mass_function] = bondi_mass;
        row[SP_SNAPSHOT_compactness] = row[SP_SNAPSHOT_energy_density] = 0;
        sp_record_append(&run->record, SP_FRAME_SNAPSHOTS, row);
    }
}

static void write_centre(sp_simulation *run)
{
    /* About a hundredth of the critical solution's swing: Yang-Mills's, or the scalar's. */
    const double least_change = sp_origin_power(&run->engine.mesh->model) > 0 ? 0.0005 : 0.002;
    const sp_history *history = &run->history;
    const sp_frame *frame = &run->record.frames[SP_FRAME_CENTRE];
    const double last =
        frame->rows > 0 ? sp_frame_column(frame, SP_CENTRE_swing)[frame->rows - 1] : INFINITY;
    /* A row of the first release has no swing. */
    const double before =
        isnan(last) ? sp_frame_column(frame, SP_CENTRE_phi)[frame->rows - 1] : last;
    if (!(fabs(history->swing - before) >= least_change))
        return;
    const double row[SP_CENTRE_COLUMN_COUNT] = {
        [SP_CENTRE_t] = history->origin.t[0],   [SP_CENTRE_proper_time] = history->proper_time,
        [SP_CENTRE_phi] = history->central_phi, [SP_CENTRE_ricci] = history->ricci[0],
        [SP_CENTRE_swing] = history->swing,
    };
    sp_record_append(&run->record, SP_FRAME_CENTRE, row);
}

/* The echoes shrink with the time that is left, but their slope does not. */
static void write_scri(sp_simulation *run)
{
    /* About a hundredth of the critical solution's swing. */
    const double least_turn = 2e-4;
    const sp_history *history = &run->history;
    const sp_frame *frame = &run->record.frames[SP_FRAME_SCRI];
    if (frame->rows >= 2) {
        const double *u = sp_frame_column(frame, SP_SCRI_bondi_time) + frame->rows - 2;
        const double *signal = sp_frame_column(frame, SP_SCRI_signal) + frame->rows - 2;
        const double before = (signal[1] - signal[0]) / (u[1] - u[0]);
        const double since = (history->signal - signal[1]) / (history->bondi_time - u[1]);
        if (!(fabs(since - before) >= least_turn))
            return;
    }
    const double row[SP_SCRI_COLUMN_COUNT] = {
        [SP_SCRI_t] = run->engine.state.t,
        [SP_SCRI_bondi_time] = history->bondi_time,
        [SP_SCRI_signal] = history->signal,
        [SP_SCRI_bondi_mass] = run->watch.initial_mass - history->radiated_energy,
    };
    sp_record_append(&run->record, SP_FRAME_SCRI, row);
}

void sp_run_note_step(void *simulation, const sp_step_samples *samples, bool ends_step)
{
    sp_simulation *run = simulation;
    const sp_model *model = &run->engine.mesh->model;
    sp_history_add_origin(&run->history, samples, model, !run->watch.has_hole);
    write_centre(run);
    if (!ends_step)
        return;
    sp_history_add_scri(&run->history, samples, model, run->watch.initial_mass);
    write_scri(run);
}
