/* The scheduler loop of the optimistic engines: the paper's figure 8. */
#include <stdlib.h>

#include "base/memory.h"
#include "warp/worker.h"

enum { FORCED_DEPTH = 8 };

/*
 * Where jobs are most of the work, the other workers do more good running those than running
 * processes, whose messages would cross between them and cause rollbacks.
 */
static unsigned count_owners(const bl_warp_run *run, unsigned workers)
{
    const bool lends = run->options->engine == BL_WARP_SPECULATIVE && run->model->examine != NULL;
    if (lends && !run->options->spread) {
        return 1;
    }
    return workers < run->model->processes ? workers : run->model->processes;
}

/* Enough waiting jobs to keep every borrower supplied, with a batch in hand and one job over. */
static unsigned deferral_limit(unsigned workers, unsigned batch)
{
    const unsigned wanted = ((workers - 1) * BL_WARP_LOANS + 1) * batch + 1;
    return wanted < BL_WARP_DEFERRED_MAX ? wanted : BL_WARP_DEFERRED_MAX;
}

static bl_status start_processes(bl_warp_worker *self)
{
    const bl_warp_model *model = self->model;
    self->processes = bl_allocate(model->processes, sizeof *self->processes);
    if (self->processes == NULL) {
        return BL_FAIL_MEMORY(&self->error);
    }
    for (uint32_t number = 0; number < model->processes; number++) {
        const bl_warp_event first = bl_warp_first_event(number);
        bl_warp_process *process = &self->processes[number];
        BL_TRY(bl_task_check(self->run->task, &self->error));
        process->last_lineage = first.lineage;
        process->owner = model->place(model->self, number, self->owners);
        if (process->owner == self->transport->rank) {
            BL_TRY(bl_warp_accept(self, &first, false));
        }
    }
    return BL_OK;
}

bl_status bl_warp_worker_open(bl_warp_worker *self, const bl_warp_run *run, bl_transport *transport)
{
    self->step = (bl_warp_step){.error = &self->error, .examine = bl_warp_examine_optimistically};
    self->run = run;
    self->model = run->model;
    self->options = run->options;
    self->transport = transport;
    self->owners = count_owners(run, transport->size);
    self->records.size = sizeof(bl_warp_record) + run->model->undo_size;
    self->mischief = bl_random_stream(run->options->seed, transport->rank);
    self->deferral.details.size = sizeof(bl_warp_detail);
    self->deferral.limit = deferral_limit(transport->size, run->options->batch);
    self->peers = bl_allocate(transport->size, sizeof *self->peers);
    self->scratch = bl_allocate(run->model->scratch_size, 1);
    self->tally = bl_allocate(run->model->tally_words, sizeof *self->tally);
    self->peer_tally = bl_allocate(run->model->tally_words, sizeof *self->peer_tally);
    if (self->peers == NULL || self->scratch == NULL || self->tally == NULL ||
        self->peer_tally == NULL) {
        return BL_FAIL_MEMORY(&self->error);
    }
    return transport->rank < self->owners ? start_processes(self) : BL_OK;
}

void bl_warp_worker_close(bl_warp_worker *self)
{
    for (unsigned rank = 0; self->peers != NULL && rank < self->transport->size; rank++) {
        free(self->peers[rank].outbox.bytes);
    }
    bl_event_list_release(&self->pending);
    bl_pool_release(&self->records);
    bl_pool_release(&self->deferral.details);
    free(self->peers);
    free(self->scratch);
    free(self->processes);
    free(self->tally);
    free(self->peer_tally);
}

/* A full history stops only new ground: what lies behind the horizon may be holding GVT back. */
static bool within_bounds(const bl_warp_worker *self, bl_time time)
{
    return time - self->gvt.time <= self->options->window &&
           (self->uncommitted < self->options->history || time <= self->horizon);
}

static bl_status force_rollback(bl_warp_worker *self, const bl_warp_record *latest)
{
    const uint32_t depth = self->processes[latest->event.process].depth;
    uint32_t steps = bl_random_below(&self->mischief, depth < FORCED_DEPTH ? depth : FORCED_DEPTH);
    for (; steps > 0; steps--) {
        latest = latest->earlier;
    }
    return latest->event.time >= self->gvt.promised ? bl_warp_roll_back(self, &latest->event)
                                                    : BL_OK;
}

/* Rollbacks are forced only on new ground, so they cannot keep the run from ending. */
static bl_status execute(bl_warp_worker *self, bl_warp_record *next)
{
    BL_TRY(bl_warp_execute(self, next));
    if (next->event.time <= self->horizon) {
        return BL_OK;
    }
    self->horizon = next->event.time;
    const double chance = self->options->forced_rollbacks;
    return chance > 0 && bl_random_uniform(&self->mischief) < chance ? force_rollback(self, next)
                                                                     : BL_OK;
}

/* Runs events until jobs must catch up, then one job. *idle is set if there was nothing to do. */
static bl_status work(bl_warp_worker *self, unsigned stride, bool *idle)
{
    const bl_warp_deferral *deferral = &self->deferral;
    unsigned done = 0;
    bool overdue = false;
    BL_TRY(bl_warp_lend(self));
    for (; done < stride && deferral->count < deferral->limit; done++) {
        bl_warp_record *next = bl_warp_next(self);
        if (next == NULL) {
            break;
        }
        overdue = next->event.time - bl_warp_oldest_guess(self) > self->options->lag;
        if (overdue || !within_bounds(self, next->event.time)) {
            overdue = overdue || (done == 0 && self->owners == 1);
            break;
        }
        BL_TRY(execute(self, next));
    }
    *idle = done == 0 && deferral->count == 0;
    BL_TRY(bl_warp_lend(self));
    const bool must_settle = overdue || done == 0;
    return must_settle && deferral->count > 0 ? bl_warp_settle_one(self, overdue) : BL_OK;
}

static bl_status flush_all(bl_warp_worker *self)
{
    for (unsigned rank = 0; rank < self->transport->size; rank++) {
        BL_TRY(bl_warp_flush(self, rank));
    }
    return BL_OK;
}

static bl_status own_processes(bl_warp_worker *self, unsigned stride, bool *idle)
{
    const uint64_t round = self->gvt.round;
    BL_TRY(work(self, stride, idle));
    BL_TRY(bl_warp_tend_gvt(self, *idle));
    *idle = *idle && self->gvt.round == round;
    return self->gvt.time == BL_WARP_NEVER ? bl_warp_retire(self) : BL_OK;
}

bl_status bl_warp_worker_turn(bl_warp_worker *self, unsigned stride, bool wait)
{
    bool idle = true;
    if (!self->retired && self->transport->rank < self->owners) {
        BL_TRY(own_processes(self, stride, &idle));
    } else if (!self->retired && self->retired_peers > 0) {
        BL_TRY(bl_warp_retire(self));
    }
    BL_TRY(flush_all(self));
    return bl_warp_worker_finished(self) ? BL_OK : bl_warp_read_mail(self, wait && idle);
}

bool bl_warp_worker_finished(const bl_warp_worker *self)
{
    return self->retired && self->retired_peers == self->transport->size - 1;
}

void bl_warp_worker_conclude(const bl_warp_worker *self)
{
    bl_warp_result *result = self->run->result;
    result->workers = self->transport->size;
    result->counts = self->counts;
    bl_warp_add_counts(&result->counts, &self->peer_counts);
    for (size_t word = 0; word < self->model->tally_words; word++) {
        self->run->tally[word] = self->tally[word] + self->peer_tally[word];
    }
}
