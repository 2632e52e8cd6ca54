#include <math.h>
#include <stdio.h>

#include "campaign/campaign.h"
#include "cli/calibrate.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "cli/read_progress.h"
#include "simulation/forecast.h"
#include "typeset/print.h"

enum { ROWS_SHOWN = 200 };

static void set_key(sp_table *table, const sp_params *params, sp_key key)
{
    const sp_key_info *info = sp_key_describe(key);
    const char *name = sp_params_key_name(params, key);
    char text[SP_VALUE_TEXT_SIZE] = "auto";
    if (params->given[key] && (info->type == SP_TYPE_REAL || info->type == SP_TYPE_INTEGER)) {
        sp_table_set_number(table, name, sp_params_number(params, key));
        return;
    }
    if (params->given[key])
        sp_params_format(params, key, text);
    sp_table_set_text(table, name, text);
}

/* People get units; programs get seconds and bytes. */
static void set_cost(sp_table *table, const sp_study_cost *cost, sp_format format)
{
    sp_table_set_number(table, "runs", cost->runs);
    if (format == SP_FORMAT_CSV) {
        sp_table_set_number(table, "core_seconds", cost->core_seconds);
        sp_table_set_number(table, "memory_bytes", cost->memory_bytes);
        sp_table_set_number(table, "disk_bytes", cost->output_bytes);
    } else {
        sp_table_set_text(table, "core_time", sp_phrase_seconds(cost->core_seconds).text);
        sp_table_set_text(table, "memory", sp_phrase_bytes(cost->memory_bytes).text);
        sp_table_set_text(table, "disk", sp_phrase_bytes(cost->output_bytes).text);
    }
}

static sp_status list_points(const sp_campaign *campaign, size_t count, sp_format format,
                             double slowness, sp_table *table, sp_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const sp_sweep_point *point = &campaign->sweep[i];
        sp_study_cost cost = {0};
        SP_TRY(sp_study_estimate(&campaign->study, &point->params, &cost, error));
        cost.core_seconds *= slowness;
        sp_table_add_row(table);
        sp_table_set_number(table, "point", (double)i);
        for (size_t axis = 0; axis < campaign->axis_count; axis++)
            set_key(table, &point->params, campaign->axes[axis]);
        if (point->variant)
            sp_table_set_text(table, "variant", point->variant);
        set_cost(table, &cost, format);
    }
    return SP_OK;
}

static void print_studies(const sp_study *study, const sp_params *params, FILE *stream)
{
    if (study->threshold.present) {
        const double *bracket = study->threshold.bracket;
        fprintf(stream, "threshold:   %s", sp_params_key_name(params, study->threshold.parameter));
        if (sp_study_has_bracket(study))
            fprintf(stream, " between %.15g and %.15g", bracket[0], bracket[1]);
        fprintf(stream, ", to %g relative\n", study->threshold.tolerance);
    }
    for (int i = 0; i < study->convergence.count; i++)
        fprintf(stream, "%s %d%s", i ? "," : "convergence:", study->convergence.points[i],
                i + 1 == study->convergence.count ? " points\n" : "");
    if (study->convergence.accuracy > 0)
        fprintf(stream,
                "convergence: to %g relative; the costs below are of its first resolutions\n",
                study->convergence.accuracy);
    if (study->tail.present)
        fprintf(stream, "tail:        from %g to %g\n", study->tail.from, study->tail.to);
    if (study->ringdown.modes)
        fprintf(stream, "ringdown:    %d mode%s, checked on a coarser grid\n",
                study->ringdown.modes, study->ringdown.modes > 1 ? "s" : "");
}

/* A long sweep is judged by an even sample of its points. */
static double doubt_of(const sp_campaign *campaign)
{
    const double of_further_resolutions = 30;
    double doubt = campaign->study.convergence.accuracy > 0 ? of_further_resolutions : 1;
    for (size_t i = 0; i < campaign->sweep_size; i += 1 + campaign->sweep_size / ROWS_SHOWN) {
        sp_plan plan = {0};
        sp_study_plan(&campaign->study, &campaign->sweep[i].params, NULL, 0, &plan, &(sp_error){0});
        if (plan.count > 0)
            doubt = fmax(doubt, sp_forecast_doubt(&plan.runs->params));
        sp_plan_free(&plan);
    }
    return doubt;
}

static void print_totals(const sp_campaign *campaign, double slowness, FILE *stream)
{
    const sp_study_cost *cost = &campaign->cost;
    fprintf(stream, "campaign:    %s\n", campaign->name);
    print_studies(&campaign->study, &campaign->sweep->params, stream);
    fprintf(stream, "size:        %s%.0f run%s\n",
            campaign->study.threshold.present ? "about " : "", cost->runs,
            cost->runs == 1 ? "" : "s");
    const double seconds = slowness * cost->core_seconds, hours = seconds / 3600;
    fprintf(stream, "time:        %s %.*f core-hours (%s on one core of this machine)\n",
            hours < 0.01 ? "under" : "about", hours < 10 ? 2 : 0, fmax(hours, 0.01),
            sp_phrase_seconds(seconds).text);
    const double least_share = 1.0 / 3;
    fprintf(stream, "range:       %s to %s\n", sp_phrase_seconds(least_share * seconds).text,
            sp_phrase_seconds(doubt_of(campaign) * seconds).text);
    fprintf(stream, "memory:      %s for the largest run\n",
            sp_phrase_bytes(cost->memory_bytes).text);
    fprintf(stream, "disk:        %s of results, and as much again in the work folder\n",
            sp_phrase_bytes(cost->output_bytes).text);
}

static sp_status describe(const sp_campaign *campaign, sp_format format, bool all, sp_error *error)
{
    const bool text = format == SP_FORMAT_TEXT;
    const size_t shown =
        text && !all && campaign->sweep_size > ROWS_SHOWN ? ROWS_SHOWN : campaign->sweep_size;
    double slowness = 1;
    SP_TRY(sp_calibrate(&slowness, error));
    sp_table table = {0};
    sp_status status = list_points(campaign, shown, format, slowness, &table, error);
    if (status == SP_OK)
        status = sp_table_print(&table, format, stdout, error);
    sp_table_free(&table);
    SP_TRY(status);
    if (shown < campaign->sweep_size)
        printf("... and %zu more; --all lists them\n", campaign->sweep_size - shown);
    if (text)
        putchar('\n');
    print_totals(campaign, slowness, text ? stdout : stderr);
    fflush(stdout); /* the warnings come last, where they are seen */
    sp_campaign_warn(campaign, &sp_stderr_warnings);
    return SP_OK;
}

int sp_command_check(int argc, char **argv)
{
    const char *path = NULL;
    sp_texts overrides = {0};
    bool all = false;
    int format = SP_FORMAT_TEXT, status = SP_EXIT_OK;
    const sp_option options[] = {
        {"CAMPAIGN.yaml", .help = "the campaign file", .text = &path},
        {"--set", .value = "KEY=VALUE", .help = "override the file; may be repeated",
         .texts = &overrides},
        {"--all", .help = "list every point of a long sweep", .flag = &all},
        sp_format_option(&format)};
    const sp_usage usage = {"check",
                            "Validates a campaign, and lists its runs with their estimated time, "
                            "memory and disk.\nWrites no file.",
                            options, SP_LENGTH(options)};
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;

    sp_error error;
    sp_campaign campaign;
    sp_read_progress progress;
    sp_reading reading = sp_read_progress_start(&progress);
    reading.starts_runs = true;
    if (sp_campaign_read_as(path, overrides.items, overrides.count, &reading, &campaign, &error) !=
            SP_OK ||
        describe(&campaign, format, all, &error) != SP_OK)
        status = sp_exit_with(&error);
    sp_campaign_free(&campaign);
    return status;
}
