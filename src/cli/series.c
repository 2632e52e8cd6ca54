#include <math.h>
#include <stdio.h>

#include "base/text.h"
#include "campaign/write.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "results/reader.h"

/* A frame can be long, so it is written as it is, without becoming an sp_table. */
static void print_frame(const sp_record *record, sp_frame_kind kind)
{
    const sp_frame_info *info = sp_frame_describe(kind);
    const sp_frame *frame = &record->frames[kind];
    const int width = sp_frame_width(kind, &record->params);
    for (int i = 0; i < width; i++)
        printf("%s%c", info->columns[i], i + 1 < width ? ',' : '\n');
    for (size_t row = 0; row < frame->rows && !ferror(stdout); row++) {
        for (int i = 0; i < width; i++) {
            const double value = sp_frame_column(frame, i)[row];
            char text[SP_NUMBER_TEXT_SIZE] = "";
            if (!isnan(value))
                sp_number_to_text(value, text);
            printf("%s%c", text, i + 1 < width ? ',' : '\n');
        }
    }
}

int sp_command_series(int argc, char **argv)
{
    const char *frames[SP_FRAME_COUNT + 1] = {0};
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        frames[kind] = sp_frame_describe(kind)->name;
    const char *path = NULL;
    int run = 0, frame = SP_FRAME_SERIES, status = SP_EXIT_OK;
    bool parameters = false;
    const sp_option options[] = {
        {"FILE.h5", .help = "the results file; the campaign may be unfinished", .text = &path},
        {"RUN", .help = "a number from the column `run` of `scriplus table`", .integer = &run},
        {"--frame", .help = "the time series (default), or another frame", .choice = &frame,
         .choices = frames},
        {"--parameters", .help = "print a campaign file that repeats this run instead",
         .flag = &parameters}};
    const sp_usage usage = {"series",
                            "Prints the time series of one run as CSV; of an unfinished run, up to "
                            "its last checkpoint.",
                            options, SP_LENGTH(options)};
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;

    sp_error error;
    sp_reader *reader = NULL;
    if (sp_reader_open(path, &sp_stderr_warnings, &reader, &error) != SP_OK)
        return sp_exit_with(&error);
    sp_record record = {0};
    double reached = NAN;
    if (sp_reader_record(reader, (size_t)run, &record, &reached, &error) != SP_OK)
        status = sp_exit_with(&error);
    else if (parameters)
        sp_campaign_write(&record.params, stdout);
    else
        print_frame(&record, frame);
    if (status == SP_EXIT_OK && !isnan(reached))
        sp_warn(&sp_stderr_warnings, "run %d is unfinished: it is saved up to t = %.10g of %.10g",
                run, reached, record.params.t_final);
    else if (status == SP_EXIT_OK && record.summary.outcome == SP_FAILED)
        sp_warn(&sp_stderr_warnings, "run %d failed: %s", run, record.summary.reason);
    sp_record_free(&record);
    sp_reader_close(reader);
    return status;
}
