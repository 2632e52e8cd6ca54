#include "campaign/write.h"

#include "campaign/tables.h"

static void write_key(const sp_params *run, sp_key key, FILE *stream)
{
    char value[SP_VALUE_TEXT_SIZE];
    sp_params_format(run, key, value);
    if (!*value || key == SP_KEY_constants || sp_params_hides(run, key))
        return;
    /* A formula that has no effect still needs its constants. */
    const bool used = key >= SP_KEY_COUNT || sp_params_uses(run, key);
    fprintf(stream, "  %s%s: ", used ? "" : "# ", sp_params_key_name(run, key));
    if (sp_key_describe(key)->type == SP_TYPE_TEXT)
        sp_write_quoted(stream, value);
    else
        fputs(value, stream);
    fputs(used ? "\n" : " (no effect on this run)\n", stream);
}

void sp_campaign_write(const sp_params *resolved, FILE *stream)
{
    if (resolved->constants.count > 0)
        fputs("constants:\n", stream);
    for (sp_key key = SP_KEY_COUNT; key < sp_params_key_count(resolved); key++)
        write_key(resolved, key, stream);
    fputs("parameters:\n", stream);
    for (sp_key key = 0; key < SP_KEY_COUNT; key++)
        write_key(resolved, key, stream);
    const char *name = sp_params_text(resolved, SP_KEY_profile_file);
    const char *table = sp_params_text(resolved, SP_KEY_profile_digest);
    if (name && table && *table)
        sp_tables_write(stream, true, name, table);
}
