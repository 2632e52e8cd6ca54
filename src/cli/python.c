/* report, plot and penrose are Python. This finds their package and an interpreter for it. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/commands.h"

extern char **environ;

/* `python3 -m scriplus`, but with our folder first on the path in place of the working one, where
 * a user's own report.py or numpy.py could be picked up. */
static char launcher[] = "import runpy, sys\n"
                         "sys.path[:] = [sys.argv.pop(1)] + [p for p in sys.path if p]\n"
                         "runpy.run_module('scriplus', run_name='__main__', alter_sys=True)";
static char probe[] = "import sys\n"
                      "sys.path[:] = [p for p in sys.path if p]\n"
                      "from importlib.util import find_spec\n"
                      "sys.exit(not all(map(find_spec, ['h5py', 'numpy', 'matplotlib'])))";

/* Python calls the program to read a running campaign, and must get this very one. */
static sp_status name_program(char program[PATH_MAX], sp_error *error)
{
    if (!realpath("/proc/self/exe", program) || setenv("SCRIPLUS", program, 1) != 0)
        return sp_fail(error, SP_IO_ERROR, "cannot tell where scriplus is installed: %s",
                       strerror(errno));
    return SP_OK;
}

static bool is_beside(const char *program, const char *place, const char *file, char path[PATH_MAX])
{
    char entry[PATH_MAX];
    const int folder = (int)(strrchr(program, '/') - program);
    return snprintf(path, PATH_MAX, "%.*s/%s", folder, program, place) < PATH_MAX &&
           snprintf(entry, PATH_MAX, "%s%s", path, file) < PATH_MAX && access(entry, R_OK) == 0;
}

static sp_status find_package(const char *program, char folder[PATH_MAX], sp_error *error)
{
    /* Installed; in a checkout's build/; in a build folder one level deeper. */
    static const char *const places[] = {"../share/scriplus/python", "../tools", "../../tools"};
    for (size_t i = 0; i < SP_LENGTH(places); i++)
        if (is_beside(program, places[i], "/scriplus/__main__.py", folder))
            return SP_OK;
    return sp_fail(error, SP_IO_ERROR,
                   "cannot find the Python tools in %s or %s beside %s; install with pip or `make "
                   "install`, or run the program where it was built",
                   places[0], places[1], program);
}

static bool has_modules(char *python)
{
    posix_spawn_file_actions_t quiet;
    if (posix_spawn_file_actions_init(&quiet) != 0)
        return false;
    posix_spawn_file_actions_addopen(&quiet, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    int status = -1;
    if (!posix_spawnp(&child, python, &quiet, NULL, (char *[]){python, "-c", probe, NULL}, environ))
        waitpid(child, &status, 0);
    posix_spawn_file_actions_destroy(&quiet);
    return status == 0;
}

static sp_status find_python(char **python, sp_error *error)
{
    static char *const usual[] = {"python3", "/usr/bin/python3"};
    *python = getenv("SCRIPLUS_PYTHON");
    if (*python && **python) {
        if (has_modules(*python))
            return SP_OK;
        return sp_fail(error, SP_BAD_INPUT,
                       "SCRIPLUS_PYTHON is %s, which is not a Python 3 with h5py, NumPy and "
                       "Matplotlib",
                       *python);
    }
    for (size_t i = 0; i < SP_LENGTH(usual); i++) {
        *python = usual[i];
        if (has_modules(*python))
            return SP_OK;
    }
    return sp_fail(error, SP_BAD_INPUT,
                   "plots need Python 3 with h5py, NumPy and Matplotlib. Install them (`make "
                   "deps`, or `pip install h5py matplotlib`), or set SCRIPLUS_PYTHON to an "
                   "interpreter that has them");
}

/* Returns only if the interpreter cannot be started. */
static sp_status start(char *const *words, size_t count, int argc, char **argv, sp_error *error)
{
    char **arguments = calloc(count + (size_t)argc + 1, sizeof *arguments);
    if (!arguments)
        return sp_out_of_memory(error);
    memcpy(arguments, words, count * sizeof *words);
    memcpy(arguments + count, argv, (size_t)argc * sizeof *argv);
    execvp(words[0], arguments);
    const int cause = errno;
    free(arguments);
    return sp_fail(error, SP_IO_ERROR, "cannot start %s: %s", words[0], strerror(cause));
}

static sp_status draw(int argc, char **argv, sp_error *error)
{
    char program[PATH_MAX], path[PATH_MAX], *python = NULL;
    SP_TRY(name_program(program, error));
    /* pip's script knows the interpreter for which the package was installed. */
    if (is_beside(program, "scriplus-draw", "", path))
        return start((char *[]){path}, 1, argc, argv, error);
    SP_TRY(find_package(program, path, error));
    SP_TRY(find_python(&python, error));
    char *const words[] = {python, "-c", launcher, path};
    return start(words, SP_LENGTH(words), argc, argv, error);
}

int sp_command_python(int argc, char **argv)
{
    sp_error error;
    draw(argc, argv, &error);
    return sp_exit_with(&error);
}
