#include "workload/trial.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/memory.h"
#include "workload/walk.h"

/* A trial is about this many events, in whole rounds. */
enum { TRIAL_EVENTS = 4096, CONFLICT_EVENTS = 512, ROUNDS_MAX = 8, EVENTS_PER_CHECK = 1 << 16 };

/* A user often generates one window only, so the scatter between rounds counts for something. */
#define SCATTER_WEIGHT 0.5

/* The conflict rate is the steadier measure, so a smaller error in it means as much. */
#define CONFLICT_WEIGHT 4.0
#define CONFLICT_SHARE_MIN 0.01

/* In deviations of one round. */
#define PLAUSIBLE_DISTANCE 2.0

static double mean_gap(const bl_file *file)
{
    return bl_time_seconds(file->window) / (double)file->count;
}

static void find_conflicts(const bl_sample *sample, const bl_file *file, double *rates)
{
    bl_conflict_looped(sample->staleness, file, NULL,
                       &(bl_conflict_curve){bl_paper_rates, rates, BL_PAPER_RATES});
}

static bl_status prepare(bl_trial *trial, const bl_sample *sample, size_t rounds, bl_error *error)
{
    const bl_file *file = &sample->file;
    *trial = (bl_trial){
        .sample = sample, .queue = bl_congestion_of(file, mean_gap(file)), .rounds = rounds};
    trial->times = bl_allocate_raw(rounds * file->count + 1, sizeof *trial->times);
    return trial->times != NULL ? BL_OK : BL_FAIL_MEMORY(error);
}

bl_status bl_trial_init(bl_trial *trial, const bl_sample *sample, bl_error *error)
{
    /* Leaves room on the clock for rounds that are a little longer than the window. */
    const size_t fitting = (size_t)(BL_TIME_MAX / 2 / sample->file.window) + 1;
    size_t rounds = TRIAL_EVENTS / sample->file.count + 1;
    rounds = rounds < ROUNDS_MAX ? rounds : ROUNDS_MAX;
    BL_TRY(prepare(trial, sample, rounds < fitting ? rounds : fitting, error));
    find_conflicts(sample, &sample->file, trial->conflict);
    return BL_OK;
}

void bl_trial_release(bl_trial *trial)
{
    free(trial->times);
}

/* Some of the rounds last generated, as a file that can be looped. */
static bl_file stretch(const bl_trial *self, size_t first, size_t rounds)
{
    const size_t events = self->sample->file.count;
    const bl_time *times = self->times + first * events;
    return (bl_file){
        .count = rounds * events, .times = times, .window = times[rounds * events] - times[0]};
}

static bl_status record(bl_trial *self, bl_walk *walk, bl_error *error)
{
    for (size_t i = 0; i <= self->rounds * self->sample->file.count; i++) {
        self->times[i] = walk->time;
        BL_TRY(bl_walk_advance(walk, error));
        if (i % EVENTS_PER_CHECK == 0) {
            BL_TRY(bl_task_check(self->sample->task, error));
        }
    }
    return BL_OK;
}

static bl_status generate(bl_trial *self, const bl_model *model, bl_error *error)
{
    const uint64_t seed = bl_hash_bytes("trial", strlen("trial"));
    const bl_random random = bl_random_stream(seed, self->sample->file.count);
    bl_walk walk;
    bl_status status = bl_walk_start(&walk, model, random, 0, BL_NEVER, error);
    if (status == BL_OK) {
        status = record(self, &walk, error);
    }
    bl_walk_release(&walk);
    return status;
}

static void tally_rounds(const bl_trial *self, bl_tally *tallies)
{
    const bl_file *file = &self->sample->file;
    for (size_t round = 0; self->rounds > 1 && round < self->rounds; round++) {
        const bl_file one = stretch(self, round, 1);
        const bl_congestion found = bl_congestion_of(&one, mean_gap(file));
        for (size_t load = 0; load < BL_LOADS; load++) {
            bl_tally_add(&tallies[load], log(found.response[load]));
        }
    }
}

static double conflict_error(const bl_trial *self)
{
    const size_t enough = CONFLICT_EVENTS / self->sample->file.count + 1;
    const bl_file some = stretch(self, 0, enough < self->rounds ? enough : self->rounds);
    double rates[BL_PAPER_RATES];
    find_conflicts(self->sample, &some, rates);
    double worst = 0;
    for (size_t mu = 0; mu < BL_PAPER_RATES; mu++) {
        worst = fmax(worst, fabs(rates[mu] - self->conflict[mu]));
    }
    /* A file that hardly conflicts even at the slowest rate is not to be judged by that. */
    return worst / fmax(self->conflict[0], CONFLICT_SHARE_MIN / mean_gap(&self->sample->file));
}

/* The mean square, over the loads, of the queue measure's log ratio. */
static double squared_bias(const bl_trial *self)
{
    const bl_file whole = stretch(self, 0, self->rounds);
    const bl_congestion found = bl_congestion_of(&whole, mean_gap(&self->sample->file));
    double squares = 0;
    for (size_t load = 0; load < BL_LOADS; load++) {
        const double bias = log(found.response[load] / self->queue.response[load]);
        squares += bias * bias;
    }
    return squares / BL_LOADS;
}

bl_status bl_trial_run(bl_trial *trial, const bl_model *model, bl_trial_result *result,
                       bl_error *error)
{
    BL_TRY(generate(trial, model, error));
    bl_tally rounds[BL_LOADS] = {0};
    tally_rounds(trial, rounds);
    double scatter = 0;
    for (size_t load = 0; load < BL_LOADS; load++) {
        scatter += bl_tally_variance(&rounds[load]) / BL_LOADS;
    }
    const double bias = squared_bias(trial);
    result->queue = sqrt(bias + SCATTER_WEIGHT * scatter);
    result->conflict = conflict_error(trial);
    result->error = hypot(result->queue, CONFLICT_WEIGHT * result->conflict);
    result->plausible = bias <= PLAUSIBLE_DISTANCE * PLAUSIBLE_DISTANCE * scatter;
    return BL_OK;
}

bl_status bl_trial_glance(const bl_sample *sample, const bl_model *model, double *queue_error,
                          bl_error *error)
{
    bl_trial trial;
    bl_status status = prepare(&trial, sample, 1, error);
    if (status == BL_OK) {
        status = generate(&trial, model, error);
    }
    if (status == BL_OK) {
        *queue_error = sqrt(squared_bias(&trial));
    }
    bl_trial_release(&trial);
    return status;
}

static double tie_share(const bl_file *file)
{
    size_t ties = 0;
    for (size_t i = 1; i < file->count; i++) {
        ties += file->times[i] == file->times[i - 1];
    }
    return (double)ties / (double)file->count;
}

double bl_trial_tie_error(const bl_trial *trial)
{
    const bl_file whole = stretch(trial, 0, trial->rounds);
    return fabs(tie_share(&whole) - tie_share(&trial->sample->file));
}
