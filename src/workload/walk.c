#include "workload/walk.h"

#include <stdlib.h>

/* Independent draws start this many bursts before time 0, to forget where they began. */
#define WARM_UP_BURSTS 2.0

static inline bl_time later(bl_time time, double seconds)
{
    const double gap = seconds * (double)BL_SECOND + 0.5;
    const bl_time sum = time + (gap < (double)BL_NEVER ? (bl_time)gap : BL_NEVER);
    return sum < BL_NEVER ? sum : BL_NEVER;
}

static inline bool is_dealt(const bl_walk *self)
{
    return self->model->draw == BL_DRAW_DEALT;
}

static inline double draw_value(bl_walk *self, size_t part)
{
    return bl_hand_draw(self->hands[part], &self->random);
}

static inline uint32_t draw_whole(bl_walk *self, size_t part)
{
    return (uint32_t)draw_value(self, part);
}

static inline double draw_gap(bl_walk *self, size_t level)
{
    if (self->hands[level + BL_RUNS] == NULL) {
        return draw_value(self, level);
    }
    uint32_t *left = &self->left_in_run[level == BL_PART_INTER];
    if (*left == 0) {
        *left = draw_whole(self, level + BL_RUNS);
    }
    return draw_value(self, --*left == 0 ? level + BL_PAUSES : level);
}

static void open_burst(bl_walk *self)
{
    const uint32_t size = draw_whole(self, BL_PART_SIZES);
    self->left_in_burst = self->hands[BL_PART_INTRA] != NULL ? size - 1 : 0;
    self->opens_burst = true;
}

/* Goes to the first event of this round's circle, which is to be at `start`. */
static void open_circle(bl_walk *self, bl_time start)
{
    bl_law *const *laws = self->model->laws;
    self->random = bl_random_stream(self->shuffle, 0);
    /* The longest idle gap is never dealt: it is whatever closes the circle. */
    const size_t longest = laws[BL_PART_INTER_RUNS] != NULL ? BL_PART_INTER_PAUSES : BL_PART_INTER;
    for (size_t part = 0; part < BL_PARTS; part++) {
        if (laws[part] != NULL) {
            bl_hand_shuffle(self->hands[part], (uint32_t)laws[part]->count - (part == longest),
                            &self->random);
        }
    }
    self->left_in_run[0] = self->left_in_run[1] = 0;
    self->bursts_left = self->hands[BL_PART_SIZES]->deck.count - 1;
    self->clock = start < BL_NEVER ? start : BL_NEVER;
    open_burst(self);
}

/* Returns the gap if it lies within a burst that follows a profile, where the clock stands still.
 */
static inline double step(bl_walk *self)
{
    if (self->left_in_burst > 0) {
        self->left_in_burst--;
        self->opens_burst = false;
        const double gap = draw_gap(self, BL_PART_INTRA);
        if (self->model->profile != NULL) {
            return gap;
        }
        self->clock = later(self->clock, gap);
    } else if (is_dealt(self) && self->bursts_left-- == 0) {
        open_circle(self, self->round_start + self->period - self->phase);
    } else {
        self->clock = later(self->clock, self->stretch * draw_gap(self, BL_PART_INTER));
        open_burst(self);
    }
    return 0;
}

static void skip_to(bl_walk *self, bl_time start)
{
    while (self->clock < start) {
        step(self);
    }
}

static void open_round(bl_walk *self, bl_time start)
{
    const bl_law *sizes = self->model->laws[BL_PART_SIZES];
    self->round_start = start;
    self->shuffle = bl_random_bits(&self->shuffler);
    self->events_left = (uint32_t)(sizes->count * sizes->mean + 0.5);
    open_circle(self, self->round_start - self->phase);
    skip_to(self, self->round_start);
}

static void next_round(bl_walk *self)
{
    const bl_profile *profile = self->model->profile;
    const bl_time start = self->round_start + self->period;
    if (start < BL_NEVER &&
        (profile != NULL ? bl_profile_real_time(profile, start) : start) < self->horizon) {
        open_round(self, start);
    } else {
        self->clock = BL_NEVER;
    }
}

/* Time never runs back: a burst that is due while another is under way waits for it. */
static inline void settle(bl_walk *self, double gap)
{
    const bl_model *model = self->model;
    bl_time due = self->clock;
    if (model->profile != NULL && due < BL_NEVER) {
        due = self->opens_burst ? bl_profile_real_time(model->profile, due)
                                : later(self->precise, gap);
    }
    self->precise = due > self->precise ? due : self->precise;
    self->time = self->precise < BL_NEVER ? self->precise - self->precise % model->tick : BL_NEVER;
}

/* The paper's generator: each burst is a process of its own, and the next may start meanwhile. */
static bl_status step_overlapping(bl_walk *self, bl_error *error)
{
    const bl_scheduled *first = bl_event_list_first(&self->bursts);
    bl_scheduled event = {.key = self->clock};
    if (first != NULL && first->key <= self->clock) {
        event = bl_event_list_pop(&self->bursts);
        self->opens_burst = false;
    } else {
        open_burst(self);
        event.payload.number = self->left_in_burst;
        self->clock = later(self->clock, self->stretch * draw_value(self, BL_PART_INTER));
    }
    self->time = event.key < BL_NEVER ? event.key - event.key % self->model->tick : BL_NEVER;
    if (event.payload.number-- == 0) {
        return BL_OK;
    }
    event.key = later(event.key, draw_value(self, BL_PART_INTRA));
    return bl_event_list_push(&self->bursts, event, error);
}

double bl_walk_streams(const bl_model *model)
{
    if (model->load <= 1 || model->draw == BL_DRAW_OVERLAPPING) {
        return 1;
    }
    /* Each stream stays idle for half of the time, or for as long as the file itself was. */
    const bl_burst_means means = bl_model_means(model);
    return fmax(ceil(model->load * fmin(2 * means.length / means.cycle, 1)), 1);
}

static bl_status make_hands(bl_walk *self, bl_error *error)
{
    for (size_t part = 0; part < BL_PARTS; part++) {
        const bl_law *law = self->model->laws[part];
        if (law != NULL) {
            self->hands[part] = bl_hand_new(law, bl_part_is_whole(part));
            if (self->hands[part] == NULL) {
                return BL_FAIL_MEMORY(error);
            }
        }
    }
    return BL_OK;
}

bl_status bl_walk_start(bl_walk *walk, const bl_model *model, bl_random random, double phase,
                        bl_time horizon, bl_error *error)
{
    const bl_burst_means means = bl_model_means(model);
    const double cycle = means.cycle * bl_walk_streams(model) / model->load;
    *walk = (bl_walk){
        .model = model,
        .horizon = horizon,
        .stretch = means.inter > 0 ? 1 + (cycle - means.cycle) / means.inter : 1,
        .random = random,
        .shuffler = random,
    };
    BL_TRY(make_hands(walk, error));
    if (model->draw == BL_DRAW_OVERLAPPING) {
        walk->clock = later(0, walk->stretch * draw_value(walk, BL_PART_INTER));
        return step_overlapping(walk, error);
    }
    if (is_dealt(walk)) {
        walk->period = later(0, cycle * model->laws[BL_PART_SIZES]->count);
        walk->phase = (bl_time)(phase * (double)(walk->period - 1));
        open_round(walk, 0);
    } else {
        walk->clock = -later(0, cycle * (WARM_UP_BURSTS + phase));
        open_burst(walk);
        skip_to(walk, 0);
    }
    settle(walk, 0);
    return BL_OK;
}

bl_status bl_walk_advance(bl_walk *walk, bl_error *error)
{
    if (walk->model->draw == BL_DRAW_OVERLAPPING) {
        return step_overlapping(walk, error);
    }
    double gap = 0;
    if (is_dealt(walk) && --walk->events_left == 0) {
        next_round(walk);
    } else {
        gap = step(walk);
    }
    settle(walk, gap);
    return BL_OK;
}

void bl_walk_release(bl_walk *walk)
{
    for (size_t part = 0; part < BL_PARTS; part++) {
        free(walk->hands[part]);
    }
    bl_event_list_release(&walk->bursts);
}
