#include "campaign/campaign.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/text.h"
#include "campaign/bounds.h"
#include "campaign/review.h"
#include "campaign/tables.h"

static void free_texts(char **texts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(texts[i]);
    free(texts);
}

static char *file_stem(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return strndup(name, dot && dot != name ? (size_t)(dot - name) : strlen(name));
}

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

/* A guessed code page does not matter in comments, but could change a label. */
static sp_status note_guessed_label(const sp_outline *outline, sp_campaign *campaign,
                                    sp_error *error)
{
    for (size_t i = 0; i <= outline->variant_count; i++) {
        const sp_node *label = i ? outline->variants[i - 1].name : outline->name;
        if (label && label->line && !is_ascii(label->text)) {
            char text[2 * SP_MAX_LABEL_BYTES];
            snprintf(text, sizeof text,
                     "the file is not UTF-8, so '%s' was read as Windows-1252; if that is wrong, "
                     "save the file as UTF-8",
                     label->text);
            return sp_review_note(campaign, label, text, error);
        }
    }
    return SP_OK;
}

static sp_status give_keys(const sp_outline *outline, size_t index, sp_tables *tables,
                           sp_params *params, sp_error *error)
{
    for (sp_key key = 0; key < sp_params_key_count(params); key++) {
        const sp_setting *setting = sp_outline_setting(outline, index, key);
        /* Every key already has its default, and every constant its declared value. */
        if (setting && strcmp(setting->value.text, "auto") != 0)
            SP_TRY(sp_params_parse(params, key, setting->value.text, error));
    }
    if (!sp_digest_is_set(params->profile_file))
        return SP_OK;
    const sp_node *name = &sp_outline_setting(outline, index, SP_KEY_profile_file)->value;
    sp_digest table = {0};
    SP_TRY(sp_tables_find(tables, name, &table, error));
    return sp_node_blame(name, sp_params_give_table(params, table, error), error);
}

/* Runs are resolved from their point many times over, so the point remembers its data's scales. A
 * fault is left for the review to find. */
static void measure_once(sp_params *params, const sp_params *earlier_alike)
{
    sp_params resolved = *params;
    resolved.scales = earlier_alike->scales;
    resolved.measured = earlier_alike->measured;
    sp_params_resolve(&resolved, &(sp_error){0});
    params->scales = resolved.scales;
    params->measured = resolved.measured;
}

static sp_status expand_sweep(const sp_outline *outline, sp_tables *tables,
                              const sp_reading *reading, sp_campaign *campaign, sp_error *error)
{
    for (size_t i = 0; i < outline->axis_count; i++)
        campaign->axes[campaign->axis_count++] = outline->axes[i].settings->key;
    for (size_t i = 0; i < outline->variant_count; i++)
        SP_TRY(sp_text_append_copy(&campaign->variants, &campaign->variant_count,
                                   outline->variants[i].name->text, error));
    campaign->sweep = calloc(outline->sweep_size, sizeof *campaign->sweep);
    if (!campaign->sweep)
        return sp_out_of_memory(error);
    campaign->sweep_size = outline->sweep_size;
    for (size_t i = 0; i < campaign->sweep_size; i++) {
        if (campaign->variant_count)
            campaign->sweep[i].variant = campaign->variants[i % campaign->variant_count];
        sp_params *params = &campaign->sweep[i].params;
        *params = outline->declared;
        params->texts = campaign->texts;
        SP_TRY(give_keys(outline, i, tables, params, error));
        if (!params->given[SP_KEY_defaults] && campaign->edition != SP_LATEST_EDITION)
            SP_PARAMS_GIVE(params, defaults, campaign->edition);
    }
    /* After one point has failed, the review will go no further. */
    for (size_t i = 0; i < campaign->sweep_size; i++) {
        sp_params *params = &campaign->sweep[i].params;
        if (!sp_params_has_own_data(params))
            continue;
        if (reading->progress)
            reading->progress(reading->context, "shapes measured", i, campaign->sweep_size);
        measure_once(params, &campaign->sweep[sp_outline_first_alike(outline, i)].params);
        if (!params->measured && !outline->study.threshold.present)
            break;
    }
    return SP_OK;
}

static sp_status interpret(sp_document *document, const char *source, bool guessed_encoding,
                           const sp_reading *reading, sp_campaign *campaign, sp_error *error)
{
    sp_tables tables = {document, source, &campaign->text, .shelf = sp_shelf_create()};
    campaign->texts = tables.shelf;
    const size_t length = sp_tables_start(campaign->text, strlen(campaign->text));
    char *own_text = sp_document_allocate(document, length + 1, 1);
    if (!campaign->texts || !own_text)
        return sp_out_of_memory(error);
    sp_node *root = NULL;
    SP_TRY(sp_document_parse(document, memcpy(own_text, campaign->text, length), source, 1, &root,
                             error));
    SP_TRY(sp_tables_open(&tables, campaign->text, error));
    SP_TRY(sp_overrides_apply(document, root, (const char *const *)campaign->overrides,
                              campaign->override_count, error));
    if (root->kind == SP_NODE_EMPTY)
        return sp_node_fail(root, error,
                            "the campaign is empty; start with `parameters: {amplitude: 0.01}`");
    sp_outline outline;
    SP_TRY(sp_outline_read(document, root, &outline, error));
    campaign->study = outline.study;
    campaign->name = outline.name ? strdup(outline.name->text) : file_stem(source);
    if (!campaign->name)
        return sp_out_of_memory(error);
    if (guessed_encoding)
        SP_TRY(note_guessed_label(&outline, campaign, error));
    SP_TRY(expand_sweep(&outline, &tables, reading, campaign, error));
    return sp_review(&outline, reading, campaign, error);
}

static sp_status check_bytes(const char *bytes, size_t size, const char *source, sp_error *error)
{
    static const char hdf5_signature[] = "\211HDF\r\n";
    if (size >= strlen(hdf5_signature) && !memcmp(bytes, hdf5_signature, strlen(hdf5_signature)))
        return sp_fail(error, SP_BAD_INPUT,
                       "%s is an HDF5 results file; this command takes a YAML campaign file",
                       source);
    if (sp_tables_start(bytes, size) > SP_MAX_FILE_BYTES || size > SP_MAX_BYTES_WITH_TABLES)
        return sp_fail(error, SP_BAD_INPUT,
                       "%s is larger than the limit of %d MB for a campaign file; write long "
                       "lists as ranges",
                       source, SP_MAX_FILE_BYTES / 1000000);
    return SP_OK;
}

static sp_status parse(const char *bytes, size_t size, const char *source,
                       const char *const *overrides, size_t override_count,
                       const sp_reading *reading, sp_campaign *campaign, sp_error *error)
{
    *campaign = (sp_campaign){.edition = reading->edition};
    SP_TRY(check_bytes(bytes, size, source, error));
    bool guessed = false;
    sp_status status = sp_encoding_decode(bytes, size, source, &campaign->text, &guessed, error);
    for (size_t i = 0; status == SP_OK && i < override_count; i++)
        status = sp_text_append_copy(&campaign->overrides, &campaign->override_count, overrides[i],
                                     error);
    sp_document document = {0};
    if (status == SP_OK)
        status = interpret(&document, source, guessed, reading, campaign, error);
    sp_document_free(&document);
    if (status != SP_OK)
        sp_campaign_free(campaign);
    return status;
}

sp_status sp_campaign_parse(const char *bytes, size_t size, const char *source,
                            const char *const *overrides, size_t override_count,
                            sp_campaign *campaign, sp_error *error)
{
    return sp_campaign_parse_edition(bytes, size, source, overrides, override_count,
                                     SP_LATEST_EDITION, campaign, error);
}

sp_status sp_campaign_parse_edition(const char *bytes, size_t size, const char *source,
                                    const char *const *overrides, size_t override_count,
                                    int edition, sp_campaign *campaign, sp_error *error)
{
    return parse(bytes, size, source, overrides, override_count, &(sp_reading){.edition = edition},
                 campaign, error);
}

sp_status sp_campaign_read(const char *path, const char *const *overrides, size_t override_count,
                           int edition, sp_campaign *campaign, sp_error *error)
{
    return sp_campaign_read_as(path, overrides, override_count, &(sp_reading){.edition = edition},
                               campaign, error);
}

sp_status sp_campaign_read_as(const char *path, const char *const *overrides, size_t override_count,
                              const sp_reading *reading, sp_campaign *campaign, sp_error *error)
{
    *campaign = (sp_campaign){0};
    char *bytes = NULL;
    size_t size = 0;
    sp_status status = sp_encoding_read_bytes(path, SP_MAX_BYTES_WITH_TABLES, &bytes, &size, error);
    if (status == SP_OK)
        status = parse(bytes, size, path, overrides, override_count, reading, campaign, error);
    free(bytes);
    return status;
}

void sp_campaign_free(sp_campaign *campaign)
{
    free(campaign->name);
    free(campaign->text);
    sp_shelf_destroy(campaign->texts);
    free(campaign->sweep);
    free_texts(campaign->overrides, campaign->override_count);
    free_texts(campaign->variants, campaign->variant_count);
    free_texts(campaign->notes, campaign->note_count);
    *campaign = (sp_campaign){0};
}
