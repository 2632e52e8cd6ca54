#include "campaign/review.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "campaign/bounds.h"
#include "campaign/start.h"
#include "simulation/forecast.h"

/* Which keys change the results of at least one run. */
typedef struct {
    bool keys[SP_KEY_CAPACITY];
} key_set;

typedef struct {
    key_set used, used_from_shared;
    key_set *used_in_variant;
} usage;

sp_status sp_review_note(sp_campaign *campaign, const sp_node *node, const char *text,
                         sp_error *error)
{
    char note[sizeof error->message];
    snprintf(note, sizeof note, "%s: %s", sp_node_place(node).text, text);
    return sp_text_append_copy(&campaign->notes, &campaign->note_count, note, error);
}

static sp_status blame_sweep_point(const sp_outline *outline, size_t sweep_point, sp_error *error)
{
    char where[512] = "";
    for (size_t i = 0; i < outline->axis_count; i++) {
        const sp_group *axis = &outline->axes[i];
        const sp_setting *setting = sp_outline_setting(outline, sweep_point, axis->settings->key);
        snprintf(where + strlen(where), sizeof where - strlen(where), ", %s %.100s",
                 axis->name->text, setting->value.text);
    }
    if (outline->variant_count)
        snprintf(where + strlen(where), sizeof where - strlen(where), ", variant '%s'",
                 outline->variants[sweep_point % outline->variant_count].name->text);
    const sp_error inner = *error;
    if (*where)
        sp_error_set(error, inner.status, "%s (at%s)", inner.message, where + 1);
    return sp_node_blame(sp_outline_culprit(outline, sweep_point, &inner), inner.status, error);
}

static sp_status add_cost(sp_campaign *campaign, size_t sweep_point, sp_error *error)
{
    sp_study_cost cost = {0}, *total = &campaign->cost;
    SP_TRY(sp_study_estimate(&campaign->study, &campaign->sweep[sweep_point].params, &cost, error));
    total->runs += cost.runs;
    total->core_seconds += cost.core_seconds;
    total->output_bytes += cost.output_bytes;
    total->memory_bytes = fmax(total->memory_bytes, cost.memory_bytes);
    if (total->runs > SP_MAX_RUNS)
        return sp_refuse(
            error, "sweep variants threshold",
            "the sweep and its studies need more than the limit of %d runs; take fewer "
            "values, or split the campaign",
            SP_MAX_RUNS);
    if (total->output_bytes > SP_MAX_OUTPUT_BYTES || cost.memory_bytes > SP_MAX_RUN_MEMORY_BYTES)
        return sp_refuse(error, "output_interval snapshot_interval t_final points",
                         "the output would pass the limit of %.0f GB on disk, or of %.0f GB in the "
                         "memory of one run; raise output_interval or snapshot_interval, or lower "
                         "t_final or points",
                         SP_MAX_OUTPUT_BYTES / 1e9, SP_MAX_RUN_MEMORY_BYTES / 1e9);
    return SP_OK;
}

static void mark_used(const sp_outline *outline, size_t sweep_point, const sp_params *run,
                      usage *use)
{
    for (sp_key key = 0; key < sp_params_key_count(run); key++) {
        if (!run->given[key] || !sp_params_uses(run, key))
            continue;
        use->used.keys[key] = true;
        if (sp_outline_setting(outline, sweep_point, key) == sp_group_find(&outline->shared, key))
            use->used_from_shared.keys[key] = true;
        if (outline->variant_count)
            use->used_in_variant[sweep_point % outline->variant_count].keys[key] = true;
    }
}

static sp_status review_sweep_point(const sp_outline *outline, size_t sweep_point,
                                    sp_campaign *campaign, usage *use, sp_error *error)
{
    sp_plan plan = {0};
    sp_status status = sp_study_plan(&campaign->study, &campaign->sweep[sweep_point].params, NULL,
                                     0, &plan, error);
    for (size_t i = 0; status == SP_OK && i < plan.count; i++) {
        mark_used(outline, sweep_point, &plan.runs[i].params, use);
        status = sp_forecast_check(&plan.runs[i].params, error);
    }
    sp_plan_free(&plan);
    return status == SP_OK ? add_cost(campaign, sweep_point, error) : status;
}

static sp_status note_unused(sp_campaign *campaign, const sp_setting *setting, const char *why,
                             sp_error *error)
{
    if (!strcmp(setting->value.text, "auto"))
        return SP_OK;
    char text[512];
    snprintf(text, sizeof text, "%s has no effect %s",
             sp_params_key_name(&campaign->sweep->params, setting->key), why);
    return sp_review_note(campaign, &setting->value, text, error);
}

static const char *why_shared_key_is_unused(const sp_outline *outline, sp_key key, const usage *use)
{
    if (sp_study_setting(&outline->study, key))
        return "here, because a study chooses its values";
    return use->used.keys[key] ? "here, because the sweep or the variants replace it"
                               : "on these runs";
}

static sp_status note_unused_keys(const sp_outline *outline, const usage *use,
                                  sp_campaign *campaign, sp_error *error)
{
    for (size_t i = 0; i < outline->constants.count; i++) {
        const sp_setting *setting = &outline->constants.settings[i];
        sp_key hidden = SP_KEY_COUNT;
        const char *name = sp_params_key_name(&outline->declared, setting->key);
        if (sp_key_find(name, &hidden, &(sp_error){0}) == SP_OK)
            SP_TRY(note_unused(campaign, setting,
                               "as a parameter, since this constant hides the key of that name",
                               error));
        else if (!use->used.keys[setting->key])
            SP_TRY(note_unused(campaign, setting, "on these runs", error));
    }
    for (size_t i = 0; i < outline->shared.count; i++) {
        const sp_setting *setting = &outline->shared.settings[i];
        if (!use->used_from_shared.keys[setting->key])
            SP_TRY(note_unused(campaign, setting,
                               why_shared_key_is_unused(outline, setting->key, use), error));
    }
    for (size_t i = 0; i < outline->axis_count; i++) {
        const sp_group *axis = &outline->axes[i];
        if (!use->used.keys[axis->settings->key])
            SP_TRY(note_unused(campaign, &axis->settings[axis->count - 1], "on these runs", error));
    }
    key_set said = {0};
    for (size_t v = 0; v < outline->variant_count; v++) {
        const sp_group *variant = &outline->variants[v];
        char why[2 * SP_MAX_LABEL_BYTES];
        snprintf(why, sizeof why, "on the runs of variant '%s'", variant->name->text);
        for (size_t i = 0; i < variant->count; i++) {
            const sp_key key = variant->settings[i].key;
            if (use->used_in_variant[v].keys[key] || said.keys[key])
                continue;
            said.keys[key] = true;
            SP_TRY(note_unused(campaign, &variant->settings[i], why, error));
        }
    }
    return SP_OK;
}

/* [0,5] is valid YAML for two values, but may have been meant as one. */
static sp_status note_doubtful_commas(const sp_outline *outline, sp_campaign *campaign,
                                      sp_error *error)
{
    for (size_t i = 0; i < outline->axis_count; i++) {
        const sp_group *axis = &outline->axes[i];
        if (axis->count != 2 || !axis->settings[1].value.glued ||
            sp_key_describe(axis->settings->key)->type != SP_TYPE_REAL)
            continue;
        char text[256];
        snprintf(text, sizeof text,
                 "%s takes two values, %s and %s; write a space after the comma, or a decimal "
                 "point if you meant one",
                 axis->name->text, axis->settings[0].value.text, axis->settings[1].value.text);
        SP_TRY(sp_review_note(campaign, axis->name, text, error));
    }
    return SP_OK;
}

sp_status sp_review(const sp_outline *outline, const sp_reading *reading, sp_campaign *campaign,
                    sp_error *error)
{
    usage use = {.used_in_variant = calloc(outline->variant_count + 1, sizeof(key_set))};
    sp_status status = use.used_in_variant ? SP_OK : sp_out_of_memory(error);
    for (size_t sweep_point = 0; status == SP_OK && sweep_point < campaign->sweep_size;
         sweep_point++) {
        if (reading->progress)
            reading->progress(reading->context, "points planned", sweep_point,
                              campaign->sweep_size);
        status = review_sweep_point(outline, sweep_point, campaign, &use, error);
        if (status != SP_OK)
            blame_sweep_point(outline, sweep_point, error);
    }
    size_t failed = 0;
    if (status == SP_OK && reading->starts_runs &&
        sp_start_check(campaign, reading, &failed, error) != SP_OK)
        status = blame_sweep_point(outline, failed, error);
    if (status == SP_OK)
        status = note_unused_keys(outline, &use, campaign, error);
    free(use.used_in_variant);
    return status == SP_OK ? note_doubtful_commas(outline, campaign, error) : status;
}
