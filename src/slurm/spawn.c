#include "slurm/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "slurm/environment.h"

/* Reads to the end, so that the program never writes into a closed pipe. */
static void read_output(int file, sp_path *output)
{
    FILE *stream = fdopen(file, "r");
    *output = (sp_path){""};
    if (!stream) {
        close(file);
        return;
    }
    output->text[fread(output->text, 1, sizeof output->text - 1, stream)] = '\0';
    while (fgetc(stream) != EOF)
        continue;
    fclose(stream);
}

/* Returns an errno. `pipe_ends` are -1 to leave the standard output as it is. */
static int start(const sp_slurm_call *call, const int pipe_ends[2], pid_t *child)
{
    const char *const *argv = call->argv;
    char **environment = sp_environment_for_slurm(call->script);
    if (!environment)
        return ENOMEM;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (pipe_ends[1] >= 0) {
        posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_addclose(&actions, pipe_ends[0]);
    }
    if (call->quiet)
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    fflush(NULL);
    const int failure =
        posix_spawnp(child, argv[0], &actions, NULL, (char *const *)argv, environment);
    posix_spawn_file_actions_destroy(&actions);
    free((void *)environment);
    return failure;
}

sp_status sp_spawn(sp_slurm_call call, sp_path *output, sp_error *error)
{
    const char *const *argv = call.argv;
    int ends[2] = {-1, -1};
    if (output && pipe(ends) != 0)
        return sp_file_failure(error, "run", argv[0]);
    pid_t child = 0;
    const int failure = start(&call, ends, &child);
    if (output) {
        close(ends[1]);
        read_output(ends[0], output);
    }
    if (failure)
        return sp_fail(error, SP_BAD_INPUT, "cannot run %s: %s", argv[0],
                       failure == ENOENT ? "it is not on the PATH; is this a SLURM cluster?"
                                         : strerror(failure));
    int status = 0;
    if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
        return sp_fail(error, SP_BAD_INPUT, "%s was killed", argv[0]);
    if (WEXITSTATUS(status) != 0)
        return sp_fail(error, SP_BAD_INPUT, "%s refused, with exit status %d", argv[0],
                       WEXITSTATUS(status));
    return SP_OK;
}
