#include "trace/ingest.h"

#include <inttypes.h>
#include <math.h>

#include "trace/formats/grid.h"
#include "trace/parse/scan.h"
#include "trace/pipeline.h"

enum { RECORDS_PULLED_AT_ONCE = 4096, EVENTS_TO_JUDGE_BY = 1 << 16, CACHE_LINE = 64 };

/* Its place in the input is known only once all earlier pieces are done, so faults wait here. */
typedef struct {
    _Alignas(CACHE_LINE) bl_buffer block;
    bl_batch batch;
    double progress;
    uint64_t lines;
    uint64_t faults;
    uint32_t fault_place;
    bl_error fault;
} piece;

typedef struct {
    bl_ingest *ingest;
    bl_task silent; /* for any thread to use, so without progress */
    size_t events;
    bool pulled_all;
    bool overlong;
    piece pieces[BL_LANES_MAX];
} run;

/* Takes back the rows of a bad record, and returns whether reading goes on. */
static bool note_fault(const bl_ingest *ingest, piece *held, size_t rows, const bl_error *fault)
{
    held->batch.count = rows;
    if (held->faults++ == 0) {
        held->fault_place = held->batch.place;
        held->fault = *fault;
    }
    return ingest->reading.options->skip_bad;
}

/* Nothing can be read after a bad record of a binary input. */
static bl_status pull_records(run *self, piece *held, bl_error *error)
{
    const bl_ingest *ingest = self->ingest;
    bl_batch *batch = &held->batch;
    for (; !self->pulled_all && batch->place < RECORDS_PULLED_AT_ONCE; batch->place++) {
        BL_TRY(bl_batch_reserve(batch, error));
        const size_t rows = batch->count;
        const bl_status status =
            ingest->format->pull(ingest->reading.state, batch, &self->pulled_all, error);
        if (status == BL_BAD_INPUT) {
            note_fault(ingest, held, rows, error);
            self->pulled_all = true;
        } else if (status != BL_OK) {
            return status;
        }
    }
    held->lines = batch->place;
    return BL_OK;
}

static bl_status fetch_piece(void *context, unsigned lane, bool *ended, bl_error *error)
{
    run *self = context;
    bl_ingest *ingest = self->ingest;
    piece *held = &self->pieces[lane];
    bl_batch_clear(&held->batch);
    held->faults = 0;
    if (ingest->format->pull != NULL) {
        *ended = self->pulled_all;
        held->progress = bl_input_progress(ingest->reading.input);
        return pull_records(self, held, error);
    }
    const bl_status status = bl_lines_take(&ingest->lines, ingest->format->cut,
                                           ingest->reading.state, &held->block, error);
    held->progress = bl_input_progress(ingest->reading.input);
    self->overlong = status == BL_TOO_LARGE;
    held->batch.unterminated = ingest->lines.unterminated;
    *ended = held->block.length == 0;
    return status;
}

static bl_status read_record(const bl_ingest *ingest, bl_slice *text, bl_batch *batch,
                             bl_error *error)
{
    if (batch->capacity - batch->count < BL_ROWS_PER_RECORD) {
        BL_TRY(bl_batch_reserve(batch, error));
    }
    if (ingest->format->read_record != NULL) {
        return ingest->format->read_record(ingest->reading.state, text, batch, error);
    }
    bl_slice line = bl_slice_line(text);
    bl_slice_skip(&line, "\ufeff");
    return line.length > 0 ? ingest->format->read_line(ingest->reading.state, line, batch, error)
                           : BL_OK;
}

static bl_status read_piece(void *context, unsigned lane, bl_error *error)
{
    run *self = context;
    piece *held = &self->pieces[lane];
    if (self->ingest->format->pull != NULL) {
        return BL_OK;
    }
    bl_slice text = bl_buffer_text(&held->block);
    held->lines = bl_count_lines(text);
    while (text.length > 0) {
        const char *record = text.text;
        const size_t rows = held->batch.count;
        held->batch.place = (uint32_t)(record - held->block.bytes);
        const bl_status status = read_record(self->ingest, &text, &held->batch, error);
        if (status == BL_OK) {
            continue;
        }
        if (status != BL_BAD_INPUT) {
            return status;
        }
        /* Asked only of what cannot be read, since a file's name may well start with #. */
        if (bl_line_is_comment(bl_slice_between(record, text.text))) {
            held->batch.count = rows;
            bl_batch_leave_out(&held->batch, "comments");
        } else if (!note_fault(self->ingest, held, rows, error)) {
            break;
        }
    }
    if (self->ingest->collector.extent == 0) {
        bl_batch_find_twins(&held->batch);
    }
    return BL_OK;
}

static void locate(const bl_ingest *ingest, const piece *held, uint32_t place, bl_error *error)
{
    const bool binary = ingest->format->pull != NULL;
    const uint64_t before = binary ? place : bl_count_lines((bl_slice){held->block.bytes, place});
    bl_error_prefix(error, "%s %" PRIu64, binary ? "record" : "line",
                    ingest->lines_done + before + 1);
}

static bl_status account_for_faults(bl_ingest *ingest, const piece *held, bl_error *error)
{
    if (held->faults > 0 && ingest->skipped == 0) {
        ingest->first_skipped = held->fault;
        locate(ingest, held, held->fault_place, &ingest->first_skipped);
    }
    ingest->skipped += held->faults;
    if (ingest->skipped > 0 && !ingest->reading.options->skip_bad) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s; the option skip_bad loads the other rows",
                       ingest->first_skipped.message);
    }
    return BL_OK;
}

/* The rest of a file is likely to be as dense as its start. */
static bl_status expect_the_rest(run *self, const piece *held, bl_error *error)
{
    self->events += held->batch.count;
    if (self->events < EVENTS_TO_JUDGE_BY) {
        return BL_OK;
    }
    const double rest = held->progress > 0 ? fmax(1 / held->progress - 1, 0) : 0;
    const double likely = fmin((double)self->events * rest, BL_EVENTS_MAX);
    return bl_builder_expect(self->ingest->collector.builder, (size_t)likely, &self->silent, error);
}

static bl_status commit_piece(void *context, unsigned lane, double *done, bl_error *error)
{
    run *self = context;
    bl_ingest *ingest = self->ingest;
    const piece *held = &self->pieces[lane];
    BL_TRY(account_for_faults(ingest, held, error));
    uint32_t place = 0;
    const bl_status status = bl_collector_add(&ingest->collector, &held->batch, &place, error);
    if (status == BL_BAD_INPUT) {
        locate(ingest, held, place, error);
    }
    const bl_omissions *left_out = &held->batch.left_out;
    for (size_t i = 0; i < BL_REASONS_MAX && left_out->reasons[i] != NULL; i++) {
        bl_omissions_add(&ingest->reading.left_out, left_out->reasons[i], left_out->counts[i]);
    }
    ingest->lines_done += held->lines;
    *done = held->progress;
    return status == BL_OK ? expect_the_rest(self, held, error) : status;
}

bl_status bl_ingest_run(bl_ingest *ingest, const bl_task *task, bl_error *error)
{
    run self = {.ingest = ingest, .silent = {.threads = task->threads}};
    const bool serial = ingest->format->serial || ingest->lines.ended;
    const bl_pipeline pipeline = {"loading", &self, serial, fetch_piece, read_piece, commit_piece};
    const bl_status status = bl_pipeline_run(&pipeline, task, error);
    if (status == BL_TOO_LARGE && self.overlong) {
        bl_error_prefix(error, "line %" PRIu64, ingest->lines_done + 1);
    }
    for (size_t lane = 0; lane < BL_LANES_MAX; lane++) {
        bl_buffer_release(&self.pieces[lane].block);
        bl_batch_release(&self.pieces[lane].batch);
    }
    return status;
}
