/*
 * fio's I/O logs ("Trace file format v2" and "v3" in its HOWTO): FILE ACTION [OFFSET LENGTH]. In
 * version 3 the microseconds since the start come first; in version 2 only waits pass time.
 */
#include "trace/formats/reader.h"

/* fio discards shorter waits. */
enum { SHORTEST_WAIT = 100, MICROSECOND = 1000 };

typedef struct {
    bool is_timed;
    bl_time now;
} iolog;

static bool is_header(bl_slice line)
{
    return bl_slice_skip(&line, "fio version ") && bl_slice_chop(&line, " iolog");
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_header);
}

static bool adds_device(bl_slice line)
{
    return bl_slice_chop(&line, " add") &&
           (bl_slice_starts(line, "/dev/") || bl_slice_has(line, " /dev/")) &&
           !bl_slice_has(line, "/dev/shm/");
}

static bool is_timed_header(bl_slice line)
{
    return bl_slice_is(line, "fio version 3 iolog");
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    iolog *self = reading->state;
    self->is_timed = bl_sample_has(reading->sample, is_timed_header);
    if (!self->is_timed && !bl_slice_has(reading->sample, "fio version 2 iolog")) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "a fio log starts with 'fio version 2 iolog' or 'fio version 3 iolog'");
    }
    reading->is_block_trace = bl_sample_has(reading->sample, adds_device);
    bl_error_append(&reading->notes, " version %s",
                    self->is_timed ? "3; times in microseconds" : "2; times from its waits");
    return BL_OK;
}

static bl_status pass_time(iolog *self, bl_time from, int64_t microseconds, bl_error *error)
{
    if (microseconds > (INT64_MAX - from) / MICROSECOND) {
        return BL_FAIL(error, BL_BAD_INPUT, "the time is out of range");
    }
    self->now = from + microseconds * MICROSECOND;
    return BL_OK;
}

static bl_status read_line(void *state, bl_slice line, bl_batch *batch, bl_error *error)
{
    iolog *self = state;
    bl_slice rest = line;
    int64_t time = 0;
    const bool has_time = !self->is_timed || bl_count_parse(bl_slice_word(&rest), &time);
    const bl_slice file = bl_slice_word(&rest);
    const bl_slice action = bl_slice_word(&rest);
    if (is_header(line) || (has_time && bl_slice_among(action, "add open close"))) {
        return BL_OK;
    }
    int64_t offset = 0;
    int64_t length = 0;
    const bool is_wait = !self->is_timed && bl_slice_is(action, "wait");
    if (!has_time || !bl_count_parse(bl_slice_word(&rest), &offset) ||
        !(is_wait || (bl_slice_among(action, "read write trim sync datasync sync_file_range") &&
                      bl_count_parse(bl_slice_word(&rest), &length)))) {
        return bl_fail_line(line, "an action of a fio log", error);
    }
    if (is_wait) {
        return pass_time(self, self->now, offset < SHORTEST_WAIT ? 0 : offset, error);
    }
    if (self->is_timed) {
        BL_TRY(pass_time(self, 0, time, error));
    }
    bl_row *row = bl_batch_add(batch);
    row->stamp = (bl_stamp){.time = self->now};
    row->file = file;
    row->offset = offset;
    row->size = length;
    bl_row_set_op(row, action);
    return BL_OK;
}

static bl_status end(bl_reading *reading, bl_error *error)
{
    (void)error;
    const iolog *self = reading->state;
    if (!self->is_timed && self->now == 0) {
        bl_error_append(&reading->notes, ", and it has none, so all events are at time 0");
    }
    return BL_OK;
}

const bl_format bl_fio_format = {
    .name = "fio",
    .summary = "fio's I/O logs of version 2 and 3",
    .state_size = sizeof(iolog),
    .serial = true,
    .recognise = recognise,
    .begin = begin,
    .read_line = read_line,
    .end = end,
};
