/* The engines on threads. Everything here also runs under ThreadSanitizer. */
#include "support/unit.h"

#include <stdlib.h>

#include "base/hash.h"
#include "raid/cluster.h"
#include "warp/phold.h"

enum { TOKENS = 7, LAST_TICK = 300 };
enum { EVENTS, MISSES, CHECKSUM, TALLY_WORDS };

/*
 * A model made to be awkward. Tokens hop by one to three nanoseconds, so ties are the rule; where
 * one goes depends on all that its process has seen, in order; and a third of verdicts are not 0.
 */
typedef struct {
    uint64_t memories[TOKENS];
    bl_time fail_at;     /* or 0 */
    atomic_bool *cancel; /* raised halfway, or NULL */
} tokens;

static uint64_t verdict_of(uint64_t word)
{
    return bl_hash_add(word, 1) % 3 == 0;
}

static bl_status handle(void *context, bl_warp_step *step)
{
    tokens *self = context;
    const bl_warp_event *event = step->event;
    if (self->fail_at > 0 && event->time >= self->fail_at && event->process == TOKENS - 1) {
        return BL_FAIL_MEMORY(step->error);
    }
    if (self->cancel != NULL && event->time > LAST_TICK / 2) {
        atomic_store(self->cancel, true);
    }
    uint64_t *memory = &self->memories[event->process];
    bl_warp_save(step, memory, sizeof *memory);
    *memory = bl_hash_add(*memory, event->message.words[0] + event->process);
    *memory += bl_warp_examine(step, &(bl_warp_job){{*memory % 1000}});
    bl_warp_leave_note(step, memory, sizeof *memory);
    if (event->time < LAST_TICK || self->cancel != NULL) {
        bl_warp_send(step, (uint32_t)(*memory % TOKENS), event->time + (bl_time)(*memory >> 62),
                     (bl_warp_message){{*memory}});
    }
    return BL_OK;
}

static void examine(const void *context, const bl_warp_job *job, void *scratch,
                    bl_warp_outcome *outcome)
{
    (void)context, (void)scratch;
    outcome->verdict = verdict_of(job->words[0]);
}

static void commit(void *context, const bl_warp_event *event, const bl_warp_note *note,
                   const bl_warp_outcome *outcome, uint64_t *tally)
{
    (void)context, (void)event;
    tally[EVENTS]++;
    tally[MISSES] += outcome->verdict;
    tally[CHECKSUM] += note->words[0];
}

static unsigned place(const void *context, uint32_t process, unsigned owners)
{
    (void)context;
    return process % owners;
}

static double progress(const void *context, bl_time time, const uint64_t *tally)
{
    (void)context, (void)tally;
    return (double)time / LAST_TICK;
}

typedef struct {
    uint64_t tally[TALLY_WORDS];
    bl_warp_result result;
} findings;

static bl_status run_tokens(tokens *self, const bl_warp_options *options, findings *found,
                            bl_error *error)
{
    const bl_warp_model model = {.name = "tokens",
                                 .self = self,
                                 .processes = TOKENS,
                                 .undo_size = BL_WARP_SAVED(sizeof(uint64_t)),
                                 .tally_words = TALLY_WORDS,
                                 .handle = handle,
                                 .examine = examine,
                                 .commit = commit,
                                 .place = place,
                                 .progress = progress};
    const bl_task task = {.cancel = self->cancel};
    *found = (findings){0};
    return bl_warp_simulate(&(bl_warp_run){&model, options, &task, found->tally, &found->result},
                            error);
}

/* The same model without any engine: at each tick, the tokens that are due, in their own order. */
static void run_by_hand(uint64_t *memories, uint64_t *tally)
{
    bl_warp_event waiting[TOKENS] = {0};
    for (uint32_t token = 0; token < TOKENS; token++) {
        waiting[token].process = token;
    }
    for (bl_time tick = 0; tick < LAST_TICK + 3; tick++) {
        for (bl_warp_event *event = waiting; event < waiting + TOKENS; event++) {
            if (event->time != tick) {
                continue;
            }
            uint64_t *memory = &memories[event->process];
            *memory = bl_hash_add(*memory, event->message.words[0] + event->process);
            const uint64_t verdict = verdict_of(*memory % 1000);
            *memory += verdict;
            tally[EVENTS]++;
            tally[MISSES] += verdict;
            tally[CHECKSUM] += *memory;
            const bl_time delay = *memory >> 62 > 0 ? (bl_time)(*memory >> 62) : 1;
            *event = (bl_warp_event){.time = tick < LAST_TICK ? tick + delay : -1,
                                     .process = (uint32_t)(*memory % TOKENS),
                                     .message = {{*memory}}};
        }
    }
}

/* Each bit of `variant` turns one thing. */
enum { VARIANTS = 32 };

static bl_warp_options variant_of(unsigned variant)
{
    static const unsigned workers[] = {2, 3, 1, 2, 6};
    bl_warp_options options = bl_warp_defaults();
    options.engine = variant & 1 ? BL_WARP_SPECULATIVE : BL_WARP_TIME_WARP;
    options.spread = variant & 2;
    options.lazy = variant & 4;
    options.forced_rollbacks = variant & 8 ? 0.3 : 0;
    options.interleave = variant & 16;
    options.workers = workers[variant % BL_COUNT(workers)];
    options.history = 32;
    options.batch = 1 + variant % 3;
    options.seed = variant;
    return options;
}

UNIT_TEST(every_engine_matches_a_run_by_hand)
{
    bl_error error;
    uint64_t memories[TOKENS] = {0};
    uint64_t tally[TALLY_WORDS] = {0};
    run_by_hand(memories, tally);
    findings plain;
    const bl_warp_options sequential = bl_warp_defaults();
    assert_ok(run_tokens(&(tokens){0}, &sequential, &plain, &error));
    assert_memory_equal(plain.tally, tally, sizeof tally);

    bl_warp_counts seen = {0};
    for (unsigned variant = 0; variant < VARIANTS; variant++) {
        const bl_warp_options options = variant_of(variant);
        tokens model = {0};
        findings found;
        assert_ok(run_tokens(&model, &options, &found, &error));
        assert_memory_equal(found.tally, tally, sizeof tally);
        assert_memory_equal(model.memories, memories, sizeof memories);
        assert_int_equal(found.result.counts.digest, plain.result.counts.digest);
        seen.anti_messages += found.result.counts.anti_messages;
        seen.misspeculations += found.result.counts.misspeculations;
        seen.lent += found.result.counts.lent;
    }
    assert_true(seen.anti_messages > 1000 && seen.misspeculations > 1000 && seen.lent > 100);
}

UNIT_TEST(one_workers_failure_or_a_cancel_stops_them_all)
{
    bl_error error;
    findings found;
    for (unsigned variant = 0; variant <= VARIANTS; variant += 3) {
        const bl_warp_options options = variant == 0 ? bl_warp_defaults() : variant_of(variant);
        assert_fails(run_tokens(&(tokens){.fail_at = 50}, &options, &found, &error), BL_NO_MEMORY,
                     "out of memory");
        atomic_bool cancel = false;
        assert_fails(run_tokens(&(tokens){.cancel = &cancel}, &options, &found, &error),
                     BL_CANCELLED, "interrupted");
    }
}

UNIT_TEST(phold_agrees_on_threads_in_bounded_memory)
{
    bl_error error;
    const bl_phold phold = {64, 2, 0.5, 0.1, 0.9, 200, 3};
    bl_phold_tally tally;
    bl_warp_result plain;
    bl_warp_options options = bl_warp_defaults();
    assert_ok(bl_phold_simulate(&phold, &options, &(bl_task){0}, &tally, &plain, &error));
    options.engine = BL_WARP_TIME_WARP;
    options.history = 64;
    for (options.workers = 1; options.workers <= 4; options.workers++) {
        bl_warp_result result;
        assert_ok(bl_phold_simulate(&phold, &options, &(bl_task){0}, &tally, &result, &error));
        assert_int_equal(result.counts.digest, plain.counts.digest);
        assert_true(result.counts.event_records < result.counts.committed / 8);
    }
}

UNIT_TEST(the_cluster_agrees_on_threads_under_heavy_faults)
{
    bl_error error;
    bl_raid_settings settings = bl_raid_defaults();
    settings.requests = 400;
    settings.tracks = 50;
    settings.cache = 10;
    settings.track_size = 4096;
    settings.fault_scale = 8;
    settings.multiple_bits = 0.05;
    settings.gap = 0.004;
    bl_raid_result *result = test_malloc(sizeof *result);
    bl_warp_options options = bl_warp_defaults();
    assert_ok(bl_raid_simulate(&settings, NULL, &options, &(bl_task){0}, result, &error));
    const uint64_t digest = result->engine.counts.digest;
    assert_true(result->measures.retries > 50 && result->measures.stalls > 0);
    for (unsigned variant = 0; variant < VARIANTS / 2; variant++) {
        options = variant_of(variant);
        assert_ok(bl_raid_simulate(&settings, NULL, &options, &(bl_task){0}, result, &error));
        assert_int_equal(result->engine.counts.digest, digest);
    }
    test_free(result);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_engine_matches_a_run_by_hand),
        cmocka_unit_test(one_workers_failure_or_a_cancel_stops_them_all),
        cmocka_unit_test(phold_agrees_on_threads_in_bounded_memory),
        cmocka_unit_test(the_cluster_agrees_on_threads_under_heavy_faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
