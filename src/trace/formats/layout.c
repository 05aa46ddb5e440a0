#include "trace/formats/layout.h"

#include <inttypes.h>

#include "trace/formats/headings.h"
#include "trace/parse/guard.h"

static bl_heading heading_of(const bl_layout *layout, const bl_grid *grid, bl_role role)
{
    return bl_heading_parse(bl_grid_cell(&grid->headings, layout->columns[role]));
}

static bool has(const bl_layout *layout, bl_role role)
{
    return layout->columns[role] != BL_NO_COLUMN;
}

/* Under "date", a number such as 45381.5 is a date that lost its format in a spreadsheet. */
static bool is_serial_date(const bl_heading *heading, bl_slice cell)
{
    bl_decimal number;
    bl_time time = 0;
    return strstr(heading->key, "date") != NULL &&
           bl_decimal_take(&cell, BL_MARK_EITHER, &number) &&
           bl_time_unit_convert(&bl_time_units[BL_UNIT_EXCEL], number, &time) &&
           bl_time_is_plausible(time);
}

/* And there 20240330 is a date too. */
static bool is_packed_day(const bl_heading *heading, bl_slice cell)
{
    bl_stamp stamp;
    return bl_heading_rank(heading, BL_ROLE_DATE) > 0 && cell.length == strlen("YYYYMMDD") &&
           bl_calendar_parse(&(bl_calendar){0}, cell, &stamp) && bl_time_is_plausible(stamp.time) &&
           bl_slice_find(cell, "-") == cell.length;
}

static bl_status guess_clock(bl_layout *layout, const bl_grid *grid, const bl_time_unit *usual_unit,
                             const bl_load_options *options, bl_error *error)
{
    bl_slice cells[BL_GRID_ROWS];
    size_t count = 0;
    for (size_t i = 0; i < grid->count; i++) {
        cells[count] = bl_grid_cell(&grid->rows[i], layout->columns[BL_ROLE_TIME]);
        count += cells[count].length > 0;
    }
    bl_clock *clock = &layout->clock;
    *clock = (bl_clock){.calendar = options->calendar, .mark = options->decimal};
    if (has(layout, BL_ROLE_DATE)) {
        clock->style = BL_CLOCK_TIMES_OF_DAY;
        clock->calendar.no_date = true;
        return BL_OK;
    }
    const bl_heading heading = heading_of(layout, grid, BL_ROLE_TIME);
    clock->unit = options->time_unit != NULL ? options->time_unit : heading.time_unit;
    clock->unit = clock->unit != NULL ? clock->unit : usual_unit;
    if (clock->unit == NULL && count > 0 && is_serial_date(&heading, cells[0])) {
        clock->unit = &bl_time_units[BL_UNIT_EXCEL];
    }
    if (clock->unit == NULL && count > 0 && is_packed_day(&heading, cells[0])) {
        clock->style = BL_CLOCK_DATES;
        return BL_OK;
    }
    return bl_clock_guess(clock, cells, count, grid->comma_is_likely, error);
}

static int64_t unit_of(bl_heading heading, int64_t block_size)
{
    if (heading.bytes > 0) {
        return heading.bytes;
    }
    return heading.counts_blocks ? block_size : 1;
}

static void guess_units(bl_layout *layout, const bl_grid *grid, const bl_load_options *options)
{
    const bool given = options->block_size > 0;
    const int64_t block_size = given ? options->block_size : BL_SECTOR;
    layout->size_unit = unit_of(heading_of(layout, grid, BL_ROLE_SIZE), block_size);
    layout->offset_unit =
        given ? block_size : unit_of(heading_of(layout, grid, BL_ROLE_OFFSET), block_size);
}

static void note_column(const bl_layout *layout, const bl_grid *grid, bl_role role, bl_error *notes)
{
    const bl_slice heading = bl_grid_cell(&grid->headings, layout->columns[role]);
    bl_error_append(notes, "%s %s", role == BL_ROLE_TIME ? "; columns" : ",", bl_role_names[role]);
    if (heading.length == 0) {
        bl_error_append(notes, " = %zu", layout->columns[role] + 1);
    } else if (!bl_slice_among(heading, bl_role_names[role])) {
        bl_error_append(notes, " = '%.*s'", BL_SHOWN(heading));
    }
    const int64_t unit = role == BL_ROLE_SIZE ? layout->size_unit : layout->offset_unit;
    if ((role == BL_ROLE_SIZE || role == BL_ROLE_OFFSET) && unit > 1) {
        bl_error_append(notes, " (in %" PRId64 " bytes)", unit);
    }
}

static void note_clock(const bl_layout *layout, bl_error *notes)
{
    const bl_clock *clock = &layout->clock;
    if (clock->style != BL_CLOCK_NUMBERS) {
        const bool dated = clock->style == BL_CLOCK_DATES || has(layout, BL_ROLE_DATE);
        bl_error_append(notes, dated ? "; times with dates" : "; times of day");
        return;
    }
    bl_error_append(notes, "; times in %s%s%s", clock->unit->description,
                    clock->inferred && clock->unit->origin == 0 ? " since 1970" : "",
                    clock->mark == BL_MARK_COMMA ? " with decimal commas" : "");
}

static void note_layout(const bl_layout *layout, const bl_grid *grid, bl_error *notes)
{
    for (bl_role role = 0; role < BL_ROLES && grid->width > 1; role++) {
        if (has(layout, role)) {
            note_column(layout, grid, role, notes);
        }
    }
    note_clock(layout, notes);
    if (!has(layout, BL_ROLE_FILE) && !layout->is_block_trace) {
        bl_error_append(notes, "; all events in one file%s",
                        grid->width > 1 ? " (the option file names a column)" : "");
    }
}

bl_status bl_layout_guess(bl_layout *layout, const bl_grid *grid, const bl_time_unit *usual_unit,
                          bl_reading *reading, bl_error *error)
{
    const bl_load_options *options = reading->options;
    BL_TRY(bl_roles_assign(layout->columns, grid, options, error));
    BL_TRY(guess_clock(layout, grid, usual_unit, options, error));
    guess_units(layout, grid, options);
    if (options->extent > 0 && !has(layout, BL_ROLE_OFFSET)) {
        return BL_FAIL(
            error, BL_BAD_INPUT,
            "the option extent needs a column of offsets; name one with the option offset");
    }
    layout->is_block_trace = !has(layout, BL_ROLE_FILE) && has(layout, BL_ROLE_OFFSET);
    reading->is_block_trace = layout->is_block_trace;
    layout->only_file = layout->is_block_trace ? bl_slice_of("disk") : reading->name;
    layout->site_owns_device = strstr(heading_of(layout, grid, BL_ROLE_SITE).key, "host") != NULL;
    note_layout(layout, grid, &reading->notes);
    return BL_OK;
}

bool bl_cell_is_missing(bl_slice cell)
{
    return cell.length == 0 || bl_slice_among(cell, "- -1 na n/a #n/a nan null none nil \\n ?");
}

static bl_slice cell_of(const bl_layout *layout, const bl_grid_row *cells, bl_role role)
{
    return bl_grid_cell(cells, layout->columns[role]);
}

static inline bl_slice name_in(const bl_layout *layout, bl_slice cell)
{
    return layout->guarded ? bl_guard_remove(cell) : cell;
}

/* Most traces give seconds, and the general parser would spend a third of the load on them. */
static inline bool read_plain_seconds(bl_slice cell, bl_time *time)
{
    static const uint32_t worth[] = {1000000000, 100000000, 10000000, 1000000, 100000,
                                     10000,      1000,      100,      10,      1};
    uint64_t whole = 0;
    uint64_t fraction = 0;
    const size_t digits = bl_digits_take(&cell, &whole);
    const bool has_fraction = bl_slice_skip(&cell, ".");
    if (digits - 1 >= 10 || whole > 9000000000 || cell.length >= BL_COUNT(worth) ||
        !(has_fraction ? bl_cell_digits(cell, &fraction) : cell.length == 0)) {
        return false;
    }
    *time = (bl_time)(whole * BL_SECOND + fraction * worth[cell.length]);
    return true;
}

static bl_status read_time(const bl_layout *layout, const bl_grid_row *cells, bl_stamp *stamp,
                           bl_error *error)
{
    const bl_clock *clock = &layout->clock;
    const bl_slice cell = cell_of(layout, cells, BL_ROLE_TIME);
    *stamp = (bl_stamp){.kind = BL_STAMP_CERTAIN};
    if (clock->style == BL_CLOCK_NUMBERS && clock->unit == &bl_time_units[BL_UNIT_S] &&
        clock->mark != BL_MARK_COMMA && read_plain_seconds(cell, &stamp->time)) {
        return BL_OK;
    }
    if (has(layout, BL_ROLE_DATE)) {
        return bl_clock_read_dated(clock, cell_of(layout, cells, BL_ROLE_DATE), cell, stamp, error);
    }
    return bl_clock_read(clock, cell, stamp, error);
}

static inline bl_status read_bytes(const bl_layout *layout, const bl_grid_row *cells, bl_role role,
                                   int64_t *bytes, bl_error *error)
{
    const bl_slice cell = cell_of(layout, cells, role);
    const int64_t unit = role == BL_ROLE_SIZE ? layout->size_unit : layout->offset_unit;
    uint64_t count = 0;
    if (cell.length == 0 ||
        (bl_cell_digits(cell, &count) && !__builtin_mul_overflow(count, unit, bytes)) ||
        bl_bytes_parse(cell, layout->clock.mark, unit, bytes)) {
        return BL_OK;
    }
    *bytes = BL_NO_BYTES;
    if (bl_cell_is_missing(cell)) {
        return BL_OK;
    }
    return BL_FAIL(error, BL_BAD_INPUT, "'%.*s' is no %s", BL_SHOWN(cell), bl_role_names[role]);
}

static bl_status read_op(const bl_layout *layout, bl_slice cell, bl_row *row, bl_error *error)
{
    if (!layout->ops_are_flags) {
        bl_row_set_op(row, name_in(layout, cell));
        return BL_OK;
    }
    const int lowest = bl_hex_digit(bl_slice_at(cell, cell.length - 1));
    row->op = lowest % 2 == 1 ? BL_OP_READ : BL_OP_WRITE;
    return lowest >= 0 ? BL_OK
                       : BL_FAIL(error, BL_BAD_INPUT, "'%.*s' are no flags", BL_SHOWN(cell));
}

/* A disk's number means something only together with its host. */
static bl_status read_device(const bl_layout *layout, const bl_grid_row *cells, bl_row *row,
                             bl_arena *arena, bl_error *error)
{
    if (row->offset == BL_NO_BYTES) {
        return BL_FAIL(error, BL_BAD_INPUT, "the offset is missing");
    }
    const bl_slice device = cell_of(layout, cells, BL_ROLE_DEVICE);
    row->file = device.length > 0 ? device : layout->only_file;
    if (!layout->site_owns_device || row->site.text == NULL) {
        return BL_OK;
    }
    const bl_slice parts[] = {row->site, bl_slice_of("_"), row->file};
    return bl_arena_join(arena, parts, BL_COUNT(parts), &row->file, error);
}

static bl_status read_file(const bl_layout *layout, const bl_grid_row *cells, bl_row *row,
                           bl_error *error)
{
    const bl_slice cell = cell_of(layout, cells, BL_ROLE_FILE);
    if (cell.length == 0 && has(layout, BL_ROLE_FILE)) {
        return BL_FAIL(error, BL_BAD_INPUT, "the file's name is missing");
    }
    row->file = cell.length > 0 ? name_in(layout, cell) : layout->only_file;
    return BL_OK;
}

bl_status bl_layout_read(const bl_layout *layout, const bl_grid_row *cells, bl_batch *batch,
                         bl_error *error)
{
    bl_row *row = bl_batch_add(batch);
    BL_TRY(read_time(layout, cells, &row->stamp, error));
    BL_TRY(read_bytes(layout, cells, BL_ROLE_SIZE, &row->size, error));
    BL_TRY(read_bytes(layout, cells, BL_ROLE_OFFSET, &row->offset, error));
    BL_TRY(read_op(layout, cell_of(layout, cells, BL_ROLE_OP), row, error));
    const bl_slice site = cell_of(layout, cells, BL_ROLE_SITE);
    if (site.length > 0) {
        row->site = name_in(layout, site);
    }
    return layout->is_block_trace ? read_device(layout, cells, row, &batch->arena, error)
                                  : read_file(layout, cells, row, error);
}
