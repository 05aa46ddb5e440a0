#include "trace/formats/headings.h"
#include "trace/formats/layout.h"

typedef struct {
    size_t *columns;
    const bl_grid *grid;
    const bl_load_options *options;
} assignment;

typedef bool cell_test(bl_slice cell);

static bool is_time(bl_slice cell)
{
    bl_clock_style style = BL_CLOCK_NUMBERS;
    return bl_clock_style_of(cell, &style);
}

static bool is_time_of_day(bl_slice cell)
{
    bl_stamp stamp;
    return (bl_slice_has(cell, ":") || bl_slice_find(cell, ".") < bl_slice_find_last(cell, ".")) &&
           bl_calendar_parse(&(bl_calendar){.no_date = true}, cell, &stamp);
}

/* Unlike a column of times, a column of dates may hold 20240330. */
static bool is_day(bl_slice cell)
{
    bl_stamp stamp;
    return bl_calendar_parse(&(bl_calendar){0}, cell, &stamp) && stamp.kind != BL_STAMP_TIME_OF_DAY;
}

static bool is_date(bl_slice cell)
{
    bl_clock_style style = BL_CLOCK_NUMBERS;
    return bl_clock_style_of(cell, &style) && style == BL_CLOCK_DATES;
}

static bool is_clock(bl_slice cell)
{
    return bl_slice_has(cell, ":") && is_time(cell);
}

static bool is_count(bl_slice cell)
{
    int64_t count = 0;
    return bl_count_parse(cell, &count);
}

/* Unlike a row's number or a size: it has decimals, or the ten digits of an epoch. */
static bool is_fine_number(bl_slice cell)
{
    return is_time(cell) && (!is_count(cell) || cell.length >= 10);
}

static bool is_bytes(bl_slice cell)
{
    int64_t bytes = 0;
    return bl_cell_is_missing(cell) || bl_bytes_parse(cell, BL_MARK_EITHER, 2, &bytes);
}

static bool is_text(bl_slice cell)
{
    return !is_time(cell);
}

static bool is_name(bl_slice cell)
{
    return is_text(cell) || is_count(cell);
}

static bool is_op(bl_slice cell)
{
    bl_row row = {.op = BL_OP_OTHER};
    bl_row_set_op(&row, cell);
    return row.op != BL_OP_OTHER && !is_count(cell);
}

/* Whether at least half of the column's cells that are not empty pass, and some do. */
static bool mostly(const bl_grid *grid, size_t column, cell_test *test)
{
    size_t passed = 0;
    size_t filled = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const bl_slice cell = bl_grid_cell(&grid->rows[i], column);
        filled += cell.length > 0;
        passed += cell.length > 0 && test(cell);
    }
    return passed > 0 && 2 * passed >= filled;
}

static bool is_empty(const bl_grid *grid, size_t column)
{
    for (size_t i = 0; i < grid->count; i++) {
        if (bl_grid_cell(&grid->rows[i], column).length > 0) {
            return false;
        }
    }
    return true;
}

static bool is_free(const assignment *self, size_t column)
{
    for (size_t role = 0; role < BL_ROLES; role++) {
        if (self->columns[role] == column) {
            return false;
        }
    }
    return true;
}

static bool is_open(const assignment *self, bl_role role)
{
    return self->columns[role] == BL_NO_COLUMN && self->options->columns[role] == NULL;
}

static void list_columns(const bl_grid *grid, bl_error *error)
{
    const bl_grid_row *shown = grid->headings.count > 0 ? &grid->headings : &grid->rows[0];
    for (size_t i = 0; i < shown->count && i < 20; i++) {
        bl_error_append(error, "%s'%.*s'", i > 0 ? ", " : " ", BL_SHOWN(shown->cells[i]));
    }
    bl_error_append(error, "%s", shown->count > 20 ? " and more" : "");
}

/* The first heading that is the very name, or else the first that is near enough. */
static size_t find_heading(const bl_grid_row *headings, const char *name)
{
    size_t near = BL_NO_COLUMN;
    for (size_t i = headings->count; i-- > 0;) {
        near = bl_heading_matches(headings->cells[i], name) ? i : near;
    }
    for (size_t i = 0; i < headings->count; i++) {
        if (bl_slice_is(headings->cells[i], name)) {
            return i;
        }
    }
    return near;
}

static bl_status assign_by_option(const assignment *self, bl_role role, bl_error *error)
{
    const char *name = self->options->columns[role];
    size_t *column = &self->columns[role];
    *column = name != NULL ? find_heading(&self->grid->headings, name) : BL_NO_COLUMN;
    if (name == NULL || *column != BL_NO_COLUMN || strcmp(name, "none") == 0) {
        return BL_OK;
    }
    int64_t number = 0;
    if (bl_count_parse(bl_slice_of(name), &number) && number >= 1 &&
        (uint64_t)number <= self->grid->width) {
        *column = (size_t)number - 1;
        return BL_OK;
    }
    bl_error_set(error, "the option %s names no column: '%.60s' is not among", bl_role_names[role],
                 name);
    list_columns(self->grid, error);
    bl_error_append(error, ", nor a number from 1 to %zu", self->grid->width);
    return BL_BAD_INPUT;
}

/* With a test, the column's cells must bear its heading out, as far as the sample has any. */
static void assign_by_heading(const assignment *self, bl_role role, cell_test *test)
{
    const bl_grid *grid = self->grid;
    size_t best_rank = is_open(self, role) ? SIZE_MAX : 0;
    for (size_t i = 0; i < grid->headings.count; i++) {
        const bl_heading heading = bl_heading_parse(grid->headings.cells[i]);
        const size_t rank = bl_heading_rank(&heading, role);
        if (rank > 0 && rank < best_rank && is_free(self, i) &&
            (test == NULL || mostly(grid, i, test) || (role > BL_ROLE_FILE && is_empty(grid, i)))) {
            self->columns[role] = i;
            best_rank = rank;
        }
    }
}

/* Takes the first free column from `first` on that passes; with `alone`, only if no other does. */
static void assign_by_cells(const assignment *self, bl_role role, cell_test *test, size_t first,
                            bool alone)
{
    size_t found = BL_NO_COLUMN;
    for (size_t i = first; i < self->grid->width && is_open(self, role); i++) {
        if (is_free(self, i) && mostly(self->grid, i, test)) {
            if (found != BL_NO_COLUMN && alone) {
                return;
            }
            found = found == BL_NO_COLUMN ? i : found;
        }
    }
    self->columns[role] = found != BL_NO_COLUMN ? found : self->columns[role];
}

static void assign_time(const assignment *self)
{
    size_t *columns = self->columns;
    assign_by_heading(self, BL_ROLE_TIME, is_time);
    assign_by_cells(self, BL_ROLE_TIME, is_clock, 0, false);
    assign_by_heading(self, BL_ROLE_TIME, is_time_of_day);
    if (columns[BL_ROLE_TIME] == BL_NO_COLUMN) {
        assign_by_heading(self, BL_ROLE_DATE, is_time);
        columns[BL_ROLE_TIME] = columns[BL_ROLE_DATE];
        columns[BL_ROLE_DATE] = BL_NO_COLUMN;
    }
    assign_by_cells(self, BL_ROLE_TIME, is_date, 0, false);
    assign_by_heading(self, BL_ROLE_TIME, NULL);
    if (columns[BL_ROLE_TIME] != BL_NO_COLUMN &&
        mostly(self->grid, columns[BL_ROLE_TIME], is_time_of_day)) {
        assign_by_heading(self, BL_ROLE_DATE, is_day);
        assign_by_cells(self, BL_ROLE_DATE, is_date, 0, false);
    }
}

/* Under headings that say nothing, a column is taken by its cells only if it has no rival. */
static void assign_the_rest(const assignment *self)
{
    const size_t *columns = self->columns;
    const bool headed = self->grid->headings.count > 0;
    assign_by_heading(self, BL_ROLE_FILE, NULL);
    assign_by_heading(self, BL_ROLE_OP, NULL);
    assign_by_heading(self, BL_ROLE_SIZE, is_bytes);
    assign_by_heading(self, BL_ROLE_OFFSET, is_bytes);
    assign_by_heading(self, BL_ROLE_SITE, NULL);
    assign_by_cells(self, BL_ROLE_TIME, is_fine_number, 0, headed);
    assign_by_cells(self, BL_ROLE_TIME, is_time, 0, headed);
    assign_by_cells(self, BL_ROLE_OP, is_op, 0, false);
    if (columns[BL_ROLE_FILE] == BL_NO_COLUMN && columns[BL_ROLE_OFFSET] != BL_NO_COLUMN) {
        assign_by_heading(self, BL_ROLE_DEVICE, NULL);
        return;
    }
    assign_by_cells(self, BL_ROLE_FILE, is_text, 0, headed);
    assign_by_cells(self, BL_ROLE_FILE, is_name, 0, headed);
    if (!headed && columns[BL_ROLE_OP] != BL_NO_COLUMN) {
        assign_by_cells(self, BL_ROLE_SIZE, is_count, columns[BL_ROLE_OP], true);
    }
}

bl_status bl_roles_assign(size_t columns[BL_ROLES], const bl_grid *grid,
                          const bl_load_options *options, bl_error *error)
{
    assignment self = {.grid = grid, .options = options};
    self.columns = columns;
    for (bl_role role = 0; role < BL_ROLES; role++) {
        BL_TRY(assign_by_option(&self, role, error));
    }
    assign_time(&self);
    assign_the_rest(&self);
    if (columns[BL_ROLE_TIME] != BL_NO_COLUMN) {
        return BL_OK;
    }
    bl_error_set(error, "no time column among");
    list_columns(grid, error);
    bl_error_append(error,
                    "; name one with the option time, or another format with the option format");
    return BL_BAD_INPUT;
}
