#include "slurm/environment.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "disk/files.h"

extern char **environ;

/* SBATCH_SOME_NAME stands for --some-name. These stand for other options too, or for a letter, or
 * exclude an option. */
static const struct {
    const char *variable, *options[2];
    char letter;
} rivals[] = {{"SBATCH_ACCOUNT=", .letter = 'A'},
              {"SBATCH_CLUSTERS=", .letter = 'M'},
              {"SLURM_CLUSTERS=", {"clusters"}, 'M'},
              {"SBATCH_CONSTRAINT=", .letter = 'C'},
              {"SBATCH_DISTRIBUTION=", .letter = 'm'},
              {"SBATCH_ERROR=", .letter = 'e'},
              {"SBATCH_EXCLUSIVE=", {"oversubscribe"}, 's'},
              {"SBATCH_HINT=", {"threads-per-core", "ntasks-per-core"}, 'B'},
              {"SLURM_HINT=", {"hint", "threads-per-core"}, 'B'},
              {"SBATCH_JOB_NAME=", .letter = 'J'},
              {"SBATCH_MEM_PER_CPU=", {"mem", "mem-per-gpu"}, 0},
              {"SBATCH_MEM_PER_GPU=", {"mem", "mem-per-cpu"}, 0},
              {"SBATCH_MEM_PER_NODE=", {"mem", "mem-per-cpu"}, 0},
              {"SBATCH_NO_REQUEUE=", {"requeue"}, 0},
              {"SBATCH_OUTPUT=", .letter = 'o'},
              {"SBATCH_PARTITION=", .letter = 'p'},
              {"SBATCH_QOS=", .letter = 'q'},
              {"SBATCH_REQ_SWITCH=", {"switches"}, 0},
              {"SBATCH_THREADS_PER_CORE=", {"hint"}, 0},
              {"SBATCH_TIMELIMIT=", {"time"}, 't'}};

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool starts_with_any(const char *text, const char *const *starts)
{
    while (*starts && !starts_with(text, *starts))
        starts++;
    return *starts != NULL;
}

bool sp_sbatch_option_is(const char *argument, const char *option, char letter)
{
    if (!starts_with(argument, "--"))
        return letter && argument[0] == '-' && argument[1] == letter;
    /* sbatch takes the start of a name, unless that is a name itself, as mem is of mem-bind. */
    const size_t length = strcspn(argument + 2, "= \t\n");
    return option && length > 0 && strncmp(argument + 2, option, length) == 0 &&
           option[length] != '-';
}

static bool script_gives(const char *script, const char *option, char letter)
{
    for (const char *at = script; (at = strstr(at, "\n#SBATCH"));) {
        at += strlen("\n#SBATCH");
        for (; *at && !strchr("\n#\"'", *at); at++)
            if (isblank((unsigned char)at[-1]) && sp_sbatch_option_is(at, option, letter))
                return true;
    }
    return false;
}

/* sbatch would let it outrank a line of the script. */
static bool outranks(const char *variable, const char *script)
{
    for (size_t i = 0; i < SP_LENGTH(rivals); i++)
        if (starts_with(variable, rivals[i].variable) &&
            (script_gives(script, rivals[i].options[0], rivals[i].letter) ||
             script_gives(script, rivals[i].options[1], 0)))
            return true;
    if (!starts_with(variable, "SBATCH_"))
        return false;
    variable += strlen("SBATCH_");
    sp_path option = sp_path_of("%.*s", (int)strcspn(variable, "="), variable);
    for (char *letter = option.text; *letter; letter++)
        *letter = (char)(*letter == '_' ? '-' : tolower((unsigned char)*letter));
    return script_gives(script, option.text, 0);
}

/* An array's tasks would fight over one results file, and submit is to return at once. */
static bool is_unfit(const char *variable)
{
    return starts_with_any(variable, (const char *[]){"SBATCH_ARRAY_INX=", "SBATCH_WAIT=", NULL});
}

/* A job inherits the variables of sbatch. Those of another job or step would give it their shape,
 * and srun takes most others that begin with SLURM_ as options. */
static bool misleads_job(const char *variable)
{
    static const char *const of_site[] = {"SLURM_CONF",
                                          "SLURM_JWT=",
                                          "SLURM_MPI_TYPE=",
                                          "SLURM_UMASK=",
                                          "SLURM_PMIX_DIRECT_CONN",
                                          "SLURM_PMIX_TIMEOUT=",
                                          "PMIX_MCA_",
                                          NULL};
    static const char *const of_launch[] = {
        "PMI_",          "PMIX_", "OMPI_COMM_WORLD_", "OMPI_MCA_ess", "OMPI_MCA_orte_",
        "OMPI_MCA_pmix", NULL};
    if (starts_with_any(variable, of_site))
        return false;
    return starts_with_any(variable, (const char *[]){"SLURM_", "SRUN_", NULL}) ||
           ((getenv("PMIX_RANK") || getenv("PMI_RANK")) && starts_with_any(variable, of_launch));
}

static bool reaches(const char *variable, const char *script)
{
    if (!script)
        return !misleads_job(variable) &&
               !starts_with_any(variable, (const char *[]){"SQUEUE_", "SCONTROL_", NULL});
    const bool is_for_sbatch =
        starts_with_any(variable, (const char *[]){"SLURM_CLUSTERS=", "SLURM_HINT=", NULL});
    return (is_for_sbatch || !misleads_job(variable)) && !is_unfit(variable) &&
           !outranks(variable, script);
}

char **sp_environment_for_slurm(const char *script)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **list = (char **)calloc(count + 1, sizeof *list);
    for (size_t i = 0, used = 0; list && i < count; i++)
        if (reaches(environ[i], script))
            list[used++] = environ[i];
    return list;
}

void sp_environment_warn(const char *script, const sp_warnings *warnings)
{
    for (char **variable = environ; *variable; variable++)
        if (is_unfit(*variable) || outranks(*variable, script))
            sp_warn(warnings, "%.100s is ignored: %s", *variable,
                    is_unfit(*variable) ? "submit queues one job, and does not wait for it"
                                        : "the job's own option holds");
}
