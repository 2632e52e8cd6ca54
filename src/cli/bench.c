/* scriplus bench */
#include "base/text.h"
#include "bench/campaign.h"
#include "bench/kernel.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "typeset/print.h"

static const char *const section_names[] = {"run",      "kernel", "scaling",   "studies", "size",
                                            "accuracy", "tails",  "estimates", NULL};

/* The first measures the process's peak memory, so it must stay first. */
static sp_status (*const sections[])(bool quick, sp_table *table, sp_error *error) = {
    sp_bench_run,     sp_bench_kernel,        sp_bench_campaign_scaling,
    sp_bench_studies, sp_bench_campaign_size, sp_bench_accuracy,
    sp_bench_tails,   sp_bench_estimates};

enum { SECTIONS = SP_LENGTH(sections), DEFAULT_SECTIONS = 4 };

static sp_status choose(const sp_texts *names, bool all, bool by_default, bool chosen[SECTIONS],
                        sp_error *error)
{
    for (int i = 0; i < SECTIONS; i++)
        chosen[i] = all || (by_default && i < DEFAULT_SECTIONS);
    for (size_t i = 0; i < names->count; i++) {
        const int index = sp_text_find(names->items[i], section_names);
        if (index < 0)
            return sp_fail(error, SP_BAD_INPUT, "unknown section '%.60s'%s", names->items[i],
                           sp_text_suggest(names->items[i], section_names).text);
        chosen[index] = true;
    }
    return SP_OK;
}

static sp_status print_and_free(sp_status status, sp_table *table, int format, sp_error *error)
{
    if (status == SP_OK && table->row_count > 0)
        status = sp_table_print(table, (sp_format)format, stdout, error);
    sp_table_free(table);
    return status;
}

int sp_command_bench(int argc, char **argv)
{
    sp_texts names = {0};
    const char *other = NULL;
    bool all = false, quick = false, chosen[SECTIONS];
    int format = SP_FORMAT_TEXT, exit_status = SP_EXIT_OK;
    const sp_option options[] = {
        {"SECTION",
         .help =
             "run, kernel, scaling and studies (the default), size, accuracy, tails or estimates",
         .optional = true, .texts = &names},
        {"--all", .help = "every section", .flag = &all},
        {"--against", .value = "PROGRAM",
         .help = "time runs, a search and a tail in turns with another build", .text = &other},
        {"--quick", .help = "only show that it works; the figures mean little", .flag = &quick},
        sp_format_option(&format),
    };
    const sp_usage usage = {"bench", "Measures speed and memory, as ratios taken in this one run.",
                            options, SP_LENGTH(options)};
    if (!sp_options_read(&usage, argc, argv, &exit_status))
        return exit_status;

    sp_error error;
    sp_table figures = {0}, accuracy = {0};
    sp_status status = choose(&names, all, names.count == 0 && !other, chosen, &error);
    for (int i = 0; status == SP_OK && i < SECTIONS; i++) {
        if (!chosen[i])
            continue;
        fprintf(stderr, "measuring: %s\n", section_names[i]);
        status =
            sections[i](quick, sections[i] == sp_bench_accuracy ? &accuracy : &figures, &error);
    }
    if (status == SP_OK && other)
        status = sp_bench_against(other, quick, &figures, &error);
    const bool both = figures.row_count > 0 && accuracy.row_count > 0;
    status = print_and_free(status, &figures, format, &error);
    if (both && status == SP_OK)
        putchar('\n');
    status = print_and_free(status, &accuracy, format, &error);
    return status == SP_OK ? SP_EXIT_OK : sp_exit_with(&error);
}
