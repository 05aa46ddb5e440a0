#include "warp/phold.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"

/* Generous bytes for a waiting message, and for a process on each worker. */
enum { MESSAGE_COST = 320, PROCESS_COST = 64 };

/* The words of a message. One that is not hopping is its process's call to launch another. */
enum { HOPPING, LAUNCHED };
enum { HOPS, REMOTE_HOPS, TALLY_WORDS };

typedef struct {
    const bl_phold *settings;
    bl_time end;
    bl_random *streams; /* the state of each process */
} model;

static void hop(const model *self, bl_warp_step *step)
{
    const bl_phold *settings = self->settings;
    uint32_t target = step->event->process;
    bl_random *random = &self->streams[target];
    bl_warp_save(step, random, sizeof *random);
    if (bl_random_uniform(random) < settings->remote) {
        target = bl_random_below(random, settings->processes);
    }
    const double delay =
        (settings->lookahead + bl_random_exponential(random, settings->mean)) * (double)BL_SECOND;
    if (delay < (double)(self->end - step->event->time)) {
        bl_warp_send(step, target, step->event->time + (bl_time)delay,
                     (bl_warp_message){{[HOPPING] = 1}});
    }
}

static bl_status handle(void *context, bl_warp_step *step)
{
    const model *self = context;
    const bl_warp_event *event = step->event;
    hop(self, step);
    if (event->message.words[HOPPING]) {
        const bool remote = event->sender != event->process;
        bl_warp_leave_note(step, &remote, sizeof remote);
    } else if (event->message.words[LAUNCHED] + 1 < self->settings->population) {
        bl_warp_send(step, event->process, event->time,
                     (bl_warp_message){{[LAUNCHED] = event->message.words[LAUNCHED] + 1}});
    }
    return BL_OK;
}

static void commit(void *context, const bl_warp_event *event, const bl_warp_note *note,
                   const bl_warp_outcome *outcome, uint64_t *tally)
{
    (void)context, (void)event, (void)outcome;
    bool remote = false;
    memcpy(&remote, note, sizeof remote);
    tally[HOPS]++;
    tally[REMOTE_HOPS] += remote;
}

static unsigned place(const void *context, uint32_t process, unsigned owners)
{
    const model *self = context;
    return (unsigned)((uint64_t)process * owners / self->settings->processes);
}

static double progress(const void *context, bl_time time, const uint64_t *tally)
{
    (void)tally;
    return bl_time_seconds(time) / ((const model *)context)->settings->duration;
}

static bl_status check_size(const bl_phold *phold, unsigned workers, bl_error *error)
{
    const double messages = (double)phold->processes * phold->population;
    if (messages * MESSAGE_COST + (double)phold->processes * workers * PROCESS_COST >
        (double)bl_memory_limit()) {
        return BL_FAIL(error, BL_TOO_LARGE,
                       "%.0f messages would not fit in memory; lower processes or population",
                       messages);
    }
    const double hops = messages * phold->duration / (phold->lookahead + phold->mean);
    if (hops > 1e12) {
        return BL_FAIL(error, BL_TOO_LARGE,
                       "that would be %.2g events, and the most is 1e12; shorten the duration",
                       hops);
    }
    return BL_OK;
}

bl_status bl_phold_simulate(const bl_phold *phold, const bl_warp_options *options,
                            const bl_task *task, bl_phold_tally *tally, bl_warp_result *result,
                            bl_error *error)
{
    BL_TRY(check_size(phold, options->workers, error));
    model self = {phold, bl_time_from_seconds(phold->duration),
                  bl_allocate(phold->processes, sizeof *self.streams)};
    if (self.streams == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (uint32_t process = 0; process < phold->processes; process++) {
        self.streams[process] = bl_random_stream(phold->seed, process);
    }
    const bl_warp_model description = {
        .name = "PHOLD",
        .self = &self,
        .processes = phold->processes,
        .undo_size = BL_WARP_SAVED(sizeof(bl_random)),
        .tally_words = TALLY_WORDS,
        .handle = handle,
        .commit = commit,
        .place = place,
        .progress = progress,
    };
    uint64_t words[TALLY_WORDS] = {0};
    const bl_status status =
        bl_warp_simulate(&(bl_warp_run){&description, options, task, words, result}, error);
    *tally = (bl_phold_tally){words[HOPS], words[REMOTE_HOPS]};
    free(self.streams);
    return status;
}
