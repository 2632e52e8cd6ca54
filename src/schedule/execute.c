#include "schedule/execute.h"

#include <stdlib.h>
#include <unistd.h>

#include "results/previous.h"
#include "results/unfinished.h"
#include "schedule/assemble.h"
#include "schedule/clock.h"
#include "schedule/worker.h"
#include "work/activity.h"
#include "work/file_system.h"

/* A pass is repeated when it finds a saved run damaged. This ends it on a disk that damages all. */
enum { MAX_PASSES = 20 };

typedef struct {
    sp_team *team;
    const sp_request *request;
    sp_ending *ending;
    bool leads;
    sp_folder folder;
    sp_lock lock;
    sp_agenda agenda; /* on rank 0 */
    sp_ledger ledger;
    bool progressed;
} execution;

static sp_status take_folder(execution *self, sp_error *error)
{
    const sp_request *request = self->request;
    SP_TRY(sp_folder_locate(request->results, &self->folder, error));
    self->ending->up_to_date = !request->retry_failed && !request->collect_only &&
                               sp_claim_is_met(&request->claim, &self->folder, request->warnings);
    if (self->ending->up_to_date) {
        sp_queue_note_remove(&self->folder);
        return SP_OK;
    }
    SP_TRY(sp_claim_check(&request->claim, &self->folder, error));
    SP_TRY(sp_folder_create(&self->folder, error));
    SP_TRY(sp_lock_take(&self->folder, request->warnings, &self->lock, error));
    SP_TRY(sp_claim_check_unfinished(&request->claim, &self->folder, error));
    /* The job that held the lock may have written the file meanwhile. */
    SP_TRY(sp_claim_check(&request->claim, &self->folder, error));
    SP_TRY(
        sp_claim_agenda(&request->claim, &self->folder, request->warnings, &self->agenda, error));
    sp_folder_check_room(&self->folder, self->agenda.output_bytes, request->warnings);
    return sp_folder_expect(&self->folder, self->agenda.runs, error);
}

static sp_status check_folder_is_shared(const execution *self, sp_error *error)
{
    if (access(sp_folder_path(&self->folder, "tmp").text, W_OK) == 0)
        return SP_OK;
    sp_file_failure(error, "write in", self->folder.root.text);
    return sp_error_prefix(error, "all ranks must share the results' folder, but rank %d does not",
                           self->team->rank);
}

static sp_status take_stock(execution *self, sp_error *error)
{
    SP_TRY(sp_ledger_scan(&self->ledger, error));
    SP_TRY(sp_previous_adopt(&self->ledger, error));
    if (self->request->collect_only)
        SP_TRY(
            sp_claim_check_collection(&self->request->claim, &self->agenda, &self->ledger, error));
    return sp_unfinished_begin(&self->folder, &self->agenda, error);
}

static sp_status judge(execution *self, const sp_dispatcher *dispatcher, sp_error *error)
{
    self->progressed |= dispatcher->progressed;
    if (dispatcher->error.status != SP_OK) {
        *error = dispatcher->error;
        return error->status;
    }
    if (dispatcher->planner.open_points == 0)
        return SP_OK;
    self->ending->stop_cause = dispatcher->stop_cause;
    if (!dispatcher->stop_cause)
        return sp_fail(error, SP_NO_SOLUTION, "a study is unfinished, but asks for no more runs");
    return SP_OK;
}

static sp_status compute(execution *self, sp_error *error)
{
    const sp_request *request = self->request;
    sp_team *team = self->team;
    sp_dispatcher dispatcher = {.observer = request->observer};
    int *threads = calloc((size_t)team->size, sizeof *threads);
    sp_status status = sp_team_agree(team, threads ? SP_OK : sp_out_of_memory(error), error);
    if (status == SP_OK)
        sp_team_gather(team, request->threads, threads);
    if (status == SP_OK && self->leads)
        status = sp_dispatcher_start(&dispatcher, &self->agenda, &self->ledger, team->size, threads,
                                     error);
    free(threads);
    status = sp_team_agree(team, status, error);
    const sp_worker_setting setting = {
        {&self->folder, request->warnings, request->checkpoint_seconds},
        request->threads,
        request->deadline};
    if (status == SP_OK)
        status = sp_worker_serve(team, &setting, self->leads ? &dispatcher : NULL, error);
    if (status == SP_OK && self->leads)
        status = judge(self, &dispatcher, error);
    sp_dispatcher_free(&dispatcher);
    sp_team_broadcast(team, self->ending, sizeof *self->ending);
    return sp_team_agree(team, status, error);
}

static sp_status make_pass(execution *self, sp_error *error)
{
    sp_ending *ending = self->ending;
    const double began = sp_clock();
    SP_TRY(sp_team_agree(self->team, self->leads ? take_stock(self, error) : SP_OK, error));
    if (!self->request->collect_only)
        SP_TRY(compute(self, error));
    const double computed = sp_clock();
    ending->compute_seconds += computed - began;
    if (ending->stop_cause)
        return SP_OK;
    self->ledger.drop_failed = false;
    sp_assembly_ending assembled;
    SP_TRY(sp_assemble(self->team, &self->request->claim, &self->agenda, &self->ledger, &assembled,
                       error));
    ending->assembly_seconds += sp_clock() - computed;
    ending->failed = assembled.failed;
    if (assembled.abandoned)
        ending->stop_cause = sp_team_max(self->team, sp_signals_received());
    return SP_OK;
}

static sp_status make_passes(execution *self, sp_error *error)
{
    const sp_request *request = self->request;
    self->ledger = (sp_ledger){.folder = &self->folder,
                               .warnings = request->warnings,
                               .repairs = true,
                               .checks_build = self->leads,
                               .drop_failed = request->retry_failed && !request->collect_only};
    sp_status status = SP_OK;
    bool again = true;
    for (int pass = 0; pass < MAX_PASSES && again; pass++) {
        status = make_pass(self, error);
        again = sp_team_max(self->team, self->ledger.lost_run) && status != SP_OK;
        sp_ledger_clear(&self->ledger);
    }
    return status;
}

sp_status sp_execute(sp_team *team, const sp_request *request, sp_ending *ending, sp_error *error)
{
    *ending = (sp_ending){0};
    execution self = {team, request, ending, .leads = team->rank == 0};
    sp_status status = sp_team_agree(team, self.leads ? take_folder(&self, error) : SP_OK, error);
    sp_team_broadcast(team, ending, sizeof *ending);
    if (status == SP_OK && !ending->up_to_date) {
        sp_team_broadcast(team, &self.folder, sizeof self.folder);
        status = sp_team_agree(team, check_folder_is_shared(&self, error), error);
        if (status == SP_OK)
            status = make_passes(&self, error);
    }
    if (status == SP_OK && ending->stop_cause && self.leads) {
        const bool for_time = !sp_signal_cancels(ending->stop_cause);
        status = sp_stop_note_save(&self.folder, (sp_stop_note){for_time, self.progressed}, error);
    }
    sp_lock_release(&self.lock);
    sp_agenda_free(&self.agenda);
    return sp_team_agree(team, status, error);
}
