#include "workload/layout.h"

#include <stdlib.h>

#include "base/memory.h"
#include "workload/order_test.h"
#include "workload/smooth.h"

/* At most 48 + 30 + 48 + 30 numbers for the laws of a file, at three to a bin. */
enum { GAP_BINS = 14, DIVIDED_GAP_BINS = 8, SIZE_BINS = 10, RUN_BINS = 5 };

/* How much longer than the window a round may be made, to keep two bursts apart. */
#define STRETCH_MAX 0.02

/* With fewer events or bursts the test of order has too little power to be trusted. */
enum { TESTED_EVENTS_MIN = 256, TESTED_BURSTS_MIN = 32 };
#define ORDER_SCORE_MAX 3.5

/* Goes once round the file's circle, giving each gap and the level that it belongs to. */
typedef struct {
    const bl_file *file;
    const bl_profile *profile;
    bl_time cut;
    bl_time closing;
    size_t next;
    bl_time burst_start; /* in even time */
} gap_reader;

/*
 * A window that runs from the first event to the last leaves no gap to close the circle with, and
 * would join the last burst to the first. Where it costs the rate little, they get an ordinary gap.
 */
static bl_time closing_gap(const bl_sample *sample, bl_time cut)
{
    const bl_file *file = &sample->file;
    const bl_time closing = bl_closing_gap(file);
    bl_time ordinary = sample->clustering.min_inter;
    if (ordinary == BL_NO_GAP && file->count > 1) {
        ordinary = (file->window - closing) / (bl_time)(file->count - 1);
    }
    const bool affordable = (double)(ordinary - closing) <= STRETCH_MAX * (double)file->window;
    return cut == sample->clustering.max_intra && ordinary > closing && affordable ? ordinary
                                                                                   : closing;
}

static gap_reader start_reading(const bl_sample *sample, bl_time cut, const bl_profile *profile)
{
    const bl_file *file = &sample->file;
    return (gap_reader){file, profile,
                        cut,  closing_gap(sample, cut),
                        1,    profile != NULL ? bl_profile_even_time(profile, file->times[0]) : 0};
}

static bl_time start_to_start(gap_reader *self, bool closes)
{
    const bl_time last = self->burst_start;
    const bl_time time = self->file->times[closes ? 0 : self->next - 1];
    self->burst_start =
        bl_profile_even_time(self->profile, time) + (closes ? self->file->window : 0);
    return self->burst_start > last ? self->burst_start - last : 0;
}

/* There are as many gaps as events. The closing one comes last, and always ends a burst. */
static inline bl_part read_gap(gap_reader *self, bl_time *gap)
{
    const size_t at = self->next++;
    const bool closes = at == self->file->count;
    *gap = closes ? self->closing : self->file->times[at] - self->file->times[at - 1];
    if (!closes && *gap <= self->cut) {
        return BL_PART_INTRA;
    }
    if (self->profile != NULL) {
        *gap = start_to_start(self, closes);
    }
    return BL_PART_INTER;
}

static inline bl_time pause_above(const bl_layout *layout, bl_part level)
{
    return level == BL_PART_INTRA ? layout->intra_pause : layout->inter_pause;
}

/* The runs of one level. On a circle, what follows the last pause belongs to the first run. */
typedef struct {
    int64_t first;
    int64_t present;
} run_counter;

static inline void end_run(run_counter *runs, bl_tabulator *lengths)
{
    if (runs->first == 0) {
        runs->first = runs->present;
    } else {
        bl_tabulator_add(lengths, runs->present);
    }
    runs->present = 0;
}

static void count_values(gap_reader reader, const bl_layout *layout, bl_tabulator *values)
{
    run_counter runs[BL_PARTS] = {0};
    for (size_t i = 0, burst_start = 0; i < reader.file->count; i++) {
        bl_time gap = 0;
        const bl_part level = read_gap(&reader, &gap);
        const bool is_pause = gap > pause_above(layout, level);
        bl_tabulator_add(&values[level + is_pause], gap);
        runs[level].present++;
        if (is_pause) {
            end_run(&runs[level], &values[level + BL_RUNS]);
        }
        if (level == BL_PART_INTER) {
            bl_tabulator_add(&values[BL_PART_SIZES], (int64_t)(i + 1 - burst_start));
            burst_start = i + 1;
        }
    }
    for (size_t level = 0; level < BL_PARTS; level++) {
        if (runs[level].first > 0) {
            bl_tabulator_add(&values[level + BL_RUNS], runs[level].first + runs[level].present);
        }
    }
}

static bl_table_shape shape_of(size_t part, const bl_layout *layout, const bl_model *model)
{
    if (bl_part_is_whole(part)) {
        return (bl_table_shape){.bins = part == BL_PART_SIZES ? SIZE_BINS : RUN_BINS, .unit = 1};
    }
    const bool within = part < BL_PART_INTER;
    const bool divided = (within ? layout->intra_pause : layout->inter_pause) != BL_NO_PAUSES;
    return (bl_table_shape){.bins = divided ? DIVIDED_GAP_BINS : GAP_BINS,
                            .unit = (double)BL_SECOND,
                            .smooth = true,
                            .least = model->tick + (within || layout->cut < 0 ? 0 : layout->cut),
                            .most = within ? layout->cut : BL_TIME_MAX};
}

/* Where every gap of a level is a pause, they are its ordinary gaps. */
static void drop_empty_runs(bl_law **level)
{
    if (level[0] == NULL) {
        level[0] = level[BL_PAUSES];
        bl_law_free(level[BL_RUNS]);
        level[BL_PAUSES] = level[BL_RUNS] = NULL;
    }
}

bl_status bl_layout_tabulate(const bl_sample *sample, bl_layout layout, bl_model *model,
                             bl_error *error)
{
    bl_tabulator values[BL_PARTS];
    for (size_t part = 0; part < BL_PARTS; part++) {
        bl_tabulator_clear(&values[part]);
    }
    count_values(start_reading(sample, layout.cut, model->profile), &layout, values);
    for (size_t part = 0; part < BL_PARTS; part++) {
        const bl_table_shape shape = shape_of(part, &layout, model);
        BL_TRY(bl_law_tabulate(&values[part], &shape,
                               bl_part_is_whole(part) ? BL_WHY_WHOLE : BL_WHY_FEW,
                               &model->laws[part], error));
    }
    drop_empty_runs(&model->laws[BL_PART_INTRA]);
    drop_empty_runs(&model->laws[BL_PART_INTER]);
    return BL_OK;
}

static size_t gather(gap_reader reader, const bl_layout *layout, const bl_model *model, size_t part,
                     bl_time *gaps)
{
    size_t count = 0;
    for (size_t i = 0; i < reader.file->count; i++) {
        const bl_part level = read_gap(&reader, &gaps[count]);
        const bool is_pause =
            model->laws[level + BL_PAUSES] != NULL && gaps[count] > pause_above(layout, level);
        count += level + is_pause == part;
    }
    return count;
}

bl_status bl_layout_smooth(const bl_sample *sample, bl_layout layout, bl_model *model,
                           bl_error *error)
{
    bl_time *gaps = bl_allocate_raw(sample->file.count, sizeof *gaps);
    bl_status status = gaps != NULL ? BL_OK : BL_FAIL_MEMORY(error);
    for (size_t part = 0; status == BL_OK && part < BL_PARTS; part++) {
        bl_law **law = &model->laws[part];
        if (*law != NULL && !bl_part_is_whole(part) && (*law)->count >= BL_SMOOTH_VALUES_MIN) {
            const gap_reader reader = start_reading(sample, layout.cut, model->profile);
            status = bl_smooth(gaps, gather(reader, &layout, model, part, gaps), law, error);
        }
    }
    free(gaps);
    return status;
}

bool bl_layout_is_memoryless(const bl_sample *sample, bl_time cut, const bl_profile *profile)
{
    if (sample->file.count < TESTED_EVENTS_MIN) {
        return false;
    }
    bl_order_test within = {0};
    bl_order_test between = {0};
    gap_reader reader = start_reading(sample, cut, profile);
    for (size_t i = 0; i < sample->file.count; i++) {
        bl_time gap = 0;
        const bl_part level = read_gap(&reader, &gap);
        bl_order_test_add(level == BL_PART_INTRA ? &within : &between, gap);
    }
    return between.count >= TESTED_BURSTS_MIN && bl_order_test_score(&within) <= ORDER_SCORE_MAX &&
           bl_order_test_score(&between) <= ORDER_SCORE_MAX;
}
