#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/options.h"
#include "params/params.h"
#include "typeset/print.h"

enum { RANGE_SIZE = 256 };

static const char *const type_names[] = {[SP_TYPE_REAL] = "real",
                                         [SP_TYPE_INTEGER] = "integer",
                                         [SP_TYPE_CHOICE] = "choice",
                                         [SP_TYPE_LIST] = "list",
                                         [SP_TYPE_TEXT] = "text"};

static void describe_range(const sp_key_info *info, char text[RANGE_SIZE])
{
    text[0] = '\0';
    if (info->type == SP_TYPE_TEXT)
        snprintf(text, RANGE_SIZE, "one line");
    else if (info->type != SP_TYPE_CHOICE)
        snprintf(text, RANGE_SIZE, info->type == SP_TYPE_INTEGER ? "%.0f to %.0f" : "%g to %g",
                 info->low, info->high);
    for (size_t i = 0; info->choices && info->choices[i]; i++)
        snprintf(text + strlen(text), RANGE_SIZE - strlen(text), "%s%s", i ? ", " : "",
                 info->choices[i]);
}

/* As a table, the text would be far wider than a terminal. */
static void print_entry(const sp_key_info *info, const char *range)
{
    printf("%s\n    %s\n    %s: %s\n    default: %s\n", info->name, info->meaning,
           type_names[info->type], range, info->default_text);
}

static void add_row(sp_table *table, const sp_key_info *info, const char *range)
{
    sp_table_add_row(table);
    sp_table_set_text(table, "key", info->name);
    sp_table_set_text(table, "type", type_names[info->type]);
    sp_table_set_text(table, "default", info->default_text);
    sp_table_set_text(table, "range", range);
    sp_table_set_text(table, "meaning", info->meaning);
}

static sp_status print_keys(const sp_texts *names, sp_format format, sp_error *error)
{
    bool chosen[SP_KEY_COUNT] = {0};
    for (size_t i = 0; i < names->count; i++) {
        sp_key key = SP_KEY_COUNT;
        SP_TRY(sp_key_find(names->items[i], &key, error));
        chosen[key] = true;
    }
    sp_table table = {0};
    for (sp_key key = 0; key < SP_KEY_COUNT; key++) {
        if (names->count && !chosen[key])
            continue;
        char range[RANGE_SIZE];
        describe_range(sp_key_describe(key), range);
        if (format == SP_FORMAT_TEXT)
            print_entry(sp_key_describe(key), range);
        else
            add_row(&table, sp_key_describe(key), range);
    }
    const sp_status status = sp_table_print(&table, format, stdout, error);
    sp_table_free(&table);
    return status;
}

int sp_command_params(int argc, char **argv)
{
    sp_texts names = {0};
    int format = SP_FORMAT_TEXT, status = SP_EXIT_OK;
    const sp_option options[] = {
        {"KEY", .help = "only these keys", .optional = true, .texts = &names},
        sp_format_option(&format)};
    const sp_usage usage = {"params", "Lists the keys of a run: type, default, range and meaning.",
                            options, SP_LENGTH(options)};
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;
    sp_error error;
    return print_keys(&names, format, &error) == SP_OK ? SP_EXIT_OK : sp_exit_with(&error);
}
