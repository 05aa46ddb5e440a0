/*
 * The output of darshan-dxt-parser. Comments name the file and the host for the rows after them:
 * module, rank, write or read, segment, offset, length, start and end. Older MPI-IO rows have no
 * offset. Times count from the start of the job.
 */
#include "trace/formats/reader.h"

typedef struct {
    const char *module;
    bl_time job_start;
    bl_buffer file;
    bl_buffer host;
    bool is_partial;
} job;

static bool is_mark(bl_slice line)
{
    return bl_slice_starts(line, "# darshan log version") ||
           bl_slice_starts(line, "# DXT, file_id:");
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_mark);
}

/* MPI-IO calls come out again as POSIX calls, so reading both would count everything twice. */
static bl_status begin(bl_reading *reading, bl_error *error)
{
    job *self = reading->state;
    size_t named = 0;
    BL_TRY(bl_reading_choose_rows(reading, "posix mpiio", &named, error));
    const bool only_mpi =
        bl_slice_has(reading->sample, "X_MPIIO ") && !bl_slice_has(reading->sample, "X_POSIX ");
    self->module = named == 2 || (named == 0 && only_mpi) ? "X_MPIIO" : "X_POSIX";
    bl_error_append(&reading->notes, "; the %s rows, by their start in seconds", self->module);
    return BL_OK;
}

static bl_status remember(bl_buffer *kept, bl_slice text, bl_error *error)
{
    kept->length = 0;
    return bl_buffer_add(kept, text, error);
}

static bl_status read_comment(job *self, bl_slice line, bl_error *error)
{
    int64_t seconds = 0;
    if (bl_slice_skip(&line, "# start_time: ") && bl_count_parse(line, &seconds) &&
        seconds < BL_TIME_MAX / BL_SECOND) {
        self->job_start = seconds * BL_SECOND;
    }
    self->is_partial = self->is_partial || bl_slice_has(line, "contains incomplete data");
    if (bl_slice_starts(line, "# DXT, file_id:") && bl_slice_pass(&line, "file_name: ")) {
        return remember(&self->file, line, error);
    }
    if (bl_slice_starts(line, "# DXT, rank:") && bl_slice_pass(&line, "hostname: ")) {
        return remember(&self->host, line, error);
    }
    return BL_OK;
}

static bool parse_bytes(bl_slice text, int64_t *bytes)
{
    return bl_slice_is(text, "-1") || bl_count_parse(text, bytes);
}

/* `rest` starts after the module. */
static bool parse_segment(bl_slice rest, bl_row *row, bl_slice *start)
{
    bl_slice_word(&rest);
    bl_row_set_op(row, bl_slice_word(&rest));
    bl_slice_word(&rest);
    const bl_slice first = bl_slice_word(&rest);
    const bl_slice second = bl_slice_word(&rest);
    const bool has_offset = parse_bytes(second, &row->size);
    *start = has_offset ? bl_slice_word(&rest) : second;
    return parse_bytes(first, has_offset ? &row->offset : &row->size) && row->op != BL_OP_OTHER &&
           bl_slice_word(&rest).length > 0;
}

static bl_status read_segment(const job *self, bl_slice line, bl_slice rest, bl_batch *batch,
                              bl_error *error)
{
    bl_row *row = bl_batch_add(batch);
    bl_slice start;
    if (!parse_segment(rest, row, &start)) {
        return bl_fail_line(line, "a row of DXT", error);
    }
    if (self->file.length == 0) {
        return BL_FAIL(error, BL_BAD_INPUT, "no comment before this row names its file");
    }
    BL_TRY(bl_clock_read(&bl_clock_of_seconds, start, &row->stamp, error));
    if (__builtin_add_overflow(row->stamp.time, self->job_start, &row->stamp.time)) {
        return BL_FAIL(error, BL_BAD_INPUT, "the time is out of range");
    }
    if (self->host.length > 0) {
        BL_TRY(bl_arena_copy(&batch->arena, bl_buffer_text(&self->host), &row->site, error));
    }
    return bl_arena_copy(&batch->arena, bl_buffer_text(&self->file), &row->file, error);
}

static bl_status read_line(void *state, bl_slice line, bl_batch *batch, bl_error *error)
{
    job *self = state;
    if (line.text[0] == '#') {
        return read_comment(self, line, error);
    }
    bl_slice rest = line;
    const bl_slice module = bl_slice_word(&rest);
    if (bl_slice_is(module, self->module)) {
        return read_segment(self, line, rest, batch, error);
    }
    if (bl_slice_starts(module, "X_")) {
        return bl_batch_leave_out(batch, "rows of the other module");
    }
    return bl_fail_line(line, "a row of darshan-dxt-parser's (darshan-parser's have no events)",
                        error);
}

static bl_status end(bl_reading *reading, bl_error *error)
{
    (void)error;
    if (((const job *)reading->state)->is_partial) {
        bl_error_append(&reading->notes, "; Darshan says that its record is incomplete");
    }
    return BL_OK;
}

static void release(void *state)
{
    job *self = state;
    bl_buffer_release(&self->file);
    bl_buffer_release(&self->host);
}

const bl_format bl_dxt_format = {
    .name = "dxt",
    .summary = "Darshan's extended traces, from darshan-dxt-parser",
    .state_size = sizeof(job),
    .serial = true,
    .recognise = recognise,
    .begin = begin,
    .release = release,
    .read_line = read_line,
    .end = end,
};
