/* Traces as CSV (RFC 4180) or TSV: time in seconds, file, and the other columns that they have. */
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "trace/formats/writer.h"
#include "trace/parse/guard.h"

/* A cell is copied in whole strides, which may run past its end on both sides of the copy. */
enum { STRIDE = 32, ROW_BESIDES_NAMES = 4 * BL_DIGITS_MAX + STRIDE };

/* The names of many files are not all in the cache, so each is asked for ahead of its row. */
enum { ROWS_AHEAD = 16 };

/* Every name as it is written, after its separator. Name i runs from starts[i] to starts[i + 1]. */
typedef struct {
    bl_buffer text;
    size_t *starts;
    size_t longest;
} cells;

typedef struct {
    char separator;
    bool on_terminal;
    unsigned columns;
    cells files;
    cells ops;
    cells sites;
} table;

static bool needs_quotes(bl_slice name)
{
    for (size_t at = 0; at < name.length; at++) {
        if ((unsigned char)name.text[at] < ' ' || strchr("\",;|", name.text[at]) != NULL) {
            return true;
        }
    }
    return bl_slice_trim(name).length != name.length;
}

static bl_status add_name(const table *self, bl_slice name, bl_buffer *out, bl_error *error)
{
    while (name.length > 0) {
        if (name.text[0] == '"') {
            BL_TRY(bl_buffer_add(out, bl_slice_take(&name, 1), error));
            BL_TRY(bl_buffer_add(out, bl_slice_of("\""), error));
        } else if (self->on_terminal) {
            const bl_glyph glyph = bl_text_glyph(name.text, name.length, false);
            bl_slice_take(&name, glyph.consumed);
            BL_TRY(bl_buffer_add(out, bl_slice_of(glyph.shown), error));
        } else {
            BL_TRY(bl_buffer_add(out, bl_slice_take(&name, bl_slice_find(name, "\"")), error));
        }
    }
    return BL_OK;
}

static bl_status add_cell(const table *self, bl_slice name, bl_buffer *out, bl_error *error)
{
    const bl_slice quote = {"\"", needs_quotes(name)};
    BL_TRY(bl_buffer_add(out, (bl_slice){&self->separator, 1}, error));
    BL_TRY(bl_buffer_add(out, quote, error));
    BL_TRY(bl_buffer_add(out, (bl_slice){"'", bl_guard_is_needed(name)}, error));
    BL_TRY(add_name(self, name, out, error));
    return bl_buffer_add(out, quote, error);
}

static bl_status make_cells(const table *self, const bl_names *names, cells *made, bl_error *error)
{
    const uint32_t count = bl_names_count(names);
    made->starts = bl_allocate((size_t)count + 1, sizeof *made->starts);
    if (made->starts == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (uint32_t i = 0; i < count; i++) {
        BL_TRY(add_cell(self, bl_slice_of(bl_names_text(names, i)), &made->text, error));
        made->starts[i + 1] = made->text.length;
        const size_t length = made->text.length - made->starts[i];
        made->longest = length > made->longest ? length : made->longest;
    }
    return bl_buffer_reserve(&made->text, STRIDE, error);
}

static bl_status begin(const bl_writing *writing, char separator, bl_buffer *out, bl_error *error)
{
    static const struct {
        const char *name;
        unsigned column;
    } headings[] = {{"file", 0},
                    {"op", BL_COLUMN_OP},
                    {"size", BL_COLUMN_SIZE},
                    {"offset", BL_COLUMN_OFFSET},
                    {"site", BL_COLUMN_SITE}};
    table *self = writing->state;
    self->separator = separator;
    self->columns = writing->vocabulary->columns;
    self->on_terminal = strcmp(writing->path, "-") == 0 && isatty(STDOUT_FILENO);
    BL_TRY(make_cells(self, writing->vocabulary->files, &self->files, error));
    BL_TRY(make_cells(self, writing->vocabulary->ops, &self->ops, error));
    BL_TRY(make_cells(self, writing->vocabulary->sites, &self->sites, error));

    BL_TRY(bl_buffer_add(out, bl_slice_of("time"), error));
    for (size_t i = 0; i < BL_COUNT(headings); i++) {
        if ((headings[i].column & ~self->columns) == 0) {
            BL_TRY(add_cell(self, bl_slice_of(headings[i].name), out, error));
        }
    }
    return bl_buffer_add(out, bl_slice_of("\n"), error);
}

static bl_status begin_csv(const bl_writing *writing, bl_buffer *out, bl_error *error)
{
    return begin(writing, ',', out, error);
}

static bl_status begin_tsv(const bl_writing *writing, bl_buffer *out, bl_error *error)
{
    return begin(writing, '\t', out, error);
}

static inline char *put_cell(char *at, bl_slice cell)
{
    for (size_t done = 0; done < cell.length; done += STRIDE) {
        memcpy(at + done, cell.text + done, STRIDE);
    }
    return at + cell.length;
}

/* The text of a whole second, which neighbouring rows often share. */
typedef struct {
    uint64_t number;
    size_t length;
    char text[STRIDE];
} second;

/* Nine decimals, or six where those say it all. */
static inline char *put_time(char *at, bl_time time, second *last)
{
    const uint64_t size = time < 0 ? 0 - (uint64_t)time : (uint64_t)time;
    const uint32_t fraction = (uint32_t)(size % BL_SECOND);
    if (size / BL_SECOND != last->number) {
        last->number = size / BL_SECOND;
        last->length = (size_t)(bl_put_count(last->text, last->number) - last->text);
    }
    *at = '-';
    at = put_cell(at + (time < 0), (bl_slice){last->text, last->length});
    *at++ = '.';
    at = bl_put_digits(at, bl_eight_digits(fraction / 10), 0);
    *at++ = (char)('0' + fraction % 10);
    return fraction % 1000 == 0 ? at - 3 : at;
}

static inline char *put_bytes(char *at, char separator, int64_t bytes)
{
    *at++ = separator;
    return bytes == BL_NO_BYTES ? at : bl_put_count(at, (uint64_t)bytes);
}

static bl_slice cell_of(const cells *all, uint32_t number)
{
    const size_t start = all->starts[number];
    return (bl_slice){all->text.bytes + start, all->starts[number + 1] - start};
}

static inline char *put_marks(char *at, const table *self, const bl_event *event)
{
    const unsigned columns = self->columns;
    at = columns & BL_COLUMN_OP ? put_cell(at, cell_of(&self->ops, event->op)) : at;
    at = columns & BL_COLUMN_SIZE ? put_bytes(at, self->separator, event->size) : at;
    at = columns & BL_COLUMN_OFFSET ? put_bytes(at, self->separator, event->offset) : at;
    if (!(columns & BL_COLUMN_SITE)) {
        return at;
    }
    return event->site != BL_NO_SITE ? put_cell(at, cell_of(&self->sites, event->site))
                                     : put_bytes(at, self->separator, BL_NO_BYTES);
}

static bl_status write_rows(const bl_writing *writing, const bl_event *events, size_t count,
                            bl_buffer *out, bl_error *error)
{
    /* Copies stay in registers; the originals would be read again after every byte written. */
    const table self = *(const table *)writing->state;
    const bl_time origin = writing->options->origin;
    const size_t longest =
        self.files.longest + self.ops.longest + self.sites.longest + ROW_BESIDES_NAMES;
    second last = {.number = UINT64_MAX};
    for (size_t i = 0; i < count; i++) {
        if (out->capacity - out->length < longest) {
            BL_TRY(bl_buffer_reserve(out, longest, error));
        }
        if (i + ROWS_AHEAD < count) {
            __builtin_prefetch(&self.files.starts[events[i + ROWS_AHEAD].file]);
            __builtin_prefetch(cell_of(&self.files, events[i + ROWS_AHEAD / 2].file).text);
        }
        char *const start = out->bytes + out->length;
        char *at = put_time(start, origin + events[i].time, &last);
        at = put_marks(put_cell(at, cell_of(&self.files, events[i].file)), &self, &events[i]);
        *at++ = '\n';
        out->length += (size_t)(at - start);
    }
    return BL_OK;
}

static void release(void *state)
{
    table *self = state;
    cells *const all[] = {&self->files, &self->ops, &self->sites};
    for (size_t i = 0; i < BL_COUNT(all); i++) {
        bl_buffer_release(&all[i]->text);
        free(all[i]->starts);
    }
}

const bl_writer bl_csv_writer = {
    .suffixes = "csv",
    .state_size = sizeof(table),
    .begin = begin_csv,
    .write = write_rows,
    .release = release,
};

const bl_writer bl_tsv_writer = {
    .suffixes = "tsv tab",
    .state_size = sizeof(table),
    .begin = begin_tsv,
    .write = write_rows,
    .release = release,
};
