/* What a run leaves behind: its parameters, a summary, and frames of named columns.
 * NaN marks a value that does not exist. */
#ifndef SP_RECORD_RECORD_H
#define SP_RECORD_RECORD_H

#include "params/setting.h"

/* clang-format off */
#define SP_SUMMARY_VALUES(X) \
    X(t_end, "code time reached") \
    X(steps, "time steps taken") \
    X(initial_mass, "Bondi mass at t = 0") \
    X(final_mass, "Bondi mass at t_end") \
    X(horizon_time, "code time at which an apparent horizon was first found") \
    X(horizon_mass, "mass of the apparent horizon when last found") \
    X(max_ricci, "peak magnitude of the physical Ricci scalar at the origin") \
    X(mass_error, "largest |Bondi mass + radiated energy - initial mass|") \
    X(resolution, "fewest cells across the central structure; under 4 is under-resolved") \
    X(scri_spacing, "width in r of the last cell") \
    X(implicit_steps, "how many of the steps were implicit") \
    X(settled_mass, "horizon_mass, if it had stopped growing") \
    X(horizon_charge, "charge inside the apparent horizon at t_end, for charged matter") \
    X(lifetime, "proper time at the origin until a horizon was certain") \
    X(gauge_changed_at, "code time at which the run first changed its gauge; see the table events") \
    X(changes, "how often it changed its gauge, its grid or its kind of step") \
    X(central_phi_final, "physical field at the origin, or on the horizon, at t_end") \
    X(star_frequency, "frequency of the boson star in the initial data")

#define SP_SERIES_COLUMNS(X) \
    X(t, "code time") \
    X(phi_scri, "rescaled field at scri") \
    X(bondi_time, "Bondi time at scri") \
    X(bondi_mass, "Bondi mass") \
    X(horizon_mass, "mass of the apparent horizon") \
    X(hamiltonian_norm, "weighted RMS of the Hamiltonian constraint") \
    X(momentum_norm, "weighted RMS of the momentum constraint") \
    X(z_norm, "weighted RMS of the constraint Z_r") \
    X(signal, "areal radius times the physical field, at scri") \
    X(radiated_energy, "energy that has crossed scri") \
    X(box_omega, "d'Alembertian of the conformal factor at scri") \
    X(horizon_radius, "compactified radius of the apparent horizon") \
    X(max_compactness, "largest 2m/R inside r = 0.9") \
    X(central_phi, "physical field at the origin") \
    X(central_lapse, "rescaled lapse at the origin") \
    X(central_ricci, "physical Ricci scalar at the origin") \
    X(proper_time, "proper time at the origin") \
    X(mass_moment, "integral of bondi_mass times signal over Bondi time, which fixes the tail") \
    X(time_step, "length of the last step") \
    X(excision_radius, "inner edge of the grid, which may follow the horizon") \
    X(puncture_boost, "value of that key in force, which may follow the mass") \
    X(xi_shift, "value of that key in force, which may follow the mass") \
    X(advanced_time, "advanced time v on the apparent horizon, since it was first found") \
    X(horizon_phi, "physical field on the apparent horizon") \
    X(horizon_dphi, "first derivative of horizon_phi by areal radius, along ingoing light rays") \
    X(horizon_d2phi, "second derivative of horizon_phi, likewise") \
    SP_FURTHER_SERIES_COLUMNS(X)

/* The further columns of a frame come last. Only a model with further fields has them. */
#define SP_FURTHER_SERIES_COLUMNS(X) \
    X(signal_imag, "imaginary part of the signal") \
    X(bondi_charge, "charge of the whole slice") \
    X(horizon_charge, "charge inside the apparent horizon") \
    X(radiated_charge, "charge that has crossed scri") \
    X(gauss_norm, "weighted RMS of the constraint that is Gauss's law") \
    X(horizon_phi_imag, "imaginary part of horizon_phi") \
    X(horizon_dphi_imag, "imaginary part of horizon_dphi") \
    X(horizon_d2phi_imag, "imaginary part of horizon_d2phi")

/* One row for each grid point of each snapshot. Grids may differ between snapshots. */
#define SP_SNAPSHOT_COLUMNS(X) \
    X(t, "code time") \
    X(r, "compactified radius") \
    SP_METRIC_FIELDS(X) \
    SP_WAVE_FIELDS(X) \
    X(hamiltonian, "Hamiltonian constraint") \
    X(momentum, "momentum constraint") \
    X(z, "constraint Z_r") \
    X(areal_radius, "areal radius") \
    X(misner_sharp_mass, "Misner-Sharp mass from its local formula; empty where that is noise") \
    X(mass_function, "Misner-Sharp mass as an integral of the energy, sound out to scri") \
    X(compactness, "2m/R, from mass_function") \
    X(energy_density, "physical energy density of the matter, seen by the normal observer") \
    X(physical_phi, "physical field") \
    SP_EVERY_FURTHER_FIELD(X)

/* One row for each observer at each time of the series: `observers`, then `observer_radii`. */
#define SP_OBSERVER_COLUMNS(X) \
    X(t, "code time") \
    X(r, "compactified radius of the observer") \
    X(areal_radius, "areal radius of the observer") \
    X(phi, "rescaled scalar field") \
    X(physical_phi, "physical field") \
    SP_FURTHER_OBSERVER_COLUMNS(X)
#define SP_FURTHER_OBSERVER_COLUMNS(X) \
    X(phi_imag, "imaginary part of phi") \
    X(physical_phi_imag, "imaginary part of physical_phi")

/* The origin, sampled whenever its field has moved, however short the time: the echoes. It ends
 * after SP_CENTRE_ROWS rows. */
enum { SP_CENTRE_ROWS = 16384 };
#define SP_CENTRE_COLUMNS(X) \
    X(t, "code time") \
    X(proper_time, "proper time at the origin") \
    X(phi, "physical field at the origin") \
    X(ricci, "physical Ricci scalar at the origin") \
    X(swing, "phi; if that vanishes, the integral over proper time of its sign times sqrt(|ricci| / 8 pi)")

/* Scri likewise, whenever the signal has turned. Only the trials of a threshold search have it, if
 * they go on after their pulse has dispersed. */
#define SP_SCRI_COLUMNS(X) \
    X(t, "code time") \
    X(bondi_time, "Bondi time at scri") \
    X(signal, "areal radius times the physical field, at scri") \
    X(bondi_mass, "initial mass less the energy that has crossed scri")

/* One row for each change of setting, with the setting after it. The table `events` tells the same
 * in words. */
#define SP_CHANGE_COLUMNS(X) \
    X(t, "code time") \
    X(cause, "number of the cause, which the table events gives in words") \
    X(measured, "the measurement behind it") \
    X(played, "1 if it was the pilot run's decision") \
    SP_SETTINGS(X)

/* One row for each turning point of the central field, in a run that follows the threshold. So many
 * belong to the pulse's arrival. */
enum { SP_TURNS_BEFORE_ECHOES = 2 };
#define SP_TURN_COLUMNS(X) \
    X(interval, "proper time at the origin since the half-period before ended") \
    X(growth, "logarithm of the growing mode's share in that interval, up to a constant")

#define X(name, ...) SP_SERIES_##name,
enum { SP_SERIES_COLUMNS(X) SP_SERIES_COLUMN_COUNT };
#undef X
#define X(name, ...) SP_SNAPSHOT_##name,
enum { SP_SNAPSHOT_COLUMNS(X) SP_SNAPSHOT_COLUMN_COUNT };
#undef X
#define X(name, ...) SP_OBSERVER_##name,
enum { SP_OBSERVER_COLUMNS(X) SP_OBSERVER_COLUMN_COUNT };
#undef X
#define X(name, ...) SP_CENTRE_##name,
enum { SP_CENTRE_COLUMNS(X) SP_CENTRE_COLUMN_COUNT };
#undef X
#define X(name, ...) SP_SCRI_##name,
enum { SP_SCRI_COLUMNS(X) SP_SCRI_COLUMN_COUNT };
#undef X
#define X(name, ...) SP_CHANGE_##name,
enum { SP_CHANGE_COLUMNS(X) SP_CHANGE_COLUMN_COUNT };
#undef X
#define X(name, ...) SP_TURN_##name,
enum { SP_TURN_COLUMNS(X) SP_TURN_COLUMN_COUNT };
#undef X
/* clang-format on */

enum { SP_REASON_SIZE = 256 };

/* With a larger share of its mass unaccounted for, a run does not show what its pulse does. */
#define SP_MOST_MASS_LOST 0.2

/* Plain data. */
typedef struct {
    sp_outcome outcome;
    char reason[SP_REASON_SIZE];
#define X(name, meaning) double name;
    SP_SUMMARY_VALUES(X)
#undef X
} sp_summary;

/* Undecided, with every value missing. */
sp_summary sp_summary_empty(void);

typedef enum {
    SP_FRAME_SERIES,
    SP_FRAME_SNAPSHOTS,
    SP_FRAME_OBSERVERS,
    SP_FRAME_CENTRE,
    SP_FRAME_SCRI,
    SP_FRAME_CHANGES,
    SP_FRAME_TURNS,
    SP_FRAME_COUNT
} sp_frame_kind;

enum {
    SP_ALL_COLUMNS_COUNT = SP_SERIES_COLUMN_COUNT + SP_SNAPSHOT_COLUMN_COUNT +
                           SP_OBSERVER_COLUMN_COUNT + SP_CENTRE_COLUMN_COUNT +
                           SP_SCRI_COLUMN_COUNT + SP_CHANGE_COLUMN_COUNT + SP_TURN_COLUMN_COUNT
};
_Static_assert(SP_FRAME_COUNT == 7, "count the new frame's columns above");

typedef struct {
    const char *name;
    int column_count;
    const char *const *columns; /* NULL-terminated */
    const char *const *meanings;
} sp_frame_info;

const sp_frame_info *sp_frame_describe(sp_frame_kind kind);

/* How many of a frame's columns this run has. The rest hold NaN, and are not stored. */
int sp_frame_width(sp_frame_kind kind, const sp_params *params);

/* The column of the snapshots that holds a field. */
int sp_snapshot_column_of(const sp_model *model, sp_field field);

/* Each column is contiguous: `capacity` values, of which `rows` are in use. */
typedef struct {
    size_t rows, capacity;
    double *data;
} sp_frame;

/* NULL if the frame has never had room. */
double *sp_frame_column(const sp_frame *frame, int column);

/* `sp_record record = {0}` is empty and safe to free. */
typedef struct {
    sp_params params; /* resolved */
    sp_summary summary;
    sp_frame frames[SP_FRAME_COUNT];
} sp_record;

/* Makes room for `capacity` rows in one frame and keeps the rows that it has. */
sp_status sp_record_reserve(sp_record *record, sp_frame_kind kind, size_t capacity,
                            sp_error *error);
/* Makes room for so many more, with as much again to spare. */
sp_status sp_record_make_room(sp_record *record, sp_frame_kind kind, size_t more, sp_error *error);
/* Adds a row, if there is room for it. */
void sp_record_append(sp_record *record, sp_frame_kind kind, const double *row);
void sp_record_free(sp_record *record);

#endif
