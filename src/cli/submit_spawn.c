#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/submit.h"

extern char **environ;

static void read_output(int file, sp_path *output)
{
    FILE *stream = fdopen(file, "r");
    *output = (sp_path){""};
    if (!stream) {
        close(file);
        return;
    }
    output->text[fread(output->text, 1, sizeof output->text - 1, stream)] = '\0';
    fclose(stream);
}

sp_status sp_spawn(const char *const *argv, sp_path *output, sp_error *error)
{
    int ends[2] = {-1, -1};
    if (output && pipe(ends) != 0)
        return sp_file_failure(error, "run", argv[0]);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (output) {
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_addclose(&actions, ends[0]);
    }
    fflush(NULL);
    pid_t child = 0;
    const int failure = posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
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
