#include "results/cautions.h"

#include <string.h>

#include "control/events.h"

static void warn_of_mixed_kernels(const sp_catalog *catalog, const sp_warnings *warnings)
{
    const char *first = NULL;
    for (size_t i = 0; i < catalog->count; i++) {
        const sp_saved *saved = catalog->runs[i].saved;
        const char *kernels = saved ? saved->header.kernels.text : "";
        if (!*kernels)
            continue;
        first = first ? first : kernels;
        if (strchr(kernels, '+') || strcmp(kernels, first) != 0) {
            sp_warn(warnings, "the runs were computed on different kinds of processor, which round "
                              "differently; the column kernel of the table details says which");
            return;
        }
    }
}

/* Zooming and the kind of step are what their keys ask for, and replace none. */
static bool replaces(const sp_table *events, size_t row, sp_key key)
{
    const char *event = sp_table_find(events, "event")->cells[row].text;
    return strcmp(event, "zoom") != 0 && strcmp(event, "integrator") != 0 &&
           sp_events_replace(sp_table_find(events, "change")->cells[row].text, key);
}

static void warn_of_replaced_key(const sp_table *events, sp_key key, const sp_warnings *warnings)
{
    size_t row = 0;
    while (row < events->row_count && !replaces(events, row, key))
        row++;
    if (row < events->row_count)
        sp_warn(warnings,
                "%s is swept, but does not stay in force: run %.0f replaced it at t = %.4g. The "
                "table events has every such change, and %s: 0 forbids them",
                sp_key_describe(key)->name, sp_table_find(events, "run")->cells[row].number,
                sp_table_find(events, "t")->cells[row].number,
                key == SP_KEY_points ? "refinements" : "horizon_boost");
}

void sp_catalog_warn(const sp_catalog *catalog, const sp_warnings *warnings)
{
    warn_of_mixed_kernels(catalog, warnings);
    for (sp_key key = 0; key < SP_KEY_COUNT; key++)
        if (sp_table_find(&catalog->points, sp_key_describe(key)->name))
            warn_of_replaced_key(&catalog->findings[SP_TABLE_EVENTS], key, warnings);
}
