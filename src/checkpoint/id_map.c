#include "checkpoint/id_map.h"

#include <stdlib.h>
#include <string.h>

static sp_id_slot *find_slot(const sp_id_map *map, const sp_run_id *id)
{
    /* Fibonacci hashing, eight digits at a time. */
    uint64_t words[4], mixed = 0;
    memcpy(words, id->hex, sizeof words);
    for (size_t i = 0; i < SP_LENGTH(words); i++)
        mixed = (mixed ^ mixed >> 32 ^ words[i]) * 0x9e3779b97f4a7c15;
    for (size_t index = mixed >> 32;; index++) {
        sp_id_slot *slot = &map->slots[index & (map->capacity - 1)];
        if (!slot->value || strcmp(slot->id.hex, id->hex) == 0)
            return slot;
    }
}

void *sp_id_map_get(const sp_id_map *map, const sp_run_id *id)
{
    return map->capacity ? find_slot(map, id)->value : NULL;
}

static sp_status grow(sp_id_map *map, sp_error *error)
{
    sp_id_map grown = {map->count, map->capacity ? 2 * map->capacity : 64, NULL};
    grown.slots = calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value)
            *find_slot(&grown, &map->slots[i].id) = map->slots[i];
    free(map->slots);
    map->slots = grown.slots;
    map->capacity = grown.capacity;
    return SP_OK;
}

sp_status sp_id_map_put(sp_id_map *map, const sp_run_id *id, void *value, sp_error *error)
{
    if (2 * map->count >= map->capacity)
        SP_TRY(grow(map, error));
    sp_id_slot *slot = find_slot(map, id);
    map->count += !slot->value;
    *slot = (sp_id_slot){*id, value};
    return SP_OK;
}

void sp_id_map_free(sp_id_map *map)
{
    free(map->slots);
    *map = (sp_id_map){0};
}
