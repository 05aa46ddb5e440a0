/*
 * JSON Lines: an object a line, whose keys serve as a table's headings. An array of such objects
 * is read too, as are objects that are indented over several lines.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "trace/formats/layout.h"
#include "trace/parse/json_object.h"

enum { DEEPEST_INDENT = 16 };

typedef struct {
    bl_layout layout;        /* over cells that are in the order of the roles */
    bl_slice keys[BL_ROLES]; /* in the arena */
    bl_arena arena;
    char closing[DEEPEST_INDENT + sizeof "\n}"]; /* how an object of several lines ends, or empty */
} objects;

/* The sample as a table. */
typedef struct {
    bl_grid grid;
    bl_fields keys;
    bl_fields values;
} survey;

typedef struct {
    const objects *reader;
    bl_slice cells[BL_ROLES];
} record;

static bl_slice skip_punctuation(bl_slice text)
{
    while (text.length > 0 && text.text[0] != '\0' && strchr(" \t\r\n[],\x1e", text.text[0])) {
        bl_slice_take(&text, 1);
    }
    return text;
}

static bool recognise(bl_slice sample)
{
    sample = skip_punctuation(sample);
    while (bl_slice_starts(sample, "#") || bl_slice_starts(sample, "//")) {
        bl_slice_line(&sample);
        sample = skip_punctuation(sample);
    }
    return bl_slice_skip(&sample, "{") && bl_slice_starts(skip_punctuation(sample), "\"");
}

/* A bad object takes the rest of its line with it, or the rest of its several lines. */
static bl_status take_object(const objects *self, bl_slice *text, bl_arena *arena,
                             bl_member_function *visit, void *context, bl_error *error)
{
    const char *end = bl_slice_end(*text);
    const bool spread = self->closing[0] != '\0' && text->text[0] == '{';
    bl_slice bounded = *text;
    bounded.length = spread ? bounded.length : bl_slice_find(bounded, "\n");
    const bl_status status = bl_json_object_take(&bounded, arena, visit, context, error);
    if (status == BL_OK) {
        *text = bl_slice_between(bounded.text, end);
    } else if (!spread || !bl_slice_pass(text, self->closing)) {
        bl_slice_line(text);
    }
    return status;
}

static void find_closing(objects *self, bl_slice sample)
{
    bl_slice before = bl_slice_take(&sample, bl_slice_find(sample, "{"));
    if (!bl_slice_is(bl_slice_line(&sample), "{")) {
        return;
    }
    size_t indent = 0;
    while (indent < DEEPEST_INDENT && indent < before.length &&
           bl_is_space(before.text[before.length - indent - 1])) {
        indent++;
    }
    bl_slice_take(&before, before.length - indent);
    self->closing[0] = '\n';
    memcpy(self->closing + 1, before.text, indent);
    self->closing[1 + indent] = '}';
}

static bl_status note_member(void *context, bl_slice key, bl_slice value, bl_error *error)
{
    survey *self = context;
    size_t column = 0;
    while (column < self->keys.count && !bl_slice_same(self->keys.at[column], key)) {
        column++;
    }
    if (column == BL_FIELDS_MAX) {
        return BL_OK;
    }
    if (column == self->keys.count) {
        BL_TRY(bl_arena_copy(&self->grid.arena, key, &self->keys.at[self->keys.count++], error));
    }
    while (self->values.count <= column) {
        self->values.at[self->values.count++] = BL_EMPTY;
    }
    self->values.at[column] = value;
    return BL_OK;
}

/* Bad objects are left for reading to report, with their lines. */
static bl_status tabulate(const objects *self, bl_slice sample, survey *found, bl_error *error)
{
    bl_grid *grid = &found->grid;
    while (grid->count < BL_GRID_ROWS && (sample = skip_punctuation(sample)).length > 0) {
        found->values.count = 0;
        const bl_status status =
            take_object(self, &sample, &grid->arena, note_member, found, error);
        if (status == BL_OK) {
            BL_TRY(bl_grid_keep(grid, &found->values, &grid->rows[grid->count++], error));
        } else if (status != BL_BAD_INPUT) {
            return status;
        }
    }
    grid->width = found->keys.count;
    return bl_grid_keep(grid, &found->keys, &grid->headings, error);
}

static bl_status plan(bl_reading *reading, survey *found, bl_error *error)
{
    objects *self = reading->state;
    find_closing(self, reading->sample);
    BL_TRY(tabulate(self, reading->sample, found, error));
    if (found->grid.count == 0) {
        self->layout.clock = bl_clock_of_seconds;
        return BL_OK;
    }
    if (found->grid.width == 0) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "its objects hold no plain values; each event must be an object of its own, "
                       "on a line or in an outermost array");
    }
    BL_TRY(bl_layout_guess(&self->layout, &found->grid, NULL, reading, error));
    for (size_t role = 0; role < BL_ROLES; role++) {
        size_t *column = &self->layout.columns[role];
        if (*column != BL_NO_COLUMN) {
            BL_TRY(bl_arena_copy(&self->arena, found->keys.at[*column], &self->keys[role], error));
            *column = role;
        }
    }
    return BL_OK;
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    survey *found = bl_allocate(1, sizeof *found);
    if (found == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = plan(reading, found, error);
    bl_grid_release(&found->grid);
    free(found);
    return status;
}

static bl_status keep_member(void *context, bl_slice key, bl_slice value, bl_error *error)
{
    (void)error;
    record *self = context;
    for (size_t role = 0; role < BL_ROLES; role++) {
        if (self->reader->keys[role].text != NULL && bl_slice_same(self->reader->keys[role], key)) {
            self->cells[role] = value;
        }
    }
    return BL_OK;
}

/* What lies between objects is a record of its own, so that a fault is placed on its own line. */
static bl_status read_record(void *state, bl_slice *text, bl_batch *batch, bl_error *error)
{
    const bl_slice rest = skip_punctuation(*text);
    if (rest.length < text->length) {
        *text = rest;
        return BL_OK;
    }
    record found = {.reader = state};
    for (size_t role = 0; role < BL_ROLES; role++) {
        found.cells[role] = BL_EMPTY;
    }
    BL_TRY(take_object(found.reader, text, &batch->arena, keep_member, &found, error));
    const bl_grid_row cells = {.cells = found.cells, .count = BL_ROLES};
    return bl_layout_read(&found.reader->layout, &cells, batch, error);
}

static size_t cut(const void *state, bl_slice lines)
{
    const objects *self = state;
    if (self->closing[0] == '\0') {
        return lines.length;
    }
    const size_t last = bl_slice_find_last(lines, self->closing);
    return last < lines.length ? last + strlen(self->closing) : 0;
}

static void release(void *state)
{
    bl_arena_release(&((objects *)state)->arena);
}

const bl_format bl_jsonl_format = {
    .name = "jsonl",
    .summary = "JSON Lines, or a JSON array of objects",
    .state_size = sizeof(objects),
    .has_columns = true,
    .recognise = recognise,
    .begin = begin,
    .release = release,
    .read_record = read_record,
    .cut = cut,
};
