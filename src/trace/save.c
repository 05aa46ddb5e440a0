#include "trace/save.h"

#include <stdlib.h>

#include "base/memory.h"
#include "trace/formats/writer.h"
#include "trace/pipeline.h"
#include "trace/sink.h"

/* A piece's events and their text stay in a processor's own cache. */
enum { PIECE_EVENTS = 8192 };

static const bl_writer *const writers[] = {
    [BL_SAVE_CSV] = &bl_csv_writer,
    [BL_SAVE_TSV] = &bl_tsv_writer,
    [BL_SAVE_FIO] = &bl_fio_writer,
};

typedef struct {
    bl_event *events;
    size_t count;
    bl_buffer text;
} piece;

typedef struct {
    bl_source *source;
    const bl_writer *writer;
    bl_writing writing;
    bl_sink sink;
    bl_buffer frame; /* what comes before or after the events */
    piece pieces[BL_LANES_MAX];
    uint64_t written;
} saver;

static const bl_writer *choose_writer(const char *path, bl_save_format format)
{
    if (format != BL_SAVE_BY_SUFFIX) {
        return writers[format];
    }
    for (size_t i = BL_SAVE_CSV; i < BL_COUNT(writers); i++) {
        if (bl_slice_among(bl_sink_suffix(path), writers[i]->suffixes)) {
            return writers[i];
        }
    }
    return &bl_csv_writer;
}

static bl_status fetch_events(void *context, unsigned lane, bool *ended, bl_error *error)
{
    saver *self = context;
    piece *held = &self->pieces[lane];
    if (held->events == NULL) {
        held->events = bl_allocate_raw(PIECE_EVENTS, sizeof *held->events);
    }
    if (held->events == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    BL_TRY(self->source->read(self->source, held->events, PIECE_EVENTS, &held->count, error));
    *ended = held->count == 0;
    return BL_OK;
}

static bl_status format_events(void *context, unsigned lane, bl_error *error)
{
    saver *self = context;
    piece *held = &self->pieces[lane];
    held->text.length = 0;
    return self->writer->write(&self->writing, held->events, held->count, &held->text, error);
}

static bl_status write_text(void *context, unsigned lane, double *done, bl_error *error)
{
    saver *self = context;
    const piece *held = &self->pieces[lane];
    self->written += held->count;
    *done = (double)held->events[held->count - 1].time / ((double)self->source->duration + 1);
    return bl_sink_write(&self->sink, bl_buffer_text(&held->text), error);
}

static bl_status write_all(saver *self, bl_error *error)
{
    BL_TRY(self->writer->begin(&self->writing, &self->frame, error));
    BL_TRY(bl_sink_open(&self->sink, self->writing.path, error));
    BL_TRY(bl_sink_write(&self->sink, bl_buffer_text(&self->frame), error));

    const bl_pipeline pipeline = {"writing",    self,          self->writer->serial,
                                  fetch_events, format_events, write_text};
    BL_TRY(bl_pipeline_run(&pipeline, self->writing.task, error));
    if (self->writer->end == NULL) {
        return BL_OK;
    }
    self->frame.length = 0;
    BL_TRY(self->writer->end(&self->writing, &self->frame, error));
    return bl_sink_write(&self->sink, bl_buffer_text(&self->frame), error);
}

bl_status bl_source_save(bl_source *source, const char *path, const bl_save_options *options,
                         const bl_task *task, uint64_t *count, bl_error *error)
{
    const bl_writer *writer = choose_writer(path, options->format);
    if (options->scratch != NULL && writer != &bl_fio_writer) {
        return BL_FAIL(error, BL_INVALID, "the option scratch is only for the format fio");
    }
    void *state = bl_allocate(1, writer->state_size);
    if (state == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    saver self = {.source = source,
                  .writer = writer,
                  .writing = {path, options, source->vocabulary, task, state}};
    const bl_status status = bl_sink_close(&self.sink, write_all(&self, error), error);
    *count = self.written;

    for (size_t lane = 0; lane < BL_LANES_MAX; lane++) {
        free(self.pieces[lane].events);
        bl_buffer_release(&self.pieces[lane].text);
    }
    bl_buffer_release(&self.frame);
    writer->release(state);
    free(state);
    return status;
}
