/*
 * The default output of blkparse(1): device, CPU, sequence, seconds, process, action, RWBS, and
 * then "sector + count". A request has a row for each step on its way, and Q is its arrival.
 */
#include "trace/formats/reader.h"

enum { SECTOR = 512 };

typedef struct {
    char action;
} choice;

typedef struct {
    bl_slice device;
    bl_slice time;
    bl_slice action;
    bl_slice kinds; /* RWBS */
    bl_slice rest;
} step;

static bool is_count(bl_slice text)
{
    int64_t count = 0;
    return bl_count_parse(text, &count);
}

static bool parse_step(bl_slice line, step *found)
{
    bl_slice minor = found->device = bl_slice_word(&line);
    const bool is_placed = is_count(bl_slice_until(&minor, ',')) && is_count(minor) &&
                           is_count(bl_slice_word(&line)) && is_count(bl_slice_word(&line));
    found->time = bl_slice_word(&line);
    const bool has_process = is_count(bl_slice_word(&line));
    found->action = bl_slice_word(&line);
    found->kinds = bl_slice_word(&line);
    found->rest = line;
    return is_placed && has_process && found->action.length <= 2 &&
           bl_is_letter(bl_slice_at(found->action, 0)) && found->kinds.length > 0;
}

static bool is_step(bl_slice line)
{
    step found;
    return parse_step(line, &found);
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_step);
}

/* A trace may have been recorded with only some actions. The earliest of those stands for Q. */
static char earliest_action(bl_slice sample)
{
    static const char actions[] = "QIDC";
    size_t best = strlen(actions);
    while (sample.length > 0 && best > 0) {
        step found;
        if (parse_step(bl_slice_line(&sample), &found) && found.action.length == 1) {
            const size_t place =
                bl_slice_find(bl_slice_of(actions), (char[]){*found.action.text, 0});
            best = place < best ? place : best;
        }
    }
    return actions[best % strlen(actions)];
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    choice *self = reading->state;
    size_t named = 0;
    BL_TRY(bl_reading_choose_rows(reading, "q g i d c", &named, error));
    self->action = (char)(named > 0 ? "QGIDC"[named - 1] : earliest_action(reading->sample));
    reading->is_block_trace = true;
    bl_error_append(&reading->notes, "; the %c rows, in seconds", self->action);
    return BL_OK;
}

static bool is_statistic(bl_slice line)
{
    const bl_slice first = bl_slice_word(&line);
    return bl_slice_starts(first, "CPU") ||
           bl_slice_among(first, "reads read writes write io pc total throughput events skips: "
                                 "input allocation dispatch completion") ||
           bl_slice_chop(&line, "):") || (bl_slice_starts(line, " (") && bl_slice_chop(&line, ")"));
}

static void set_op(bl_row *row, bl_slice kinds)
{
    if (bl_slice_has(kinds, "D")) {
        row->op_name = bl_slice_of("discard");
    } else if (bl_slice_has(kinds, "W")) {
        row->op = BL_OP_WRITE;
    } else if (bl_slice_has(kinds, "R")) {
        row->op = BL_OP_READ;
    }
}

static bl_status read_request(step *found, bl_batch *batch, bl_error *error)
{
    const bl_slice sector = bl_slice_word(&found->rest);
    const bl_slice sign = bl_slice_word(&found->rest);
    if (!bl_slice_is(sign, "+") && (bl_slice_starts(sector, "[") || bl_slice_starts(sector, "(") ||
                                    bl_slice_starts(sign, "[") || bl_slice_starts(sign, "("))) {
        return bl_batch_leave_out(batch, "flushes and commands without sectors");
    }
    bl_row *row = bl_batch_add(batch);
    if (!bl_slice_is(sign, "+") || !bl_bytes_parse(sector, BL_MARK_EITHER, SECTOR, &row->offset) ||
        !bl_bytes_parse(bl_slice_word(&found->rest), BL_MARK_EITHER, SECTOR, &row->size)) {
        return BL_FAIL(error, BL_BAD_INPUT, "a request needs 'sector + count'");
    }
    row->file = found->device;
    set_op(row, found->kinds);
    return bl_clock_read(&bl_clock_of_seconds, found->time, &row->stamp, error);
}

static bl_status read_line(void *state, bl_slice line, bl_batch *batch, bl_error *error)
{
    const choice *self = state;
    step found;
    if (!parse_step(line, &found)) {
        return is_statistic(line) ? bl_batch_leave_out(batch, "lines of statistics")
                                  : bl_fail_line(line, "a row of blkparse's", error);
    }
    if (found.action.length != 1 || found.action.text[0] != self->action) {
        return bl_batch_leave_out(batch, "rows of other actions");
    }
    return read_request(&found, batch, error);
}

const bl_format bl_blkparse_format = {
    .name = "blkparse",
    .summary = "the text that blkparse makes of a Linux block trace",
    .state_size = sizeof(choice),
    .recognise = recognise,
    .begin = begin,
    .read_line = read_line,
};
