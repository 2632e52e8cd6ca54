#include "results/export.h"

#include "cli/commands.h"
#include "cli/options.h"

int sp_command_export(int argc, char **argv)
{
    const char *path = NULL, *copy = NULL;
    const sp_option options[] = {
        {"FILE.h5", .help = "the results file, which need not exist yet", .text = &path},
        {"--output", 'o', "COPY.h5", "the file to write; an earlier export is replaced",
         .text = &copy}};
    const sp_usage usage = {"export",
                            "Writes a results file of the runs that have finished so far. A job "
                            "that is working\non the campaign goes on undisturbed.",
                            options, SP_LENGTH(options)};
    int status = SP_EXIT_OK;
    if (!sp_options_read(&usage, argc, argv, &status))
        return status;
    sp_error error;
    if (!copy)
        sp_error_set(&error, SP_BAD_INPUT, "export: name the copy with -o COPY.h5");
    else if (sp_export(path, copy, &sp_stderr_warnings, &error) == SP_OK)
        return SP_EXIT_OK;
    return sp_exit_with(&error);
}
