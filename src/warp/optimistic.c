/* Where the workers of an optimistic run live: on threads, on ranks, or in turns on one thread. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"
#include "warp/worker.h"

/* Events between looks at the mail. */
enum { STRIDE = 32, TURNS_PER_REPORT = 64, LONGEST_SHIFT = 4 };

typedef struct {
    bl_warp_worker worker;
    const bl_warp_run *run;
    bl_transport *transport;
    pthread_t thread;
    bl_status status;
} member;

static bl_status poll_task(bl_warp_worker *worker, uint64_t turn)
{
    if (worker->transport->rank == 0 && turn % TURNS_PER_REPORT == 0) {
        return bl_warp_report(worker->run, worker->gvt.time, worker->tally, &worker->error);
    }
    return bl_task_check(worker->run->task, &worker->error);
}

static bl_status work_to_end(member *self)
{
    bl_warp_worker *worker = &self->worker;
    BL_TRY(bl_warp_worker_open(worker, self->run, self->transport));
    for (uint64_t turn = 0; !bl_warp_worker_finished(worker); turn++) {
        BL_TRY(poll_task(worker, turn));
        BL_TRY(bl_warp_worker_turn(worker, STRIDE, true));
    }
    if (self->transport->drain != NULL) {
        self->transport->drain(self->transport);
    }
    return BL_OK;
}

static bl_status note_status(member *self, bl_status status)
{
    self->status = status;
    if (status != BL_OK) {
        self->transport->abandon(self->transport, &self->worker.error);
    }
    return status;
}

static void *live(void *argument)
{
    note_status(argument, work_to_end(argument));
    return NULL;
}

/* Unlike the items of a loop, workers must all run at once: a thread that cannot start is fatal. */
static void run_on_threads(member *team, unsigned count)
{
    unsigned started = 1;
    for (; started < count; started++) {
        errno = pthread_create(&team[started].thread, NULL, live, &team[started]);
        if (errno != 0) {
            note_status(&team[started], BL_FAIL_SYSTEM(&team[started].worker.error,
                                                       "cannot start %u workers", count));
            break;
        }
    }
    live(&team[0]);
    for (unsigned rank = 1; rank < started; rank++) {
        pthread_join(team[rank].thread, NULL);
    }
}

static bl_status take_shift(bl_warp_worker *worker, bl_random *random, uint64_t turn)
{
    BL_TRY(poll_task(worker, turn));
    BL_TRY(bl_warp_read_mail(worker, false));
    return bl_warp_worker_turn(worker, 1 + bl_random_below(random, LONGEST_SHIFT), false);
}

static bl_status run_in_turns(member *team, unsigned count)
{
    for (member *next = team; next < team + count; next++) {
        BL_TRY(note_status(next, bl_warp_worker_open(&next->worker, next->run, next->transport)));
    }
    bl_random random = bl_random_stream(team->run->options->seed, count);
    for (uint64_t turn = 0, finished = 0; finished < count; turn++) {
        member *next = &team[bl_random_below(&random, count)];
        if (!bl_warp_worker_finished(&next->worker)) {
            BL_TRY(note_status(next, take_shift(&next->worker, &random, turn)));
            finished += bl_warp_worker_finished(&next->worker);
        }
    }
    return BL_OK;
}

/* `witness` is the member that failed first, or any if none did. */
static bl_status conclude(const member *witness, bl_error *error)
{
    if (witness->status == BL_OK) {
        bl_warp_worker_conclude(&witness->worker);
    } else {
        *error = witness->worker.error;
    }
    return witness->status;
}

static bl_status run_team(const bl_warp_run *run, member *team, bl_mailboxes *mailboxes,
                          bl_error *error)
{
    const unsigned count = run->options->workers;
    for (unsigned rank = 0; rank < count; rank++) {
        team[rank].run = run;
        team[rank].transport = bl_mailboxes_end(mailboxes, rank);
    }
    if (run->options->interleave) {
        run_in_turns(team, count);
    } else {
        run_on_threads(team, count);
    }
    return conclude(&team[bl_mailboxes_culprit(mailboxes)], error);
}

static bl_status run_as_rank(const bl_warp_run *run, member *self, bl_error *error)
{
    self->run = run;
    self->transport = run->options->transport;
    live(self);
    return conclude(self, error);
}

bl_status bl_warp_run_optimistic(const bl_warp_run *run, bl_error *error)
{
    const bool is_rank = run->options->transport != NULL;
    const unsigned count = is_rank ? 1 : run->options->workers;
    member *team = bl_allocate(count, sizeof *team);
    bl_mailboxes *mailboxes = bl_mailboxes_new(count);
    bl_status status = BL_FAIL_MEMORY(error);
    if (team != NULL && mailboxes != NULL) {
        status = is_rank ? run_as_rank(run, team, error) : run_team(run, team, mailboxes, error);
        for (unsigned rank = 0; rank < count; rank++) {
            bl_warp_worker_close(&team[rank].worker);
        }
    }
    bl_mailboxes_free(mailboxes);
    free(team);
    return status;
}
