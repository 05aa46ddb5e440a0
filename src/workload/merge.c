#include "workload/merge.h"

enum { PREFETCH_ROWS = 16 };

/* A lane's mean slice: enough events to repay a visit to each stream, within the cache's room. */
#define SLICE_MIN 0x1p14
#define SLICE_PER_STREAM 64.0
#define SLICE_CACHED 0x1p18

/* A lane has room for this many mean slices. */
#define SLICE_ROOM 3.0
#define SLICE_GROWTH_MAX 2.0

bl_status bl_merge_start(bl_merge *self, double rate, bl_error *error)
{
    const double lanes = (double)self->lane_count;
    double streams = 0;
    for (size_t i = 0; i < self->lane_count; i++) {
        streams += (double)self->lanes[i].stream_count / lanes;
    }
    const double events = fmin(SLICE_MIN + SLICE_PER_STREAM * streams, SLICE_CACHED + streams);
    self->span = self->mean_span = bl_time_from_seconds(events / rate);
    self->last = -1;
    for (size_t i = 0; i < self->lane_count; i++) {
        BL_TRY(bl_lane_reserve(&self->lanes[i], (size_t)(SLICE_ROOM * events), error));
    }
    return BL_OK;
}

static bl_status fill_lane(void *context, size_t item, const bl_worker *worker, bl_error *error)
{
    (void)worker;
    bl_merge *self = context;
    self->next[item] = 0;
    return bl_lane_fill(&self->lanes[item], self->last, self->bare, error);
}

static bl_status note_overflow(bl_merge *self, const bl_lane *lane, bl_error *error)
{
    for (size_t i = 0; lane->due <= self->last && i < lane->stream_count; i++) {
        bl_stream *stream = &lane->streams[i];
        const bl_scheduled entry = {
            stream->walk.time, (uint64_t)stream->file << 32 | i, {.pointer = stream}};
        if (entry.key <= self->last) {
            BL_TRY(bl_event_list_push(&self->overflow, entry, error));
        }
    }
    return BL_OK;
}

/* Shortens the slices through a busy spell, which would otherwise overflow them all. */
static void adapt_span(bl_merge *self)
{
    double fullest = 0;
    for (size_t i = 0; i < self->lane_count; i++) {
        fullest = fmax(fullest, (double)self->lanes[i].count / (double)self->lanes[i].capacity);
    }
    const double span = ((double)self->span + 1) / fmax(SLICE_ROOM * fullest, 1 / SLICE_GROWTH_MAX);
    self->span = (bl_time)fmin(span, (double)self->mean_span);
}

/* Skips any silence before the next event. */
static bl_status fill_slice(bl_merge *self, bl_error *error)
{
    bl_time first = BL_NEVER;
    for (size_t i = 0; i < self->lane_count; i++) {
        first = self->lanes[i].due < first ? self->lanes[i].due : first;
    }
    first = first > self->last ? first : self->last + 1;
    self->last = self->duration - first > self->span ? first + self->span : self->duration;
    BL_TRY(bl_task_for_each(&self->task, "", self->lane_count, fill_lane, self, error));
    for (size_t i = 0; i < self->lane_count; i++) {
        BL_TRY(note_overflow(self, &self->lanes[i], error));
    }
    adapt_span(self);
    return BL_OK;
}

static inline const bl_event *head(const bl_merge *self, size_t number)
{
    const bl_lane *lane = &self->lanes[number];
    return &lane->events[lane->rows[self->next[number]]];
}

/* The lane with the earliest event, ties going to the lower file. BL_NEVER if all are spent. */
static inline size_t earliest_lane(const bl_merge *self, bl_time *time)
{
    size_t chosen = 0;
    bl_time least = self->lanes[0].times[self->next[0]];
    for (size_t i = 1; i < self->lane_count; i++) {
        const bl_time other = self->lanes[i].times[self->next[i]];
        size_t earlier = other < least;
        if (other == least && other != BL_NEVER) {
            earlier = head(self, i)->file < head(self, chosen)->file;
        }
        /* No branch, as it would be missed half of the time. */
        chosen += earlier * (i - chosen);
        least = other < least ? other : least;
    }
    *time = least;
    return chosen;
}

static inline bool overflow_is_first(const bl_merge *self, size_t lane, bl_time time)
{
    const bl_scheduled *first = bl_event_list_first(&self->overflow);
    return first != NULL &&
           (first->key != time ? first->key < time : first->order >> 32 < head(self, lane)->file);
}

static bl_status take_overflow(bl_merge *self, bl_event *event, bl_error *error)
{
    bl_scheduled entry = *bl_event_list_first(&self->overflow);
    bl_stream *stream = entry.payload.pointer;
    size_t count = 0;
    BL_TRY(bl_stream_read(stream, self->last, self->bare, event, 1, &count, error));
    entry.key = stream->walk.time;
    if (entry.key <= self->last) {
        bl_event_list_replace_first(&self->overflow, entry);
    } else {
        bl_event_list_pop(&self->overflow);
    }
    return BL_OK;
}

static inline void pass_event(bl_merge *self, size_t number)
{
    const bl_lane *lane = &self->lanes[number];
    const size_t ahead = ++self->next[number] + PREFETCH_ROWS;
    if (ahead < lane->count) {
        __builtin_prefetch(&lane->events[lane->rows[ahead]].time);
        __builtin_prefetch(&lane->events[lane->rows[ahead]].op);
    }
}

bl_status bl_merge_read(bl_merge *self, bl_event *events, size_t capacity, size_t *count,
                        bl_error *error)
{
    size_t filled = 0;
    while (filled < capacity) {
        bl_time time = 0;
        const size_t lane = earliest_lane(self, &time);
        if (overflow_is_first(self, lane, time)) {
            BL_TRY(take_overflow(self, &events[filled++], error));
        } else if (time != BL_NEVER) {
            events[filled++] = *head(self, lane);
            pass_event(self, lane);
        } else if (self->last < self->duration) {
            BL_TRY(fill_slice(self, error));
        } else {
            break;
        }
    }
    *count = filled;
    return BL_OK;
}

void bl_merge_release(bl_merge *self)
{
    for (size_t i = 0; i < self->lane_count; i++) {
        bl_lane_release(&self->lanes[i]);
    }
    bl_event_list_release(&self->overflow);
}
