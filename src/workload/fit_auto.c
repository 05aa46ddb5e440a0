/*
 * Method "auto". It starts from the stopping rule's bursts, and takes the simplest model that
 * loads a queue and conflicts as the file does: Poisson; then two plain levels; then gaps in runs;
 * and only as a last resort bursts cut elsewhere.
 */
#include "workload/layout.h"
#include "workload/trial.h"

/* Errors of a trial: good enough to stop, bad enough to leave the rule's cut, and plain at a
 * glance. */
#define GOOD_ERROR 0.04
#define POOR_ERROR 0.12
#define GLARING_ERROR 0.25
#define GOOD_CONFLICT_ERROR 0.015

/* What share of the error may remain, for runs and for another cut to be worth their while. */
#define RUNS_GAIN 0.85
#define RECUT_GAIN 0.7

/* Passing the test is not enough for a Poisson model: the test has little power on few events. */
#define POISSON_QUEUE_ERROR 0.12
#define POISSON_CONFLICT_ERROR 0.04
#define POISSON_TIE_ERROR 0.02

/* Candidates are at least this far apart, in the number of gaps above them. */
#define CANDIDATE_SPACING 1.6

enum { SEARCHED_EVENTS_MIN = 16, HURRIED_EVENTS_MIN = 31, CANDIDATES_MAX = 12 };

typedef struct {
    bl_layout layout;
    bl_trial_result result;
} attempt;

typedef struct {
    const bl_sample *sample;
    bl_model *model;
    bl_trial trial;
    bl_time candidates[BL_CELLS]; /* falling */
    size_t candidate_count;
    bool keeps_cut;
} search;

static bool is_worth_trials(const bl_sample *sample)
{
    return sample->file.count >= (sample->hurried ? HURRIED_EVENTS_MIN : SEARCHED_EVENTS_MIN);
}

static bl_layout plain_layout(bl_time cut)
{
    return (bl_layout){cut, BL_NO_PAUSES, BL_NO_PAUSES};
}

/* From each band of ranks, the place where successive heights differ by the largest ratio. */
static void find_candidates(search *self)
{
    const bl_file *file = &self->sample->file;
    bl_tabulator gaps;
    bl_tabulator_clear(&gaps);
    for (size_t i = 1; i < file->count; i++) {
        bl_tabulator_add(&gaps, file->times[i] - file->times[i - 1]);
    }
    bl_cell cells[BL_CELLS];
    const double spacing = fmax(CANDIDATE_SPACING, pow((double)file->count, 1.0 / CANDIDATES_MAX));
    double above = 0;
    double band_end = 0;
    double best = 0;
    for (size_t at = bl_tabulator_cells(&gaps, cells); at-- > 1;) {
        above += cells[at].count;
        const double ratio = (double)cells[at].least / (double)(cells[at - 1].most + 1);
        if (above >= band_end || cells[at - 1].most == 0) {
            band_end = above * spacing;
            best = 0;
            self->candidate_count++;
        }
        if (ratio > best) {
            best = ratio;
            self->candidates[self->candidate_count - 1] = cells[at - 1].most;
        }
    }
}

/* A burst runs in real time, so one that outlasts a slot would smear the profile. */
static bool blurs_profile(const search *self, bl_time cut)
{
    const bl_profile *profile = self->model->profile;
    const bl_file *file = &self->sample->file;
    for (size_t i = 1, first = 0; profile != NULL && i < file->count; i++) {
        first = file->times[i] - file->times[i - 1] > cut ? i : first;
        if (file->times[i] - file->times[first] > profile->period / (bl_time)profile->slots) {
            return true;
        }
    }
    return false;
}

static bl_time starting_cut(const search *self)
{
    bl_time cut = self->sample->clustering.max_intra;
    for (size_t i = 0; !self->sample->clustering.overridden && blurs_profile(self, cut); i++) {
        const bl_time next = i < self->candidate_count ? self->candidates[i] : BL_NO_GAP;
        cut = next < cut ? next : cut;
    }
    return cut;
}

/* Makes *best the layout, if that does better. */
static bl_status try_layout(search *self, bl_layout layout, attempt *best, bl_error *error)
{
    bl_trial_result result;
    BL_TRY(bl_layout_tabulate(self->sample, layout, self->model, error));
    BL_TRY(bl_trial_run(&self->trial, self->model, &result, error));
    if (result.error < best->result.error) {
        *best = (attempt){layout, result};
    }
    return BL_OK;
}

/* Tries pauses above each candidate, on whichever levels have none yet. */
static bl_status add_runs(search *self, attempt *best, bl_error *error)
{
    const bl_layout base = best->layout;
    attempt found = {base, {.error = RUNS_GAIN * best->result.error}};
    for (size_t i = 0; i < self->candidate_count; i++) {
        const bl_time candidate = self->candidates[i];
        bl_layout layout = base;
        bl_time *pause = candidate < base.cut ? &layout.intra_pause : &layout.inter_pause;
        if (candidate != base.cut && *pause == BL_NO_PAUSES) {
            *pause = candidate;
            BL_TRY(try_layout(self, layout, &found, error));
        }
    }
    if (found.result.error < RUNS_GAIN * best->result.error) {
        *best = found;
    }
    return BL_OK;
}

static bool is_settled(const attempt *best)
{
    return best->result.error <= GOOD_ERROR;
}

static bl_status add_runs_to_both(search *self, attempt *best, bl_error *error)
{
    const double before = best->result.error;
    BL_TRY(add_runs(self, best, error));
    return best->result.error < before && !is_settled(best) ? add_runs(self, best, error) : BL_OK;
}

/* The old cut still divides the gaps, as the line between ordinary ones and pauses. */
static bl_status move_cut(search *self, attempt *best, bl_error *error)
{
    const bl_time old = best->layout.cut;
    attempt found = {.result.error = HUGE_VAL};
    for (size_t i = 0; i < self->candidate_count; i++) {
        const bl_time cut = self->candidates[i];
        const bl_layout layout = {cut, cut > old && old >= 0 ? old : BL_NO_PAUSES,
                                  cut < old ? old : BL_NO_PAUSES};
        if (cut != old && !blurs_profile(self, cut)) {
            BL_TRY(try_layout(self, layout, &found, error));
        }
    }
    if (found.result.error < HUGE_VAL && !is_settled(&found)) {
        BL_TRY(add_runs(self, &found, error));
    }
    if (found.result.error < RECUT_GAIN * best->result.error) {
        *best = found;
    }
    return BL_OK;
}

static bl_status improve(search *self, attempt *best, bl_error *error)
{
    BL_TRY(try_layout(self, best->layout, best, error));
    const bl_trial_result plain = best->result;
    if (is_settled(best) ||
        (plain.plausible && plain.queue <= POOR_ERROR && plain.conflict <= GOOD_CONFLICT_ERROR)) {
        return BL_OK;
    }
    BL_TRY(add_runs_to_both(self, best, error));
    if (best->result.error <= POOR_ERROR || self->keeps_cut) {
        return BL_OK;
    }
    return move_cut(self, best, error);
}

static bl_status start_trial(search *self, bl_error *error)
{
    return self->trial.times == NULL ? bl_trial_init(&self->trial, self->sample, error) : BL_OK;
}

static bl_status try_poisson(search *self, bool *adequate, bl_error *error)
{
    bl_trial_result result;
    BL_TRY(start_trial(self, error));
    BL_TRY(bl_fit_poisson(self->sample, self->model, error));
    BL_TRY(bl_trial_run(&self->trial, self->model, &result, error));
    *adequate = result.queue <= POISSON_QUEUE_ERROR && result.conflict <= POISSON_CONFLICT_ERROR &&
                bl_trial_tie_error(&self->trial) <= POISSON_TIE_ERROR;
    return BL_OK;
}

/* Leaves the model with the tables of the best layout. */
static bl_status find_layout(search *self, bl_layout *layout, bl_error *error)
{
    const bl_sample *sample = self->sample;
    BL_TRY(bl_layout_tabulate(sample, *layout, self->model, error));
    double glance = is_worth_trials(sample) ? HUGE_VAL : 0;
    /* Where the gaps' order seems random already, a search has little to find. */
    const bool memoryless = bl_layout_is_memoryless(sample, layout->cut, self->model->profile);
    self->keeps_cut = memoryless || sample->clustering.overridden;
    if (memoryless && sample->hurried) {
        BL_TRY(bl_trial_glance(sample, self->model, &glance, error));
    }
    if (glance <= GLARING_ERROR) {
        return BL_OK;
    }
    attempt best = {*layout, {.error = HUGE_VAL}};
    BL_TRY(start_trial(self, error));
    BL_TRY(improve(self, &best, error));
    *layout = best.layout;
    return bl_layout_tabulate(sample, *layout, self->model, error);
}

static bl_status choose(search *self, bl_error *error)
{
    const bl_sample *sample = self->sample;
    bool is_poisson = false;
    if (sample->clustering.kind == BL_KIND_POISSON && is_worth_trials(sample)) {
        BL_TRY(try_poisson(self, &is_poisson, error));
    }
    if (is_poisson) {
        return BL_OK;
    }
    find_candidates(self);
    bl_layout layout = plain_layout(starting_cut(self));
    BL_TRY(find_layout(self, &layout, error));
    bl_model_origin *origin = &self->model->origin;
    if (layout.cut != origin->cut) {
        origin->kind = BL_KIND_BURSTY;
        origin->cut = layout.cut;
        origin->bursts = (uint32_t)self->model->laws[BL_PART_SIZES]->count;
    }
    return bl_layout_smooth(sample, layout, self->model, error);
}

bl_status bl_fit_auto(const bl_sample *sample, bl_model *model, bl_error *error)
{
    search self = {.sample = sample, .model = model};
    model->draw = BL_DRAW_DEALT;
    model->tick = bl_decimal_tick(sample->file.times, sample->file.count, sample->tick);
    const bl_status status = choose(&self, error);
    bl_trial_release(&self.trial);
    model->draw = sample->options->independent ? BL_DRAW_INDEPENDENT : BL_DRAW_DEALT;
    return status;
}
