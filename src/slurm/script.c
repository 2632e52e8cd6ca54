#include "slurm/script.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/duration.h"
#include "schedule/team.h"
#include "slurm/environment.h"
#include "slurm/requeue.h"

#define PLAIN "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%"

enum { WARNING_SECONDS = 300, MAX_WARNING_SECONDS = 65535, MAX_MINUTES = 10000000 };

static const unsigned char built_in_template[] = {
#include "job_template.h"
    0};

sp_job_options sp_job_defaults(void)
{
    return (sp_job_options){.threads = 1, .mpi = SP_SRUN_MPI, .requeues = SP_DEFAULT_REQUEUES};
}

static bool is_plain(const char *text)
{
    return *text && !text[strspn(text, PLAIN)];
}

static bool is_control(char c)
{
    return (unsigned char)c < ' ' || c == '\177';
}

static void put_word(FILE *out, const char *before, const char *text)
{
    fputs(before, out);
    if (is_plain(text)) {
        fputs(text, out);
        return;
    }
    fputc('\'', out);
    for (; *text; text++) {
        if (*text == '\'')
            fputs("'\\''", out);
        else if (is_control(*text))
            fprintf(out, "'$'\\%03o''", (unsigned)*text);
        else
            fputc(*text, out);
    }
    fputc('\'', out);
}

/* sbatch, not the shell, reads these lines. It knows double quotes and backslashes. */
static void put_directive(FILE *out, const char *option, const char *value)
{
    if (!value)
        return;
    const char *quote = is_plain(value) ? "" : "\"";
    fprintf(out, "#SBATCH %s=%s", option, quote);
    for (; *value; value++)
        fprintf(out, "%s%c", *value == '"' || *value == '\\' ? "\\" : "",
                is_control(*value) ? ' ' : *value);
    fprintf(out, "%s\n", quote);
}

static void put_count_directive(FILE *out, const char *option, int count)
{
    if (count > 0)
        fprintf(out, "#SBATCH %s=%d\n", option, count);
}

static sp_status put_other_directive(FILE *out, const char *option, sp_error *error)
{
    const sp_path name = sp_path_of("%.*s", (int)strcspn(option, "="), option);
    const char *equals = strchr(option, '=');
    if (option[0] != '-' || !is_plain(name.text) || (equals && option[1] != '-'))
        return sp_fail(error, SP_BAD_INPUT,
                       "--sbatch: write '%.100s' as one long option, like --mem=8G or --exclusive",
                       option);
    if (sp_sbatch_option_is(option, "wrap", 0) || sp_sbatch_option_is(option, "test-only", 0))
        return sp_fail(
            error, SP_BAD_INPUT,
            "--sbatch: with %.100s the campaign would not be queued; --dry-run shows the script",
            name.text);
    if (equals)
        put_directive(out, name.text, equals + 1);
    else
        fprintf(out, "#SBATCH %s\n", option);
    return SP_OK;
}

/* A bare number is minutes, as for sbatch. */
static sp_status read_minutes(const char *time, double *minutes, sp_error *error)
{
    double number = 0;
    SP_TRY(sp_duration_parse(time, &number, error));
    *minutes = ceil(time[strspn(time, "0123456789.")] ? number / 60 : number);
    return SP_OK;
}

/* The limit that sbatch will take in place of --time, or NULL. */
static const char *other_time_limit(const sp_job_options *job)
{
    const char *time = job->time ? NULL : getenv("SBATCH_TIMELIMIT");
    for (size_t i = 0; i < job->sbatch.count; i++) {
        const char *option = job->sbatch.items[i], *equals = strchr(option, '=');
        if (sp_sbatch_option_is(option, "time", 't'))
            time = equals ? equals + 1 : option + strlen("-t");
    }
    return time;
}

static sp_status put_time_directives(FILE *out, const sp_job_options *job, sp_error *error)
{
    double minutes = 0;
    if (job->time) {
        if (read_minutes(job->time, &minutes, error) != SP_OK)
            return sp_error_prefix(error, "--time");
        if (minutes < 1 || minutes > MAX_MINUTES)
            return sp_fail(error, SP_BAD_INPUT, "--time: %.60s is out of range", job->time);
        const int whole = (int)minutes;
        fprintf(out, "#SBATCH --time=%s%02d:%02d:00\n",
                whole >= 1440 ? sp_path_of("%d-", whole / 1440).text : "", whole % 1440 / 60,
                whole % 60);
    }
    const char *other = other_time_limit(job);
    if (other && read_minutes(other, &minutes, &(sp_error){0}) != SP_OK)
        minutes = 0; /* as for UNLIMITED */
    const double limit = minutes > 0 ? 60 * minutes : INFINITY;
    const double warning =
        ceil(job->warning_seconds > 0 ? job->warning_seconds : fmin(WARNING_SECONDS, limit / 4));
    if (warning >= limit || warning > MAX_WARNING_SECONDS)
        return sp_fail(error, SP_BAD_INPUT,
                       "--warning must be shorter than the time limit, and at most 18h");
    fprintf(out, "#SBATCH --signal=B:USR1@%.0f\n", warning);
    return SP_OK;
}

static sp_status put_directives(FILE *out, const sp_submission *submission, sp_error *error)
{
    const sp_job_options *job = submission->job;
    put_directive(out, "--job-name", submission->claim.campaign->name);
    put_count_directive(out, "--nodes", job->nodes);
    put_count_directive(out, "--ntasks", job->ranks);
    put_count_directive(out, "--ntasks-per-node", job->ranks_per_node);
    put_count_directive(out, "--cpus-per-task", job->threads);
    put_directive(out, "--partition", job->partition);
    put_directive(out, "--account", job->account);
    SP_TRY(put_time_directives(out, job, error));
    fputs("#SBATCH --requeue\n#SBATCH --open-mode=append\n", out);
    for (size_t i = 0; i < job->sbatch.count; i++)
        SP_TRY(put_other_directive(out, job->sbatch.items[i], error));
    return SP_OK;
}

static void put_arguments(FILE *out, const sp_submission *submission, const char *frozen)
{
    const sp_claim *claim = &submission->claim;
    put_word(out, "arguments=(", frozen);
    fputs(" --output \"$results\"", out);
    for (size_t i = 0; i < claim->campaign->override_count; i++)
        put_word(out, " --set ", claim->campaign->overrides[i]);
    if (isfinite(submission->max_seconds))
        fprintf(out, " --max-time %f", submission->max_seconds);
    fprintf(out, " --checkpoint-interval %f%s%s)\n", submission->checkpoint_seconds,
            claim->replace ? " --replace" : "", claim->add ? " --add" : "");
    /* A failure that repeats would otherwise be computed at every requeue. */
    if (submission->retry_failed)
        fputs("((${SLURM_RESTART_COUNT:-0} > 0)) || arguments+=(--retry-failed)\n", out);
}

/* SLURM sets SLURM_NTASKS for some options and in some versions only. */
static void put_rank_count(FILE *out, const sp_job_options *job)
{
    if (job->ranks > 0)
        fprintf(out, "ranks=%d\n", job->ranks);
    else
        fprintf(out, "ranks=${SLURM_NTASKS:-$((${SLURM_JOB_NUM_NODES:-1} * %d))}\n",
                job->ranks_per_node > 0 ? job->ranks_per_node : 1);
}

/* Open MPI refuses to bind to cores that it lacks, as when SLURM's CPUs are hardware threads. */
static void put_mpirun(FILE *out, const sp_job_options *job)
{
    put_rank_count(out, job);
    if (SP_IS_MPICH) {
        fprintf(out, "launcher=(mpirun -np \"$ranks\" -bind-to core:%d)\n", job->threads);
        return;
    }
    fprintf(out,
            "launcher=(mpirun -np \"$ranks\" --map-by slot:PE=%d --bind-to core)\n"
            "\"${launcher[@]}\" true &>/dev/null ||\n"
            "    launcher=(mpirun -np \"$ranks\" --use-hwthread-cpus --map-by slot:PE=%d "
            "--bind-to hwthread)\n",
            job->threads, job->threads);
}

/* These lines are here and not in the template, so that edited copies of that have them too. */
static void put_settings(FILE *out, const sp_submission *submission, const char *frozen)
{
    const sp_job_options *job = submission->job;
    fputs("warned=0\ntrap 'warned=1' USR1 USR2 XCPU\n", out);
    for (size_t i = 0; i < job->setup.count; i++)
        fprintf(out, "%s\n", job->setup.items[i]);
    fputs(
        "# The ranks get this shell's variables, even after sbatch --export=NONE.\n"
        "export SLURM_EXPORT_ENV=ALL\n"
        "# With these srun would end the ranks early, or hide their variables, output or status.\n"
        "unset SRUN_EXPORT_ENV "
        "SLURM_{TIMELIMIT,SIGNAL,WAIT,KILL_BAD_EXIT,IMMEDIATE,CLUSTERS,HINT}\n"
        "unset SLURM_{STDOUTMODE,STDERRMODE,EXIT_ERROR}\n",
        out);
    put_word(out, "program=", sp_path_of_program().text);
    put_word(out, "\nresults=", sp_path_absolute(submission->results).text);
    fprintf(out, "\nthreads=%d\nrequeues=%d\n", job->threads, job->requeues);
    if (job->launcher == SP_LAUNCHER_SRUN) {
        put_word(out, "launcher=(srun --mpi=", job->mpi);
        fprintf(out, " --cpus-per-task=%d --cpu-bind=cores)\n", job->threads);
    } else {
        put_mpirun(out, job);
    }
    put_arguments(out, submission, frozen);
    fputs("# If SLURM has warned of the time limit already, the run only saves and stops.\n"
          "((warned == 0)) || arguments+=(--max-time 0)\n",
          out);
}

static sp_status fill_in(FILE *out, const char *text, const sp_submission *submission,
                         const char *frozen, sp_error *error)
{
    static const char first_mark[] = "\n#@DIRECTIVES\n";
    static const char second_mark[] = "\n#@SETTINGS\n";
    const char *directives = strstr(text, first_mark);
    const char *middle = directives ? directives + strlen(first_mark) : NULL;
    const char *settings = middle ? strstr(middle - 1, second_mark) : NULL;
    if (!settings)
        return sp_fail(error, SP_BAD_INPUT,
                       "%s: a template needs the line #@DIRECTIVES and later #@SETTINGS",
                       submission->job->template_path);
    fwrite(text, 1, (size_t)(directives + 1 - text), out);
    SP_TRY(put_directives(out, submission, error));
    fwrite(middle, 1, (size_t)(settings + 1 - middle), out);
    put_settings(out, submission, frozen);
    fputs(settings + strlen(second_mark), out);
    return SP_OK;
}

sp_status sp_script_write(const sp_submission *submission, const char *frozen, sp_bytes *script,
                          sp_error *error)
{
    *script = (sp_bytes){0};
    const char *path = submission->job->template_path;
    sp_bytes edited = {0};
    if (path && sp_file_read(path, &edited, error) != SP_OK)
        return error->status = SP_BAD_INPUT;
    FILE *out = open_memstream(&script->data, &script->size);
    sp_status status = out ? fill_in(out, path ? edited.data : (const char *)built_in_template,
                                     submission, frozen, error)
                           : sp_out_of_memory(error);
    if (out && fclose(out) != 0)
        status = sp_out_of_memory(error);
    free(edited.data);
    return status;
}

void sp_script_warn(const sp_job_options *job, const sp_warnings *warnings)
{
    static const struct {
        const char *option;
        char letter;
        const char *effect;
    } harms[] = {
        {"signal", 0, "replaces the signal on which the job checkpoints; use --warning"},
        {"no-requeue", 0, "keeps the job from going on after its time limit"},
        {"open-mode", 0, "may erase the log at each requeue"},
        {"array", 'a', "starts several jobs on one results file, and all but one will give up"},
        {"cpus-per-task", 'c', "does not change the threads of a rank; use --threads"}};
    for (size_t i = 0; i < job->sbatch.count; i++)
        for (size_t k = 0; k < SP_LENGTH(harms); k++)
            if (sp_sbatch_option_is(job->sbatch.items[i], harms[k].option, harms[k].letter))
                sp_warn(warnings, "--sbatch %.100s %s", job->sbatch.items[i], harms[k].effect);
}
