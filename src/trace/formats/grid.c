/* Each separator is tried in turn, and the one that makes the most sense of the sample wins. */
#include "trace/formats/grid.h"

#include "trace/formats/headings.h"

enum {
    MOST_TITLES_WITH_TIMES = 8, /* such as "Exported,2024-03-30" */
    HEADING_WORTH = 2 * BL_GRID_ROWS,
    NO_ROW = BL_GRID_ROWS
};

bl_status bl_grid_keep(bl_grid *grid, const bl_fields *fields, bl_grid_row *row, bl_error *error)
{
    bl_slice *cells = bl_arena_take(&grid->arena, fields->count * sizeof *cells);
    if (cells == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    row->cells = memcpy(cells, fields->at, fields->count * sizeof *cells);
    row->count = fields->count;
    return BL_OK;
}

void bl_grid_release(bl_grid *grid)
{
    bl_arena_release(&grid->arena);
}

bool bl_line_is_filler(bl_slice line)
{
    for (size_t at = 0; at < line.length; at++) {
        if (line.text[at] == '\0' || strchr(" \t\r\n,;|\"-=+:`", line.text[at]) == NULL) {
            return false;
        }
    }
    return true;
}

bool bl_line_is_comment(bl_slice line)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!"};
    line = bl_slice_trim(line);
    for (size_t i = 0; i < BL_COUNT(errors); i++) {
        if (bl_slice_starts(line, errors[i])) {
            return false;
        }
    }
    return bl_slice_starts(line, "#") || bl_slice_starts(line, "// ");
}

static bool is_comment(const bl_grid_row *row)
{
    return bl_line_is_comment(row->text);
}

/* A header may be a comment: "# time,file", or the "#Fields: date time" of W3C logs. */
static bl_slice without_comment_mark(bl_slice text)
{
    bl_slice rest = text;
    if (!bl_slice_skip(&rest, "#Fields:") && !bl_slice_skip(&rest, "#fields\t") &&
        bl_slice_skip(&rest, "#") && !bl_is_letter(bl_slice_at(rest, 0)) &&
        bl_slice_at(rest, 0) != ' ') {
        return text;
    }
    return rest;
}

/* Malformed records are left for reading to report, with their lines. */
static bl_status split(bl_grid *grid, bl_slice sample, bl_error *error)
{
    bl_arena_release(&grid->arena);
    for (grid->count = 0; grid->count < BL_GRID_ROWS && sample.length > 0;) {
        const char *start = sample.text;
        sample = without_comment_mark(sample);
        bl_fields fields;
        const bl_status status =
            bl_fields_take(&grid->dialect, &sample, &grid->arena, &fields, error);
        bl_grid_row *row = &grid->rows[grid->count];
        row->text = bl_slice_between(start, sample.text);
        if (status == BL_OK && !bl_line_is_filler(row->text)) {
            BL_TRY(bl_grid_keep(grid, &fields, row, error));
            grid->count++;
        } else if (status == BL_NO_MEMORY) {
            return status;
        }
    }
    return BL_OK;
}

static bool has_time(const bl_grid_row *row)
{
    bl_clock_style style = BL_CLOCK_NUMBERS;
    for (size_t i = 0; i < row->count && !is_comment(row); i++) {
        if (bl_clock_style_of(row->cells[i], &style)) {
            return true;
        }
    }
    return false;
}

static size_t count_known_headings(const bl_grid_row *row, const bl_load_options *options)
{
    size_t known = 0;
    for (size_t i = 0; i < row->count; i++) {
        known += bl_heading_is_known(row->cells[i], options);
    }
    return known;
}

/* The commonest width among the rows that have a time, and how many have it. */
static size_t find_width(bl_grid *grid)
{
    uint16_t votes[BL_FIELDS_MAX + 1] = {0};
    grid->width = 0;
    for (size_t i = 0; i < grid->count; i++) {
        const size_t width = grid->rows[i].count;
        if (has_time(&grid->rows[i]) && ++votes[width] > votes[grid->width]) {
            grid->width = width;
        }
    }
    return votes[grid->width];
}

/* Prose, as in a title or a comment, has words that are headings but seldom the data's width. */
static bool could_head(const bl_grid *grid, const bl_grid_row *row)
{
    const bool may_be_prose = is_comment(row) || grid->dialect.separator == BL_SEPARATOR_BLANKS;
    return !may_be_prose || grid->width == 0 || row->count <= grid->width;
}

/* The row with the most known headings; of equals, the nearest above the data. */
static size_t find_known_header(const bl_grid *grid, const bl_load_options *options, size_t *known)
{
    size_t best = NO_ROW;
    *known = 0;
    for (size_t i = 0, timed = 0; i < grid->count && timed <= MOST_TITLES_WITH_TIMES; i++) {
        const bl_grid_row *row = &grid->rows[i];
        const size_t count = could_head(grid, row) ? count_known_headings(row, options) : 0;
        if (count < 2 && has_time(row)) {
            timed++;
        } else if (timed > 0 ? count >= 2 && count > *known : count > 0 && count >= *known) {
            best = i;
            *known = count;
        }
    }
    return best;
}

/* How much sense the dialect makes of the rows. One column wins only if nothing else does. */
static size_t score(bl_grid *grid, const bl_load_options *options)
{
    const size_t alike = find_width(grid);
    size_t known = 0;
    const size_t header = find_known_header(grid, options, &known);
    const bool is_single = grid->dialect.separator == BL_SEPARATOR_NONE;
    const size_t width = header != NO_ROW ? grid->rows[header].count : grid->width;
    if (!is_single && width < 2) {
        return grid->width == 0 && grid->count > 0 && grid->rows[0].count > 1;
    }
    return 2 * (known * HEADING_WORTH + alike);
}

/* 0,125 is a time and a file's number, unless some such number starts with 0, as in 30,001. */
static bool is_decimal_column(const bl_grid *grid)
{
    bool leading_zero = false;
    for (size_t i = 0; i < grid->count; i++) {
        bl_slice cell = grid->rows[i].cells[0];
        leading_zero = leading_zero || (bl_slice_pass(&cell, ",0") && cell.length > 0);
    }
    return leading_zero;
}

static bl_status choose_separator(bl_grid *grid, bl_slice sample, const bl_load_options *options,
                                  bl_error *error)
{
    static const char candidates[] = {'\t', ';', '|', ',', BL_SEPARATOR_NONE, BL_SEPARATOR_BLANKS};
    char best = ',';
    size_t best_score = 0;
    for (size_t i = 0; i < sizeof candidates; i++) {
        grid->dialect.separator = candidates[i];
        BL_TRY(split(grid, sample, error));
        const size_t found = score(grid, options);
        if (found > best_score || (found == best_score && candidates[i] == BL_SEPARATOR_NONE &&
                                   is_decimal_column(grid))) {
            best = candidates[i];
            best_score = found;
        }
    }
    grid->dialect.separator = best;
    return BL_OK;
}

/* Headings in a language unknown here: the row of the data's width just above the first time. */
static size_t find_unknown_header(const bl_grid *grid, size_t *first_data)
{
    size_t first = 0;
    while (first < grid->count &&
           !(grid->rows[first].count == grid->width && has_time(&grid->rows[first]))) {
        first++;
    }
    if (first == grid->count) {
        return grid->count > 0 ? 0 : NO_ROW;
    }
    while (first > 0 && has_time(&grid->rows[first - 1])) {
        first--;
    }
    *first_data = first;
    const bl_grid_row *above = first > 0 ? &grid->rows[first - 1] : NULL;
    return above != NULL && above->count == grid->width && !is_comment(above) ? first - 1 : NO_ROW;
}

static size_t find_header(const bl_grid *grid, const bl_load_options *options, size_t *first_data)
{
    if (options->header == BL_HEADER_ABSENT || grid->count == 0) {
        return NO_ROW;
    }
    size_t known = 0;
    size_t header = find_known_header(grid, options, &known);
    header = header != NO_ROW ? header : find_unknown_header(grid, first_data);
    return header == NO_ROW && options->header == BL_HEADER_PRESENT ? *first_data : header;
}

/* Leaves only the rows of data in the grid. */
static void set_header_aside(bl_grid *grid, const char *start, const bl_load_options *options)
{
    size_t first_data = 0;
    const size_t header = find_header(grid, options, &first_data);
    grid->titles = header != NO_ROW ? header : first_data;
    if (header != NO_ROW) {
        grid->headings = grid->rows[header];
        grid->width = grid->headings.count;
        first_data = header + 1;
    }
    if (first_data > 0) {
        grid->preamble = (size_t)(bl_slice_end(grid->rows[first_data - 1].text) - start);
    }
    size_t kept = 0;
    for (size_t i = first_data; i < grid->count; i++) {
        if (!is_comment(&grid->rows[i]) || header != NO_ROW) {
            grid->rows[kept++] = grid->rows[i];
        }
    }
    grid->count = kept;
}

bl_status bl_grid_survey(bl_grid *grid, bl_slice sample, const bl_load_options *options,
                         bl_error *error)
{
    const char *start = sample.text;
    grid->dialect = (bl_dialect){options->separator, options->no_quotes};
    /* Excel's own way to name the separator. */
    bl_slice rest = sample;
    if (bl_slice_skip(&rest, "sep=") && bl_slice_at(rest, 0) != '"') {
        grid->dialect.separator = (char)(options->separator ? options->separator : rest.text[0]);
        bl_slice_line(&sample);
        grid->preamble = (size_t)(sample.text - start);
    }
    if (grid->dialect.separator == '\0') {
        BL_TRY(choose_separator(grid, sample, options, error));
    }
    BL_TRY(split(grid, sample, error));
    find_width(grid);
    set_header_aside(grid, start, options);
    grid->comma_is_likely = grid->dialect.separator == ';';
    return BL_OK;
}
