/* The time scale of a slice. */
#ifndef SP_BACKGROUND_CROSSING_H
#define SP_BACKGROUND_CROSSING_H

/* k = |K| / 3. In flat space, light takes the code time 1 / k from the origin to scri. */
static inline double sp_crossing_rate(double k_cmc)
{
    return -k_cmc / 3;
}

#endif
