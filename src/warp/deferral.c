/*
 * The heavy parts of event routines. Time Warp runs each inside its event. Speculation lets the
 * event go on with a verdict of 0, runs the job later or lends it out, and rolls the event back if
 * the verdict is another. Either way an outcome outlives a rollback, for the event's next try.
 *
 * A lender never waits: a job is pure, so one that is slow to come back is simply run here too.
 */
#include "warp/worker.h"

void bl_warp_detail_drop(bl_warp_worker *self, bl_warp_detail *detail)
{
    if (--detail->holders == 0) {
        bl_pool_give(&self->deferral.details, detail);
    }
}

static void hold(bl_warp_worker *self, bl_warp_detail **holder, bl_warp_detail *detail)
{
    detail->holders++;
    if (*holder != NULL) {
        bl_warp_detail_drop(self, *holder);
    }
    *holder = detail;
}

static bl_warp_detail **keeping_place(bl_warp_worker *self, const bl_warp_job *job)
{
    const uint64_t hash = bl_hash_bytes((const char *)job, sizeof *job);
    return &self->deferral.kept[hash % BL_WARP_KEPT_JOBS];
}

static bool serves(const bl_warp_detail *detail, const bl_warp_job *job)
{
    return detail != NULL && detail->guesser == NULL && memcmp(&detail->job, job, sizeof *job) == 0;
}

/*
 * Gives an event its detail. Its own from before a rollback comes first, so that no collision among
 * the kept ones can lose the verdict that it was undone for.
 */
static bool attach_detail(bl_warp_worker *self, bl_warp_record *record, const bl_warp_job *job)
{
    bl_warp_detail **kept = keeping_place(self, job);
    if (serves(*kept, job)) {
        if (!serves(record->detail, job)) {
            hold(self, &record->detail, *kept);
        }
        bl_warp_detail_drop(self, *kept);
        *kept = NULL;
    } else if (!serves(record->detail, job)) {
        bl_warp_detail *detail = bl_pool_take(&self->deferral.details);
        if (detail == NULL) {
            return false;
        }
        detail->job = *job;
        detail->guesser = NULL;
        detail->holders = 0;
        detail->lent = detail->done = false;
        hold(self, &record->detail, detail);
    }
    return true;
}

static void start_waiting(bl_warp_deferral *deferral, bl_warp_detail *detail,
                          bl_warp_record *guesser)
{
    unsigned place = deferral->count++;
    for (; place > 0 && deferral->waiting[place - 1]->guesser->event.time > guesser->event.time;
         place--) {
        deferral->waiting[place] = deferral->waiting[place - 1];
    }
    deferral->waiting[place] = detail;
    deferral->unlent += !detail->lent;
    detail->guesser = guesser;
}

static void stop_waiting(bl_warp_deferral *deferral, bl_warp_detail *detail)
{
    bl_warp_detail *carried = NULL;
    for (unsigned place = deferral->count--; carried != detail;) {
        bl_warp_detail *displaced = deferral->waiting[--place];
        deferral->waiting[place] = carried;
        carried = displaced;
    }
    deferral->unlent -= !detail->lent;
    detail->guesser = NULL;
}

static void run_here(bl_warp_worker *self, const bl_warp_job *job, bl_warp_outcome *outcome)
{
    bl_warp_run_job(self->model, job, self->scratch, outcome);
    self->counts.examined++;
}

uint64_t bl_warp_examine_optimistically(bl_warp_step *step, const bl_warp_job *job)
{
    bl_warp_worker *self = (bl_warp_worker *)step;
    bl_warp_record *record = self->running;
    if (!attach_detail(self, record, job)) {
        self->deferral.starved = true;
        return 0;
    }
    bl_warp_detail *detail = record->detail;
    self->running = NULL;
    if (!detail->done && self->options->engine == BL_WARP_SPECULATIVE) {
        start_waiting(&self->deferral, detail, record);
        return 0;
    }
    if (!detail->done) {
        run_here(self, job, &detail->outcome);
        detail->done = true;
    }
    return detail->outcome.verdict;
}

void bl_warp_detail_undo(bl_warp_worker *self, bl_warp_record *record)
{
    bl_warp_detail *detail = record->detail;
    if (detail->guesser == record) {
        stop_waiting(&self->deferral, detail);
    }
    if (detail->done || detail->lent) {
        hold(self, keeping_place(self, &detail->job), detail);
    }
}

/* The outcome has just come in. */
static bl_status judge_guess(bl_warp_worker *self, bl_warp_detail *detail)
{
    const bl_warp_record *guesser = detail->guesser;
    detail->done = true;
    if (guesser == NULL) {
        return BL_OK;
    }
    stop_waiting(&self->deferral, detail);
    self->gvt.changes++;
    if (detail->outcome.verdict == 0) {
        return BL_OK;
    }
    self->counts.misspeculations++;
    return bl_warp_roll_back(self, &guesser->event);
}

bl_status bl_warp_settle_one(bl_warp_worker *self, bool overdue)
{
    bl_warp_detail *const *chosen = self->deferral.waiting;
    while (!overdue && self->deferral.unlent > 0 && (*chosen)->lent) {
        chosen++;
    }
    run_here(self, &(*chosen)->job, &(*chosen)->outcome);
    return judge_guess(self, *chosen);
}

static bl_status lend_batch(bl_warp_worker *self, unsigned borrower)
{
    bl_warp_peer *peer = &self->peers[borrower];
    bl_warp_loan *loan = &peer->loans[peer->loans_made++ % BL_WARP_LOANS];
    bl_warp_job jobs[BL_WARP_BATCH_MAX];
    loan->count = 0;
    for (bl_warp_detail **next = self->deferral.waiting; loan->count < self->options->batch;
         next++) {
        if (!(*next)->lent) {
            (*next)->lent = true;
            (*next)->holders++;
            jobs[loan->count] = (*next)->job;
            loan->details[loan->count++] = *next;
        }
    }
    self->deferral.unlent -= loan->count;
    self->counts.lent += loan->count;
    BL_TRY(bl_warp_post(self, borrower, BL_WARP_LETTER_LOAN, jobs, loan->count * sizeof jobs[0]));
    return bl_warp_flush(self, borrower);
}

bl_status bl_warp_lend(bl_warp_worker *self)
{
    for (unsigned owed = 0; owed < BL_WARP_LOANS; owed++) {
        for (unsigned rank = self->transport->size; rank-- > 0;) {
            const bl_warp_peer *peer = &self->peers[rank];
            if (self->deferral.unlent < self->options->batch) {
                return BL_OK;
            }
            if (rank != self->transport->rank && peer->loans_made - peer->loans_repaid == owed) {
                BL_TRY(lend_batch(self, rank));
            }
        }
    }
    return BL_OK;
}

bl_status bl_warp_serve_loan(bl_warp_worker *self, unsigned lender, bl_packet jobs)
{
    bl_warp_outcome outcomes[BL_WARP_BATCH_MAX];
    const size_t count = jobs.length / sizeof(bl_warp_job);
    for (size_t i = 0; i < count; i++) {
        bl_warp_job job;
        memcpy(&job, jobs.bytes + i * sizeof job, sizeof job);
        BL_TRY(bl_task_check(self->run->task, &self->error));
        run_here(self, &job, &outcomes[i]);
    }
    BL_TRY(
        bl_warp_post(self, lender, BL_WARP_LETTER_REPAYMENT, outcomes, count * sizeof outcomes[0]));
    return bl_warp_flush(self, lender);
}

bl_status bl_warp_take_repayment(bl_warp_worker *self, unsigned borrower, bl_packet outcomes)
{
    bl_warp_peer *peer = &self->peers[borrower];
    const bl_warp_loan *loan = &peer->loans[peer->loans_repaid++ % BL_WARP_LOANS];
    for (size_t i = 0; i < loan->count; i++) {
        bl_warp_detail *detail = loan->details[i];
        if (!detail->done) {
            memcpy(&detail->outcome, outcomes.bytes + i * sizeof detail->outcome,
                   sizeof detail->outcome);
            BL_TRY(judge_guess(self, detail));
        }
        bl_warp_detail_drop(self, detail);
    }
    return BL_OK;
}
