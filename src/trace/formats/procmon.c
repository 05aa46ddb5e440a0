/*
 * Process Monitor's CSV export. Its headings and operations are English everywhere, but its times
 * and numbers follow the locale, and the user chooses the columns.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "trace/formats/grid.h"
#include "trace/formats/headings.h"
#include "trace/formats/reader.h"

typedef enum {
    TIME_OF_DAY,
    RELATIVE_TIME,
    DATE_AND_TIME,
    OPERATION,
    PATH,
    DETAIL,
    CLASS,
    COLUMNS
} column;

static const char *const headings[COLUMNS] = {
    "Time of Day", "Relative Time", "Date & Time", "Operation", "Path", "Detail", "Event Class"};

typedef struct {
    bl_dialect dialect;
    size_t columns[COLUMNS];
    size_t width;
    column time;
    bl_clock clock;
    bool data_only;
} monitor;

static bool has_heading(bl_slice line, const char *heading)
{
    while (line.length > 0) {
        size_t length = 0;
        while (length < line.length && strchr(",;\t|", line.text[length]) == NULL) {
            length++;
        }
        if (bl_heading_matches(bl_slice_take(&line, length), heading)) {
            return true;
        }
        bl_slice_take(&line, 1);
    }
    return false;
}

static bool is_header(bl_slice line)
{
    return has_heading(line, headings[OPERATION]) && has_heading(line, headings[PATH]) &&
           (has_heading(line, headings[TIME_OF_DAY]) ||
            (has_heading(line, "Process Name") && has_heading(line, "Detail")));
}

static bool recognise(bl_slice sample)
{
    return bl_sample_has(sample, is_header);
}

static bl_status find_columns(monitor *self, const bl_grid *grid, bl_error *error)
{
    self->dialect = grid->dialect;
    self->width = grid->headings.count;
    for (column wanted = 0; wanted < COLUMNS; wanted++) {
        size_t *place = &self->columns[wanted];
        while (*place < self->width &&
               !bl_heading_matches(grid->headings.cells[*place], headings[wanted])) {
            ++*place;
        }
    }
    while (self->time < OPERATION && self->columns[self->time] == self->width) {
        self->time++;
    }
    if (self->time == OPERATION || self->columns[OPERATION] == self->width ||
        self->columns[PATH] == self->width) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "Process Monitor's columns Time of Day, Operation and Path are needed; show "
                       "them before exporting, or set the option format to csv");
    }
    return BL_OK;
}

static bl_status survey(bl_reading *reading, bl_grid *grid, bl_error *error)
{
    monitor *self = reading->state;
    BL_TRY(bl_grid_survey(grid, reading->sample, reading->options, error));
    BL_TRY(find_columns(self, grid, error));
    size_t rows = 0;
    BL_TRY(bl_reading_choose_rows(reading, "files data", &rows, error));
    self->data_only = rows == 2;
    self->clock.calendar = reading->options->calendar;
    self->clock.calendar.no_date = self->time != DATE_AND_TIME;
    self->clock.style = self->time != DATE_AND_TIME ? BL_CLOCK_TIMES_OF_DAY : BL_CLOCK_DATES;
    reading->preamble = grid->preamble;
    reading->ignores_case = true;
    bl_error_append(&reading->notes, "; times from '%s'; paths in any letter case are one file",
                    headings[self->time]);
    return BL_OK;
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    bl_grid *grid = bl_allocate(1, sizeof *grid);
    if (grid == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = survey(reading, grid, error);
    bl_grid_release(grid);
    free(grid);
    return status;
}

static bl_slice cell_of(const monitor *self, const bl_fields *fields, column wanted)
{
    const size_t place = self->columns[wanted];
    return place < self->width && place < fields->count ? fields->at[place] : BL_EMPTY;
}

/* The default columns leave out the class, which the operation then has to tell. */
static bool is_file_event(bl_slice class, bl_slice operation)
{
    if (class.length > 0) {
        return bl_slice_among(bl_slice_word(&class), "file");
    }
    return !bl_slice_starts(operation, "Reg") &&
           !bl_slice_among(bl_slice_word(&operation), "tcp udp process thread load system debug");
}

/* In "Offset: 8.192, Length: 4 096, ...", whatever groups the digits is passed over. */
static int64_t find_amount(bl_slice detail, const char *label)
{
    if (!bl_slice_pass(&detail, label) || !bl_is_digit(bl_slice_at(detail, 0))) {
        return BL_NO_BYTES;
    }
    const bl_slice number = bl_slice_take(&detail, bl_slice_find(detail, ", "));
    int64_t amount = 0;
    for (size_t at = 0; at < number.length && !bl_is_letter(number.text[at]); at++) {
        if (bl_is_digit(number.text[at]) &&
            (__builtin_mul_overflow(amount, 10, &amount) ||
             __builtin_add_overflow(amount, number.text[at] - '0', &amount))) {
            return BL_NO_BYTES;
        }
    }
    return amount;
}

static uint8_t find_op(bl_slice operation)
{
    if (bl_slice_among(operation, "readfile irp_mj_read fastio_read")) {
        return BL_OP_READ;
    }
    return bl_slice_among(operation, "writefile irp_mj_write fastio_write") ? BL_OP_WRITE
                                                                            : BL_OP_OTHER;
}

static bl_status read_event(const monitor *self, const bl_fields *fields, bl_batch *batch,
                            bl_error *error)
{
    const bl_slice operation = cell_of(self, fields, OPERATION);
    const uint8_t op = find_op(operation);
    if (!is_file_event(cell_of(self, fields, CLASS), operation)) {
        return bl_batch_leave_out(batch, "registry, process and network rows");
    }
    if (cell_of(self, fields, PATH).length == 0) {
        return bl_batch_leave_out(batch, "rows without a path");
    }
    if (op == BL_OP_OTHER && self->data_only) {
        return bl_batch_leave_out(batch, "rows that move no data");
    }
    bl_row *row = bl_batch_add(batch);
    row->file = cell_of(self, fields, PATH);
    row->op = op;
    if (op == BL_OP_OTHER) {
        row->op_name = operation;
    } else {
        row->offset = find_amount(cell_of(self, fields, DETAIL), "Offset: ");
        row->size = find_amount(cell_of(self, fields, DETAIL), "Length: ");
    }
    return bl_clock_read(&self->clock, cell_of(self, fields, self->time), &row->stamp, error);
}

static bl_status read_record(void *state, bl_slice *text, bl_batch *batch, bl_error *error)
{
    const monitor *self = state;
    const char *start = text->text;
    bl_fields fields;
    BL_TRY(bl_fields_take(&self->dialect, text, &batch->arena, &fields, error));
    if (bl_line_is_filler(bl_slice_between(start, text->text))) {
        return BL_OK;
    }
    if (bl_slice_among(cell_of(self, &fields, OPERATION), "operation")) {
        return bl_batch_leave_out(batch, "repeated headers");
    }
    if (fields.count <= self->columns[PATH] || fields.count <= self->columns[OPERATION]) {
        return BL_FAIL(error, BL_BAD_INPUT, "%zu fields where there should be %zu", fields.count,
                       self->width);
    }
    return read_event(self, &fields, batch, error);
}

static size_t cut(const void *state, bl_slice lines)
{
    return bl_fields_whole(&((const monitor *)state)->dialect, lines);
}

const bl_format bl_procmon_format = {
    .name = "procmon",
    .summary = "Process Monitor's CSV export, in any locale",
    .state_size = sizeof(monitor),
    .recognise = recognise,
    .begin = begin,
    .read_record = read_record,
    .cut = cut,
};
