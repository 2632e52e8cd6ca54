#include "results/manifest.h"

#include <stdlib.h>
#include <string.h>

#define FORMAT "scriplus campaign"
#define MANIFEST "campaign.h5"

static sp_path group_of(size_t index)
{
    return index == 0 ? sp_path_of("campaign") : sp_path_of("campaign/added%zu", index);
}

static void write_campaign(sp_h5 *file, const char *group, const sp_campaign *campaign)
{
    sp_h5_create_group(file, group);
    sp_h5_write_texts(file, sp_path_of("%s/text", group).text, (const char *[]){campaign->text}, 1);
    sp_h5_write_texts(file, sp_path_of("%s/overrides", group).text,
                      (const char *const *)campaign->overrides, campaign->override_count);
}

static void read_campaign(sp_h5 *file, const char *group, sp_stored_campaign *campaign)
{
    sp_h5_read_texts(file, sp_path_of("%s/text", group).text, &campaign->text);
    sp_h5_read_texts(file, sp_path_of("%s/overrides", group).text, &campaign->overrides);
    file->failed |= campaign->text.row_count != 1;
}

void sp_manifest_write(sp_h5 *file, const sp_agenda *agenda)
{
    const sp_campaign *first = agenda->first->campaign;
    size_t count = 0;
    for (const sp_agenda_entry *entry = agenda->first; entry; entry = entry->next)
        write_campaign(file, group_of(count++).text, entry->campaign);
    sp_h5_set_text(file, "/", "name", first->name);
    sp_h5_set_integer(file, "campaign", "defaults", first->edition);
    sp_h5_set_integer(file, "campaign", "generation", agenda->generation);
    sp_h5_set_integer(file, "campaign", "added", (int64_t)count - 1);
}

/* The first release wrote none of these attributes. */
static int read_number(sp_h5 *file, const char *name, int if_absent)
{
    if (!sp_h5_has_attribute(file, "campaign", name))
        return if_absent;
    const int64_t number = sp_h5_get_integer(file, "campaign", name);
    file->failed |= number < 0 || number >= INT32_MAX;
    return file->failed ? if_absent : (int)number;
}

void sp_manifest_read(sp_h5 *file, sp_manifest *manifest)
{
    *manifest = (sp_manifest){.name = sp_h5_get_text(file, "/", "name")};
    manifest->edition = read_number(file, "defaults", SP_FIRST_EDITION);
    manifest->generation = read_number(file, "generation", 0);
    const size_t count = 1 + (size_t)read_number(file, "added", 0);
    manifest->campaigns = calloc(count, sizeof *manifest->campaigns);
    file->failed |= !manifest->campaigns;
    for (; manifest->campaigns && manifest->count < count && !file->failed; manifest->count++)
        read_campaign(file, group_of(manifest->count).text, &manifest->campaigns[manifest->count]);
}

void sp_manifest_free(sp_manifest *manifest)
{
    for (size_t i = 0; i < manifest->count; i++) {
        sp_table_free(&manifest->campaigns[i].text);
        sp_table_free(&manifest->campaigns[i].overrides);
    }
    free(manifest->campaigns);
    free(manifest->name);
    *manifest = (sp_manifest){0};
}

static const char *text_at(const sp_table *texts, size_t row)
{
    const char *text = texts->columns[0].cells[row].text;
    return text ? text : "";
}

sp_status sp_manifest_parse(const sp_manifest *manifest, size_t index, const char *source,
                            sp_campaign *campaign, sp_error *error)
{
    const sp_stored_campaign *stored = &manifest->campaigns[index];
    const size_t count = stored->overrides.row_count;
    const char **overrides = (const char **)calloc(count + 1, sizeof *overrides);
    if (!overrides)
        return sp_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        overrides[i] = text_at(&stored->overrides, i);
    const char *text = text_at(&stored->text, 0);
    const sp_status status = sp_campaign_parse_edition(text, strlen(text), source, overrides, count,
                                                       manifest->edition, campaign, error);
    free((void *)overrides);
    return status;
}

sp_status sp_manifest_restore(const sp_manifest *manifest, sp_agenda *agenda, sp_error *error)
{
    agenda->generation = manifest->generation;
    /* The extension keeps the dots of a name in its stem. */
    const sp_path source = sp_path_of("%s.yaml", manifest->name);
    for (size_t i = 0; i < manifest->count; i++) {
        sp_campaign campaign;
        SP_TRY(sp_manifest_parse(manifest, i, source.text, &campaign, error));
        SP_TRY(sp_agenda_take(agenda, &campaign, error));
    }
    return SP_OK;
}

static bool has_texts(const sp_table *stored, char *const *texts, size_t count)
{
    bool equal = stored->row_count == count;
    for (size_t i = 0; equal && i < count; i++)
        equal = strcmp(text_at(stored, i), texts[i]) == 0;
    return equal;
}

bool sp_manifest_holds(const sp_manifest *manifest, const sp_campaign *campaign)
{
    for (size_t i = 0; i < manifest->count && manifest->edition == campaign->edition; i++) {
        const sp_stored_campaign *stored = &manifest->campaigns[i];
        if (has_texts(&stored->text, &campaign->text, 1) &&
            has_texts(&stored->overrides, campaign->overrides, campaign->override_count))
            return true;
    }
    return false;
}

bool sp_manifest_equals(const sp_manifest *manifest, const sp_campaign *campaign)
{
    return manifest->count == 1 && strcmp(manifest->name, campaign->name) == 0 &&
           sp_manifest_holds(manifest, campaign);
}

static bool same_texts(const sp_table *a, const sp_table *b)
{
    bool equal = a->row_count == b->row_count;
    for (size_t i = 0; equal && i < a->row_count; i++)
        equal = strcmp(text_at(a, i), text_at(b, i)) == 0;
    return equal;
}

bool sp_manifests_equal(const sp_manifest *a, const sp_manifest *b)
{
    bool equal = a->count == b->count && a->edition == b->edition;
    for (size_t i = 0; equal && i < a->count; i++)
        equal = same_texts(&a->campaigns[i].text, &b->campaigns[i].text) &&
                same_texts(&a->campaigns[i].overrides, &b->campaigns[i].overrides);
    return equal;
}

sp_status sp_manifest_save(const sp_folder *folder, const sp_agenda *agenda, sp_error *error)
{
    sp_bytes image;
    sp_h5 file = sp_h5_create_image(FORMAT, &image);
    sp_manifest_write(&file, agenda);
    SP_TRY(sp_h5_finish_image(&file, true, &image, error));
    const sp_status status = sp_folder_save(folder, MANIFEST, NULL, image, error);
    free(image.data);
    return status;
}

static sp_status decode(sp_h5 *file, void *manifest, sp_error *error)
{
    (void)error;
    sp_manifest_read(file, manifest);
    return SP_OK;
}

sp_status sp_manifest_load(const sp_folder *folder, sp_manifest *manifest, sp_error *error)
{
    *manifest = (sp_manifest){0};
    return sp_h5_read_sealed(sp_folder_path(folder, MANIFEST).text, FORMAT, decode, manifest,
                             error);
}

bool sp_manifest_exists(const sp_folder *folder)
{
    return sp_path_exists(sp_folder_path(folder, MANIFEST).text);
}

void sp_manifest_remove(const sp_folder *folder)
{
    sp_folder_remove(folder, MANIFEST);
}
