/* Short names for what the defaults and the controller ask of a run's parameters all the time. */
#ifndef SP_PARAMS_SHORTHAND_H
#define SP_PARAMS_SHORTHAND_H

#include "params/params.h"

static inline double k(const sp_params *p)
{
    return sp_crossing_rate(p->k_cmc);
}

static inline bool is_search(const sp_params *p)
{
    return p->tuning == SP_TUNING_THRESHOLD;
}

static inline bool is_tail(const sp_params *p)
{
    return p->tuning == SP_TUNING_TAIL;
}

/* Whether the user chose something else than `usual` for the key. Up to edition 2, giving the key
 * at all counted as that. */
#define DEPARTS(p, key, usual) \
    ((p)->given[SP_KEY_##key] && ((p)->defaults <= 2 || (p)->key != (usual)))

#endif
