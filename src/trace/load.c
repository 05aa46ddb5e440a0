#include "trace/load.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "trace/ingest.h"
#include "trace/parse/scan.h"

enum { DEFAULT_EXTENT = 1 << 20, BYTES_JUDGED = 1024 };

const char *const bl_role_names[BL_ROLES] = {"time", "date",   "file", "op",
                                             "size", "offset", "site", "device"};

typedef struct {
    const bl_load_options *options;
    const bl_task *task;
    bl_builder *builder;
    bl_load_report *report;
    bl_error last_assumed; /* which the next input need not repeat */
    bl_omissions left_out;
    bl_error first_skipped;
    size_t inputs;
} loader;

static bl_status skip_lines(bl_ingest *ingest, bl_error *error)
{
    const uint64_t wanted = ingest->reading.options->skip_lines;
    bl_slice *sample = &ingest->reading.sample;
    BL_TRY(bl_lines_sample(&ingest->lines, sample, error));
    while (ingest->lines_done < wanted && sample->length > 0) {
        bl_slice rest = *sample;
        for (; ingest->lines_done < wanted && rest.length > 0; ingest->lines_done++) {
            bl_slice_line(&rest);
        }
        bl_lines_drop(&ingest->lines, sample->length - rest.length);
        BL_TRY(bl_lines_sample(&ingest->lines, sample, error));
    }
    return BL_OK;
}

/* Text has few control bytes; or, if its names are full of them, a clean first line and no NUL. */
static bool is_binary(bl_slice text)
{
    const bl_slice judged = bl_slice_take(&text, BYTES_JUDGED);
    const bool has_nul = judged.length > 0 && memchr(judged.text, '\0', judged.length) != NULL;
    size_t controls = 0;
    for (size_t at = 0; at < judged.length; at++) {
        if (judged.text[at] == '\n' && controls == 0 && !has_nul) {
            return false;
        }
        controls += (unsigned char)judged.text[at] < '\a';
    }
    return controls > 2 + judged.length / 100;
}

static bl_status choose_format(bl_ingest *ingest, bl_error *error)
{
    const bl_format *named = ingest->reading.options->format;
    ingest->format =
        named != NULL ? named : bl_format_recognise(bl_input_head(ingest->reading.input), true);
    if (ingest->format != NULL && ingest->format->pull != NULL) {
        return BL_OK;
    }
    BL_TRY(bl_lines_open(&ingest->lines, error));
    if (named == NULL && is_binary(bl_buffer_text(&ingest->lines.pending))) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "it is neither text nor a packet capture; a binary trace needs its own "
                       "tool first (blkparse, darshan-dxt-parser, Process Monitor's CSV export)");
    }
    BL_TRY(skip_lines(ingest, error));
    ingest->format = named != NULL ? named : bl_format_recognise(ingest->reading.sample, false);
    return BL_OK;
}

static bool has_column_options(const bl_load_options *options)
{
    bool found = options->time_unit != NULL || options->separator != '\0';
    for (size_t role = 0; role < BL_ROLES; role++) {
        found = found || options->columns[role] != NULL;
    }
    return found;
}

static bl_status begin(bl_ingest *ingest, bl_error *error)
{
    bl_reading *reading = &ingest->reading;
    reading->format_name = ingest->format->name;
    reading->state = bl_allocate(1, ingest->format->state_size);
    if (reading->state == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    if (ingest->lines.converting) {
        bl_error_append(&reading->notes, " in %.40s", ingest->lines.encoding);
    }
    if (ingest->format->begin != NULL) {
        BL_TRY(ingest->format->begin(reading, error));
    }
    if (!ingest->format->has_columns && has_column_options(reading->options)) {
        bl_error_append(&reading->notes, "; options for columns and units do not apply to it");
    }
    if (reading->options->rows != NULL && !reading->chose_rows) {
        bl_error_append(&reading->notes, "; the option rows does not apply to it");
    }
    ingest->collector.ignores_case = reading->ignores_case;
    ingest->lines_done += bl_count_lines((bl_slice){reading->sample.text, reading->preamble});
    bl_lines_drop(&ingest->lines, reading->preamble);
    const int64_t usual = reading->is_block_trace ? DEFAULT_EXTENT : 0;
    ingest->collector.extent = reading->options->extent > 0 ? reading->options->extent : usual;
    return BL_OK;
}

static void add_to_report(loader *self, const bl_ingest *ingest)
{
    const bl_reading *reading = &ingest->reading;
    bl_load_report *report = self->report;
    bl_error assumed;
    bl_error_set(&assumed, "%s%s", reading->format_name, reading->notes.message);
    if (strcmp(assumed.message, self->last_assumed.message) != 0) {
        bl_error_append(&report->assumed, "%s%s", report->format != NULL ? "; then " : "",
                        assumed.message);
        self->last_assumed = assumed;
    }
    const bool alike = report->format == NULL || strcmp(report->format, reading->format_name) == 0;
    report->format = alike ? reading->format_name : "mixed";
    for (size_t i = 0; i < BL_REASONS_MAX && reading->left_out.reasons[i] != NULL; i++) {
        bl_omissions_add(&self->left_out, reading->left_out.reasons[i],
                         reading->left_out.counts[i]);
    }
    if (report->skipped == 0) {
        self->first_skipped = ingest->first_skipped;
    }
    report->skipped += ingest->skipped;
}

static bl_status read_all(loader *self, bl_ingest *ingest, bl_error *error)
{
    BL_TRY(choose_format(ingest, error));
    BL_TRY(begin(ingest, error));
    BL_TRY(bl_ingest_run(ingest, self->task, error));
    if (ingest->format->end != NULL) {
        BL_TRY(ingest->format->end(&ingest->reading, error));
    }
    BL_TRY(bl_collector_finish(&ingest->collector, &ingest->reading.notes, error));
    if (ingest->lines.cut_short && ingest->skipped++ == 0) {
        bl_error_set(&ingest->first_skipped, "line %" PRIu64 ": the compressed stream ends early",
                     ingest->lines_done + 1);
    }
    add_to_report(self, ingest);
    return BL_OK;
}

static bl_slice base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return bl_slice_of(slash != NULL ? slash + 1 : path);
}

/* Sets *damaged if nothing after this member can be read. */
static bl_status load_member(loader *self, bl_input *input, const char *path, bool *damaged,
                             bl_error *error)
{
    const bl_load_options *options = self->options;
    const char *member = bl_input_member(input);
    bl_ingest ingest = {
        .reading = {options, base_name(member != NULL ? member : path), BL_EMPTY, input},
        .lines = {input, options->encoding, options->skip_bad},
        .collector = {.builder = self->builder, .timeline = {.same_day = options->same_day}},
    };
    const bl_status status = read_all(self, &ingest, error);
    if (status != BL_OK && status != BL_CANCELLED && member != NULL) {
        bl_error_prefix(error, "%.200s", member);
    }
    *damaged = ingest.lines.cut_short || (member == NULL && ingest.skipped > 0);
    if (ingest.reading.state != NULL && ingest.format->release != NULL) {
        ingest.format->release(ingest.reading.state);
    }
    free(ingest.reading.state);
    bl_lines_release(&ingest.lines);
    bl_collector_release(&ingest.collector);
    return status;
}

static bl_status load_members(loader *self, bl_input *input, const char *path, bl_error *error)
{
    for (bool damaged = false; !damaged; self->inputs++) {
        bool found = false;
        BL_TRY(bl_input_next(input, &found, error));
        if (!found) {
            break;
        }
        BL_TRY(load_member(self, input, path, &damaged, error));
    }
    return BL_OK;
}

static const char *shown_path(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bl_status load_path(loader *self, const char *path, bl_error *error)
{
    bl_input *input = NULL;
    bl_status status = bl_input_open(path, self->task, &input, error);
    if (status == BL_OK) {
        status = load_members(self, input, shown_path(path), error);
    }
    bl_input_free(input);
    if (status != BL_OK && status != BL_CANCELLED) {
        bl_error_prefix(error, "%.300s", shown_path(path));
    }
    return status;
}

static void note_losses(const loader *self, bl_error *notes)
{
    for (size_t i = 0; i < BL_REASONS_MAX && self->left_out.reasons[i] != NULL; i++) {
        bl_error_append(notes, "%s %s (%" PRIu64 ")", i == 0 ? "; left out:" : ",",
                        self->left_out.reasons[i], self->left_out.counts[i]);
    }
    const uint64_t skipped = self->report->skipped;
    if (skipped > 0) {
        bl_error_append(notes, "; skipped %" PRIu64 " bad %s at %s", skipped,
                        skipped == 1 ? "row" : "rows, the first", self->first_skipped.message);
    }
}

static bl_status finish(const loader *self, bl_trace **result, bl_error *error)
{
    bl_error *assumed = &self->report->assumed;
    if (bl_builder_count(self->builder) == 0) {
        bl_error_set(error, self->inputs == 0 ? "no events: it is empty" : "no events in it");
        note_losses(self, error);
        return BL_BAD_INPUT;
    }
    if (self->inputs > 1) {
        bl_error_append(assumed, "; %zu inputs merged by time", self->inputs);
    }
    note_losses(self, assumed);
    const bl_status status = bl_builder_finish(self->builder, NULL, self->task, result, error);
    if (status == BL_TOO_LARGE) {
        bl_error_append(error, "; look for a stray time, or set the option time_unit");
    }
    return status;
}

static bl_status load_all(loader *self, const char *const *paths, size_t count, bl_trace **result,
                          bl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        BL_TRY(load_path(self, paths[i], error));
    }
    const bl_status status = finish(self, result, error);
    if (status != BL_OK && status != BL_CANCELLED) {
        bl_error_prefix(error, "%.300s%s", shown_path(paths[0]), count > 1 ? " and the rest" : "");
    }
    return status;
}

bl_status bl_trace_load(const char *const *paths, size_t count, const bl_load_options *options,
                        const bl_task *task, bl_trace **result, bl_load_report *report,
                        bl_error *error)
{
    if (count == 0) {
        return BL_FAIL(error, BL_INVALID, "name at least one file to load");
    }
    *report = (bl_load_report){0};
    loader self = {.options = options, .task = task, .report = report};
    BL_TRY(bl_builder_new(0, &self.builder, error));
    const bl_status status = load_all(&self, paths, count, result, error);
    bl_builder_free(self.builder);
    return status;
}
