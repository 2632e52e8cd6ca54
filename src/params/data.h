/* The freely chosen initial data that a run's keys describe. */
#ifndef SP_PARAMS_DATA_H
#define SP_PARAMS_DATA_H

#include "params/params.h"
#include "profile/profile.h"

/* The parts that the user gave; any other is zero. `sp_data data = {0}` is safe to free. */
typedef struct {
    sp_profile field, velocity, lapse, field_imag, velocity_imag;
} sp_data;

/* Free the data even when this fails. */
sp_status sp_data_create(const sp_params *params, const sp_background *background, sp_data *data,
                         sp_error *error);
void sp_data_free(sp_data *data);

/* Checks the user's formulas and table, and sets `scales`. That takes about a millisecond, so it is
 * done again only when a key that shapes them has changed. Parameters without their texts, as read
 * from a file, keep the scales that they have. */
sp_status sp_data_measure(sp_params *params, sp_error *error);
bool sp_data_is_shaped_by(sp_key key);

/* Whether a formula that is in use has this name in it. */
bool sp_data_mentions(const sp_params *resolved, const char *name);

/* Whether the field, or the lapse's pulse, has the shape that `profile` or `profile_file` gives. */
bool sp_data_uses_profile(const sp_params *resolved);

#endif
