/*
 * One pass gives every size of cache: an access hits if fewer other files than the cache holds were
 * used since the file's last access. A Fenwick tree over the places of last accesses counts them.
 */
#include "fidelity/survey.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { BATCH = 1024 };

/* Places count from 1. */
typedef struct {
    size_t *place_of; /* by file; 0 until it is used */
    uint32_t *file_at;
    uint32_t *tree;
    size_t places;
    size_t used;
    size_t files; /* seen so far */
} recency;

static void mark(recency *self, size_t place, uint32_t change)
{
    for (; place <= self->places; place += place & -place) {
        self->tree[place] += change;
    }
}

static size_t marks_up_to(const recency *self, size_t place)
{
    size_t marks = 0;
    for (; place > 0; place &= place - 1) {
        marks += self->tree[place];
    }
    return marks;
}

static void put_last(recency *self, uint32_t file)
{
    self->place_of[file] = ++self->used;
    self->file_at[self->used] = file;
    mark(self, self->used, 1);
}

static void close_ranks(recency *self)
{
    memset(self->tree, 0, (self->places + 1) * sizeof *self->tree);
    self->used = 0;
    for (size_t place = 1; place <= self->places; place++) {
        if (self->place_of[self->file_at[place]] == place) {
            put_last(self, self->file_at[place]);
        }
    }
}

/* How many other files were used since this one; SIZE_MAX the first time. */
static size_t touch(recency *self, uint32_t file)
{
    if (self->used == self->places) {
        close_ranks(self);
    }
    const size_t place = self->place_of[file];
    size_t distance = SIZE_MAX;
    if (place > 0) {
        distance = self->files - marks_up_to(self, place);
        mark(self, place, UINT32_MAX);
    } else {
        self->files++;
    }
    put_last(self, file);
    return distance;
}

static void count_event(recency *recent, const bl_event *event, bl_time duration,
                        const bl_survey *survey)
{
    const size_t bin = (size_t)((double)event->time / (double)duration * (double)survey->bins);
    survey->rates[bin < survey->bins ? bin : survey->bins - 1]++;
    const size_t distance = touch(recent, event->file);
    if (distance < survey->sizes) {
        survey->hit_ratios[distance]++;
    }
}

static void normalise(const bl_survey *survey, bl_time duration)
{
    double events = 0;
    for (size_t bin = 0; bin < survey->bins; bin++) {
        events += survey->rates[bin];
        survey->rates[bin] *= (double)survey->bins / bl_time_seconds(duration);
    }
    double hits = 0;
    for (size_t size = 0; events > 0 && size < survey->sizes; size++) {
        hits += survey->hit_ratios[size];
        survey->hit_ratios[size] = hits / events;
    }
}

static bl_status drain(bl_source *source, recency *recent, const bl_task *task,
                       const bl_survey *survey, bl_error *error)
{
    bl_event events[BATCH];
    for (;;) {
        size_t count = 0;
        BL_TRY(source->read(source, events, BATCH, &count, error));
        if (count == 0) {
            normalise(survey, source->duration);
            return BL_OK;
        }
        for (size_t i = 0; i < count; i++) {
            count_event(recent, &events[i], source->duration, survey);
        }
        BL_TRY(bl_task_step(task, "surveying", (double)events[0].time / (double)source->duration,
                            error));
    }
}

bl_status bl_survey_source(bl_source *source, const bl_task *task, const bl_survey *survey,
                           bl_error *error)
{
    const size_t files = bl_names_count(source->vocabulary->files);
    recency recent = {.places = 2 * files + BATCH};
    recent.place_of = bl_allocate(files, sizeof *recent.place_of);
    recent.file_at = bl_allocate(recent.places + 1, sizeof *recent.file_at);
    recent.tree = bl_allocate(recent.places + 1, sizeof *recent.tree);
    memset(survey->rates, 0, survey->bins * sizeof *survey->rates);
    memset(survey->hit_ratios, 0, survey->sizes * sizeof *survey->hit_ratios);
    bl_status status = BL_OK;
    if (recent.place_of == NULL || recent.file_at == NULL || recent.tree == NULL) {
        status = BL_FAIL_MEMORY(error);
    } else {
        status = drain(source, &recent, task, survey, error);
    }
    free(recent.place_of);
    free(recent.file_at);
    free(recent.tree);
    return status;
}
