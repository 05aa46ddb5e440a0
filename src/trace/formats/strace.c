/*
 * The output of strace(1). A call on a file is an event at the time that it began. A call that
 * another process's line splits in two is joined again, and without -y, descriptors are followed.
 */
#include "trace/formats/reader.h"
#include "trace/formats/strace_processes.h"

typedef struct {
    bl_calls calls;
    bl_processes processes;
    bl_process *interrupted; /* whose call the traced program's own output broke into */
    bl_calendar calendar;
    bl_time now;
    bl_time midnight;
} tracer;

static bool is_call(bl_slice text)
{
    bl_strace_line line;
    bl_call call;
    return bl_strace_line_parse(text, &line) && line.name.length > 0 &&
           (bl_call_parse(line.rest, &call) || bl_slice_chop(&text, "<unfinished ...>"));
}

static bool is_timed_call(bl_slice text)
{
    bl_strace_line line;
    return bl_strace_line_parse(text, &line) && line.name.length > 0 && line.time.length > 0;
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_call);
}

/* Otherwise strace attached to it, or left out the calls that open files. */
static bool starts_program(bl_slice sample)
{
    const bl_slice first = bl_slice_line(&sample);
    return bl_slice_has(first, "execve(") || bl_slice_has(first, "/etc/ld.so.");
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    tracer *self = reading->state;
    if (!bl_sample_has(reading->sample, is_timed_call)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "this strace output has no times; record it with strace -f -y -ttt");
    }
    size_t rows = 0;
    BL_TRY(bl_reading_choose_rows(reading, "files data all", &rows, error));
    self->calls.data_only = rows == 2;
    self->calls.keeps_failed = rows == 3;
    self->calls.names_unknown = !starts_program(reading->sample);
    self->calendar = (bl_calendar){.zone = reading->options->calendar.zone, .no_date = true};
    self->now = -BL_DAY;
    bl_error_append(&reading->notes, "; an event is %s",
                    self->calls.data_only ? "a read or a write" : "a call on a file");
    return bl_calls_start(&self->calls, error);
}

/* Lines come in time order, so a clock that falls far back has passed midnight. */
static bl_status read_time_of_day(tracer *self, bl_slice text, bl_error *error)
{
    const bl_clock clock = {.style = BL_CLOCK_TIMES_OF_DAY, .calendar = self->calendar};
    bl_stamp stamp;
    BL_TRY(bl_clock_read(&clock, text, &stamp, error));
    if (stamp.time + self->midnight + 2 * BL_HOUR < self->now && self->midnight < BL_TIME_MAX) {
        self->midnight += BL_DAY;
    }
    self->now = stamp.time + self->midnight;
    return BL_OK;
}

/* A number too small for a date is the time since the line before, from -r. */
static bl_status read_time(tracer *self, bl_slice text, bl_error *error)
{
    if (bl_slice_has(text, ":")) {
        return read_time_of_day(self, text, error);
    }
    bl_stamp stamp;
    BL_TRY(bl_clock_read(&bl_clock_of_seconds, text, &stamp, error));
    const bool is_relative = stamp.time < 365 * BL_DAY && self->now < 365 * BL_DAY;
    self->now = stamp.time + (is_relative && self->now > 0 ? self->now : 0);
    return BL_OK;
}

static bl_slice leading_digits(bl_slice text)
{
    bl_slice rest = text;
    uint64_t unused = 0;
    return bl_slice_take(&text, bl_digits_take(&rest, &unused));
}

/* Adds a piece to the process's call, and acts on the call if that completes it. */
static bl_status continue_call(tracer *self, bl_process *process, bl_slice piece, bl_batch *batch,
                               bl_error *error)
{
    const bool is_split = bl_slice_chop(&piece, " <unfinished ...>");
    bl_slice notice = piece;
    bl_slice_take(&notice, bl_slice_find_last(piece, "strace: Process "));
    piece.length -= bl_slice_chop(&notice, " attached") ? notice.length + strlen(" attached") : 0;
    BL_TRY(bl_buffer_add(&process->text, piece, error));

    bl_finished_call finished = {process->kind, .time = process->since, process->descriptors};
    process->is_waiting =
        is_split || !bl_call_parse(bl_buffer_text(&process->text), &finished.call);
    self->interrupted = process->is_waiting && !is_split ? process : NULL;
    if (process->is_waiting) {
        return BL_OK;
    }
    if (process->kind != NULL) {
        return bl_calls_apply(&self->calls, &finished, batch, error);
    }
    BL_TRY(bl_processes_add_child(&self->processes, process, leading_digits(finished.call.result),
                                  error));
    return bl_batch_leave_out(batch, "other calls");
}

static void abandon_call(bl_process *process, bl_batch *batch)
{
    if (process->is_waiting && process->kind != NULL) {
        bl_batch_leave_out(batch, "calls that never returned");
    }
    process->is_waiting = false;
}

static bl_status begin_call(tracer *self, bl_process *process, bl_strace_line *line,
                            bl_batch *batch, bl_error *error)
{
    abandon_call(process, batch);
    process->kind = bl_calls_find(&self->calls, line->name);
    if (process->kind == NULL && !bl_slice_among(line->name, "clone clone3 fork vfork")) {
        return bl_batch_leave_out(batch, "other calls");
    }
    if (process->kind == NULL) {
        bl_processes_expect_child(&self->processes, process);
    }
    process->since = self->now;
    process->text.length = 0;
    /* Another thread may be given the number before a split close is seen to return. */
    if (bl_slice_is(line->name, "close") && bl_slice_chop(&line->rest, " <unfinished ...>")) {
        BL_TRY(bl_buffer_add(&process->text, line->rest, error));
        line->rest = bl_slice_of(") = 0");
    }
    return continue_call(self, process, line->rest, batch, error);
}

/* On a terminal, the program's output can come between a call's arguments and its result. */
static bl_status read_other_output(tracer *self, bl_slice text, bl_batch *batch, bl_error *error)
{
    bl_process *process = self->interrupted;
    if (process != NULL && (bl_slice_has(text, ") = ") || bl_slice_has(text, ")  "))) {
        bl_slice_take(&text, bl_slice_find_last(text, ") "));
        return continue_call(self, process, text, batch, error);
    }
    return bl_batch_leave_out(batch, "lines that are no calls");
}

static bl_status read_line(void *state, bl_slice text, bl_batch *batch, bl_error *error)
{
    tracer *self = state;
    bl_strace_line line;
    if (!bl_strace_line_parse(text, &line) || line.time.length == 0) {
        return read_other_output(self, text, batch, error);
    }
    self->interrupted = NULL;
    BL_TRY(read_time(self, line.time, error));
    bl_process *process = NULL;
    BL_TRY(bl_processes_find(&self->processes, line.process, line.resumed, &process, error));
    if (line.exited) {
        abandon_call(process, batch);
        bl_processes_end(&self->processes, process);
    }
    if (line.name.length == 0) {
        return bl_batch_leave_out(batch, "signals and exits");
    }
    if (line.resumed) {
        return process->is_waiting ? continue_call(self, process, line.rest, batch, error) : BL_OK;
    }
    return begin_call(self, process, &line, batch, error);
}

static bl_status end(bl_reading *reading, bl_error *error)
{
    (void)error;
    const tracer *self = reading->state;
    const uint64_t waiting = bl_processes_waiting(&self->processes);
    if (waiting > 0) {
        bl_omissions_add(&reading->left_out, "calls that never returned", waiting);
    }
    if (self->midnight > 0) {
        bl_error_append(&reading->notes, "; the clock passes midnight");
    }
    return BL_OK;
}

static void release(void *state)
{
    tracer *self = state;
    bl_processes_release(&self->processes);
    bl_calls_release(&self->calls);
}

const bl_format bl_strace_format = {
    .name = "strace",
    .summary = "strace's output with times, with or without -f and -y",
    .state_size = sizeof(tracer),
    .serial = true,
    .recognise = recognise,
    .begin = begin,
    .release = release,
    .read_line = read_line,
    .end = end,
};
