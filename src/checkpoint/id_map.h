/* A hash map from run identities to pointers. */
#ifndef SP_CHECKPOINT_ID_MAP_H
#define SP_CHECKPOINT_ID_MAP_H

#include "params/params.h"

typedef struct {
    sp_run_id id;
    void *value; /* NULL in an empty slot */
} sp_id_slot;

/* `sp_id_map map = {0}` is empty and safe to free. */
typedef struct {
    size_t count, capacity;
    sp_id_slot *slots;
} sp_id_map;

/* NULL when there is none. */
void *sp_id_map_get(const sp_id_map *map, const sp_run_id *id);
/* Adds or replaces. `value` is not NULL. */
sp_status sp_id_map_put(sp_id_map *map, const sp_run_id *id, void *value, sp_error *error);
/* Leaves the values alone. */
void sp_id_map_free(sp_id_map *map);

#endif
