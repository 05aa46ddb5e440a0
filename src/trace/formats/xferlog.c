/*
 * FTP servers' transfer logs, as xferlog(5) defines them: the time in five words, seconds taken,
 * host, bytes, file, type (a or b), special action, direction (o, i or d), access mode, and more.
 */
#include "trace/formats/reader.h"

enum { WORDS_IN_TIME = 5 };

typedef struct {
    bl_slice time;
    bl_slice host;
    int64_t bytes;
    bl_slice file;
    char direction;
} transfer;

static bool take_flags(bl_slice rest, char *direction)
{
    const bool has_type =
        bl_slice_among(bl_slice_word(&rest), "a b") && bl_slice_word(&rest).length <= 3;
    const bl_slice way = bl_slice_word(&rest);
    *direction = bl_lower(bl_slice_at(way, 0));
    return has_type && bl_slice_among(way, "o i d") &&
           bl_slice_among(bl_slice_word(&rest), "a g r");
}

/* Some servers leave spaces in the file's name, so it runs up to the flags. */
static bool parse_transfer(bl_slice line, transfer *found)
{
    const char *start = line.text;
    for (size_t i = 0; i < WORDS_IN_TIME; i++) {
        bl_slice_word(&line);
    }
    found->time = bl_slice_between(start, line.text);
    int64_t seconds = 0;
    const bool has_duration = bl_count_parse(bl_slice_word(&line), &seconds);
    found->host = bl_slice_word(&line);
    if (!has_duration || !bl_count_parse(bl_slice_word(&line), &found->bytes)) {
        return false;
    }
    for (start = bl_slice_word(&line).text; line.length > 0; bl_slice_word(&line)) {
        if (take_flags(line, &found->direction)) {
            found->file = bl_slice_between(start, line.text);
            return true;
        }
    }
    return false;
}

static bool is_transfer(bl_slice line)
{
    transfer found;
    bl_stamp stamp;
    return parse_transfer(line, &found) && bl_calendar_parse(&(bl_calendar){0}, found.time, &stamp);
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_transfer);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    (void)error;
    *(bl_clock *)reading->state =
        (bl_clock){.style = BL_CLOCK_DATES, .calendar = reading->options->calendar};
    bl_error_append(&reading->notes, "; times as logged, at the end of each transfer");
    return BL_OK;
}

static bl_status read_line(void *state, bl_slice line, bl_batch *batch, bl_error *error)
{
    transfer found;
    if (!parse_transfer(line, &found)) {
        return bl_fail_line(line, "an entry of a transfer log", error);
    }
    bl_row *row = bl_batch_add(batch);
    row->file = found.file;
    row->site = found.host;
    row->size = found.bytes;
    if (found.direction == 'd') {
        row->op_name = bl_slice_of("delete");
    } else {
        row->op = found.direction == 'o' ? BL_OP_READ : BL_OP_WRITE;
    }
    return bl_clock_read(state, found.time, &row->stamp, error);
}

const bl_format bl_xferlog_format = {
    .name = "xferlog",
    .summary = "FTP servers' transfer logs",
    .state_size = sizeof(bl_clock),
    .recognise = recognise,
    .begin = begin,
    .read_line = read_line,
};
