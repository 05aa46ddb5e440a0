#include "trace/formats/delimited.h"

#include <stdlib.h>

#include "base/memory.h"
#include "trace/formats/headings.h"

enum { LINES_JUDGED = 20 };

static bool is_number(bl_slice cell)
{
    bl_clock_style style = BL_CLOCK_NUMBERS;
    return bl_clock_style_of(cell, &style) && style == BL_CLOCK_NUMBERS;
}

static bool cell_fits(bl_slice cell, char shape)
{
    int64_t count = 0;
    switch (shape) {
    case 'c':
        return bl_bytes_parse(cell, BL_MARK_EITHER, 1, &count);
    case 'n':
        return is_number(cell);
    case 'x':
        return bl_hex_digit(bl_slice_at(cell, cell.length - 1)) >= 0 && bl_is_digit(cell.text[0]);
    case 'o':
        return bl_slice_among(cell, "r w read write");
    default:
        return true;
    }
}

/* Cells end at the first of the usual separators that the whole line has, or else at spaces. */
static bl_slice take_cell(bl_slice *line, bl_slice whole)
{
    const char *separator = ";\t|,";
    while (*separator != '\0' && memchr(whole.text, *separator, whole.length) == NULL) {
        separator++;
    }
    *line = bl_slice_trim(*line);
    const bool is_quoted = bl_slice_skip(line, "\"");
    const bl_slice quoted = is_quoted ? bl_slice_until(line, '"') : BL_EMPTY;
    if (*separator == '\0') {
        return is_quoted ? quoted : bl_slice_word(line);
    }
    const bl_slice bare = bl_slice_trim(bl_slice_until(line, *separator));
    return is_quoted ? quoted : bare;
}

typedef enum { LINE_FITS, LINE_IS_HEADER, LINE_IS_OTHER_HEADER, LINE_IS_STRAY } line_kind;

static line_kind judge_line(const bl_fixed_table *table, bl_slice whole)
{
    bl_slice line = whole;
    bl_slice headings = bl_slice_of(table->headings);
    bool fits = true;
    bool heads = true;
    bool could_head = true;
    for (const char *shape = table->shape; *shape != '\0'; shape++) {
        const bl_slice cell = take_cell(&line, whole);
        const bl_heading usual = bl_heading_parse(bl_slice_word(&headings));
        could_head = could_head && cell.length > 0 && !is_number(cell);
        fits = fits && cell_fits(cell, *shape);
        heads = heads && strcmp(bl_heading_parse(cell).key, usual.key) == 0;
    }
    if ((fits || heads) && (bl_line_is_filler(line) || table->open_ended)) {
        return fits ? LINE_FITS : LINE_IS_HEADER;
    }
    return could_head ? LINE_IS_OTHER_HEADER : LINE_IS_STRAY;
}

bool bl_fixed_table_fits(const bl_fixed_table *table, bl_slice sample)
{
    size_t judged = 0;
    size_t fitting = 0;
    while (judged < LINES_JUDGED && sample.length > 0) {
        const bl_slice line = bl_slice_line(&sample);
        if (bl_line_is_filler(line) || line.text[0] == '#') {
            continue;
        }
        const line_kind kind = judge_line(table, line);
        /* A header of its own may put the same columns in another order, or in other units. */
        if (kind == LINE_IS_OTHER_HEADER && fitting == 0) {
            return false;
        }
        fitting += kind == LINE_FITS || kind == LINE_IS_HEADER;
        judged++;
    }
    return fitting > 0 && 2 * fitting >= judged;
}

static uint64_t hash_line(bl_slice text)
{
    bl_slice line = bl_slice_line(&text);
    bl_slice_skip(&line, "\ufeff");
    return bl_hash_bytes(line.text, line.length);
}

static bl_status supply_headings(bl_grid *grid, const bl_fixed_table *table, bl_error *error)
{
    bl_fields fields = {0};
    for (bl_slice rest = bl_slice_of(table->headings); rest.length > 0;) {
        fields.at[fields.count++] = bl_slice_word(&rest);
    }
    grid->width = table->open_ended ? BL_FIELDS_MAX : fields.count;
    return bl_grid_keep(grid, &fields, &grid->headings, error);
}

/* R writes each row's name in a first column that has no heading. */
static bl_status allow_for_row_names(bl_grid *grid, bl_error *error)
{
    const bl_grid_row *first = &grid->rows[0];
    if (grid->count == 0 || grid->headings.count == 0 || first->count != grid->width + 1 ||
        !bl_slice_starts(first->text, "\"1\"")) {
        return BL_OK;
    }
    bl_fields fields = {++grid->width, {BL_EMPTY}};
    memcpy(&fields.at[1], grid->headings.cells, grid->headings.count * sizeof fields.at[0]);
    return bl_grid_keep(grid, &fields, &grid->headings, error);
}

static void note_dialect(const bl_grid *grid, bl_reading *reading)
{
    const char separator = grid->dialect.separator;
    const bool is_generic = strcmp(reading->format_name, bl_csv_format.name) == 0;
    if (is_generic && separator == '\t') {
        reading->format_name = bl_tsv_format.name;
    } else if (is_generic && separator == BL_SEPARATOR_NONE) {
        reading->format_name = bl_times_format.name;
    } else if (is_generic && separator != ',') {
        bl_error_append(&reading->notes, " split at %s", bl_dialect_name(&grid->dialect));
    }
    if (grid->titles > 0) {
        bl_omissions_add(&reading->left_out, "title lines", grid->titles);
    }
    reading->preamble = grid->preamble;
}

/* Any prose has a number somewhere, so a table without a known heading has to look like one. */
static bl_status check_is_table(const bl_grid *grid, const bl_layout *layout,
                                const bl_load_options *options, bl_error *error)
{
    const size_t time = layout->columns[BL_ROLE_TIME];
    const bool is_doubtful =
        grid->titles >= grid->count || (grid->dialect.separator == BL_SEPARATOR_BLANKS && time > 1);
    if (is_doubtful && options->columns[BL_ROLE_TIME] == NULL && grid->count > 0 &&
        !bl_heading_is_known(bl_grid_cell(&grid->headings, time), options)) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "its format is not recognised; set the option format, name a column with "
                       "the option time, or read it in Lua with the option reader");
    }
    return BL_OK;
}

static bl_status plan(bl_reading *reading, const bl_fixed_table *table, bl_grid *grid,
                      bl_error *error)
{
    bl_delimited *self = reading->state;
    BL_TRY(bl_grid_survey(grid, reading->sample, reading->options, error));
    note_dialect(grid, reading);
    self->dialect = grid->dialect;
    self->header = grid->headings.count > 0 ? hash_line(grid->headings.text) : 0;
    if (grid->count == 0 && grid->headings.count == 0) {
        /* Whatever follows can only fail, for want of a time. */
        self->layout.clock = bl_clock_of_seconds;
        return BL_OK;
    }
    BL_TRY(table != NULL ? supply_headings(grid, table, error) : allow_for_row_names(grid, error));
    const bl_time_unit *unit = table != NULL ? &bl_time_units[table->unit] : NULL;
    BL_TRY(bl_layout_guess(&self->layout, grid, unit, reading, error));
    BL_TRY(check_is_table(grid, &self->layout, reading->options, error));
    self->layout.guarded = true;
    self->width = grid->width;
    for (size_t role = 0; role < BL_ROLES; role++) {
        const size_t column = self->layout.columns[role];
        self->needed = column != BL_NO_COLUMN && column >= self->needed ? column + 1 : self->needed;
    }
    return BL_OK;
}

bl_status bl_delimited_begin(bl_reading *reading, const bl_fixed_table *table, bl_error *error)
{
    bl_grid *grid = bl_allocate(1, sizeof *grid);
    if (grid == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = plan(reading, table, grid, error);
    bl_grid_release(grid);
    free(grid);
    return status;
}

/* Between spaces, a name in the last column takes the rest of the line, as in "0.5 my notes". */
static bl_status fit_long_row(const bl_delimited *self, bl_slice record, bl_fields *fields,
                              bl_error *error)
{
    while (fields->count > self->width && fields->at[fields->count - 1].length == 0) {
        fields->count--;
    }
    if (fields->count <= self->width) {
        return BL_OK;
    }
    if (self->dialect.separator != BL_SEPARATOR_BLANKS || bl_slice_has(record, "\"") ||
        self->layout.columns[BL_ROLE_FILE] + 1 != self->width || self->width == 0) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "%zu fields where there should be %zu (a cell that holds the separator "
                       "needs quotes)",
                       fields->count, self->width);
    }
    bl_slice *last = &fields->at[self->width - 1];
    *last = bl_slice_between(last->text, bl_slice_end(fields->at[fields->count - 1]));
    return BL_OK;
}

static bl_status read_fields(const bl_delimited *self, bl_slice *text, bl_batch *batch,
                             bl_error *error)
{
    const char *start = text->text;
    bl_fields fields;
    BL_TRY(bl_fields_take(&self->dialect, text, &batch->arena, &fields, error));
    if (fields.count > self->width) {
        BL_TRY(fit_long_row(self, bl_slice_between(start, text->text), &fields, error));
    }
    if (fields.count < self->needed && batch->unterminated && text->length == 0) {
        return BL_FAIL(error, BL_BAD_INPUT, "the input ends in the middle of this row");
    }
    const bl_grid_row cells = {.cells = fields.at, .count = fields.count};
    return bl_layout_read(&self->layout, &cells, batch, error);
}

/* Only a record that fails is looked at again, so blank rows and headers cost the others nothing.
 */
bl_status bl_delimited_read(void *state, bl_slice *text, bl_batch *batch, bl_error *error)
{
    const bl_delimited *self = state;
    const char *start = text->text;
    const size_t rows = batch->count;
    const bl_status status = read_fields(self, text, batch, error);
    if (status != BL_BAD_INPUT) {
        return status;
    }
    batch->count = rows;
    const bl_slice record = bl_slice_between(start, text->text);
    if (hash_line(record) == self->header) {
        return bl_batch_leave_out(batch, "repeated headers");
    }
    return bl_line_is_filler(record) ? BL_OK : status;
}

size_t bl_delimited_cut(const void *state, bl_slice lines)
{
    return bl_fields_whole(&((const bl_delimited *)state)->dialect, lines);
}
