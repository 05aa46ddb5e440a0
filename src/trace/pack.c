#include "trace/pack.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "trace/builder.h"

enum { DIGIT_BITS = 5, MORE = 1 << DIGIT_BITS, LONGEST_NUMBER = 13, ROWS_PER_STEP = 1 << 16 };

static const char alphabet[] = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";

typedef enum { TIME, FILE_NUMBER, OP, SIZE, OFFSET, SITE, FIELDS } field;

static const struct {
    const char *key;
    unsigned column; /* 0 for those that every trace has */
} fields[FIELDS] = {
    [TIME] = {"time", 0},
    [FILE_NUMBER] = {"file", 0},
    [OP] = {"op", BL_COLUMN_OP},
    [SIZE] = {"size", BL_COLUMN_SIZE},
    [OFFSET] = {"offset", BL_COLUMN_OFFSET},
    [SITE] = {"site", BL_COLUMN_SITE},
};

static bool is_kept(field which, unsigned columns)
{
    return fields[which].column == 0 || (columns & fields[which].column) != 0;
}

static uint64_t stored_value(const bl_events *events, field which, size_t row)
{
    switch (which) {
    case TIME:
        return (uint64_t)(events->time[row] - (row > 0 ? events->time[row - 1] : 0));
    case FILE_NUMBER:
        return events->file[row];
    case OP:
        return events->op[row];
    case SIZE:
        return (uint64_t)events->size[row] + 1;
    case OFFSET:
        return (uint64_t)events->offset[row] + 1;
    default:
        return (uint32_t)(events->site[row] + 1);
    }
}

/* NULL when out of memory, as from jansson's own constructors. */
static json_t *pack_column(const bl_events *events, field which)
{
    char *text = NULL;
    size_t capacity = 0;
    size_t length = 0;
    for (size_t row = 0; row < events->count; row++) {
        char *grown = bl_reserve(text, &capacity, length + LONGEST_NUMBER, 1);
        if (grown == NULL) {
            free(text);
            return NULL;
        }
        text = grown;
        uint64_t value = stored_value(events, which, row);
        for (; value >= MORE; value >>= DIGIT_BITS) {
            text[length++] = alphabet[MORE + value % MORE];
        }
        text[length++] = alphabet[value];
    }
    json_t *column = json_stringn_nocheck(text != NULL ? text : "", length);
    free(text);
    return column;
}

static json_t *pack_names(const bl_names *names)
{
    json_t *list = json_array();
    for (uint32_t number = 0; number < bl_names_count(names); number++) {
        if (json_array_append_new(list, json_string_nocheck(bl_names_text(names, number))) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

bl_status bl_trace_pack(const bl_trace *trace, const bl_task *task, json_t **result,
                        bl_error *error)
{
    const bl_vocabulary *names = bl_trace_vocabulary(trace);
    const bl_events events = bl_trace_events(trace);
    json_t *packed =
        json_pack("{s:I, s:I, s:I, s:o, s:o, s:o}", "origin_ns", (json_int_t)bl_trace_origin(trace),
                  "window_ns", (json_int_t)bl_trace_window(trace), "events",
                  (json_int_t)events.count, "files", pack_names(names->files), "ops",
                  pack_names(names->ops), "sites", pack_names(names->sites));
    bl_status status = packed != NULL ? BL_OK : BL_FAIL_MEMORY(error);
    for (field which = TIME; which < FIELDS && status == BL_OK; which++) {
        status = bl_task_step(task, "saving", (double)which / FIELDS, error);
        if (status == BL_OK && is_kept(which, names->columns) &&
            json_object_set_new(packed, fields[which].key, pack_column(&events, which)) != 0) {
            status = BL_FAIL_MEMORY(error);
        }
    }
    if (status != BL_OK) {
        json_decref(packed);
        return status;
    }
    *result = packed;
    return BL_OK;
}

typedef struct {
    const char *next[FIELDS]; /* NULL for a column that is absent */
    uint64_t most[FIELDS];
    int8_t digits[256];
    bl_time origin;
    bl_time window;
    json_int_t count;
} unpacker;

static bl_status fail_damaged(const char *part, bl_error *error)
{
    return BL_FAIL(error, BL_BAD_INPUT, "the stored trace is damaged in its '%s'", part);
}

static bool read_number(unpacker *self, field which, uint64_t *value)
{
    *value = 0;
    for (unsigned shift = 0; self->next[which] != NULL; shift += DIGIT_BITS) {
        const int8_t digit = self->digits[(unsigned char)*self->next[which]++];
        const uint64_t bits = (uint64_t)digit % MORE;
        if (digit < 0 || shift >= 64 || (bits << shift) >> shift != bits) {
            return false;
        }
        *value |= bits << shift;
        if (digit < MORE) {
            break;
        }
    }
    return *value <= self->most[which];
}

static bl_status unpack_names(const json_t *packed, const char *key, bl_names *names,
                              bl_error *error)
{
    const json_t *list = json_object_get(packed, key);
    if (!json_is_array(list)) {
        return fail_damaged(key, error);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *name = json_array_get(list, i);
        uint32_t number = UINT32_MAX;
        if (json_is_string(name)) {
            BL_TRY(bl_names_intern(names, json_string_value(name), json_string_length(name),
                                   &number, error));
        }
        if (number != i) {
            return fail_damaged(key, error);
        }
    }
    return BL_OK;
}

static bl_status unpack_vocabulary(unpacker *self, const json_t *packed, bl_vocabulary *names,
                                   bl_error *error)
{
    BL_TRY(unpack_names(packed, "files", names->files, error));
    BL_TRY(unpack_names(packed, "ops", names->ops, error));
    BL_TRY(unpack_names(packed, "sites", names->sites, error));
    if (bl_names_count(names->ops) > BL_OPS_MAX) {
        return fail_damaged("ops", error);
    }
    if (self->count > 0 && bl_names_count(names->files) == 0) {
        return fail_damaged("files", error);
    }
    self->most[TIME] = (uint64_t)self->window;
    self->most[FILE_NUMBER] = bl_names_count(names->files) - 1;
    self->most[OP] = bl_names_count(names->ops) - 1;
    self->most[SIZE] = self->most[OFFSET] = (uint64_t)INT64_MAX + 1;
    self->most[SITE] = bl_names_count(names->sites);
    return BL_OK;
}

static bl_status unpack_events(unpacker *self, bl_builder *builder, const bl_task *task,
                               bl_error *error)
{
    for (json_int_t row = 0; row < self->count; row++) {
        uint64_t values[FIELDS];
        for (field which = TIME; which < FIELDS; which++) {
            if (!read_number(self, which, &values[which])) {
                return fail_damaged(fields[which].key, error);
            }
        }
        self->most[TIME] -= values[TIME];
        const bl_event event = {
            .time = self->origin + (self->window - (bl_time)self->most[TIME]),
            .size = values[SIZE] > 0 ? (int64_t)(values[SIZE] - 1) : BL_NO_BYTES,
            .offset = values[OFFSET] > 0 ? (int64_t)(values[OFFSET] - 1) : BL_NO_BYTES,
            .file = (uint32_t)values[FILE_NUMBER],
            .site = (uint32_t)(values[SITE] - 1),
            .op = (uint8_t)values[OP]};
        BL_TRY(bl_builder_add(builder, &event, 1, error));
        if (row % ROWS_PER_STEP == 0) {
            BL_TRY(bl_task_step(task, "opening", (double)row / (double)self->count, error));
        }
    }
    for (field which = TIME; which < FIELDS; which++) {
        if (self->next[which] != NULL && *self->next[which] != '\0') {
            return fail_damaged(fields[which].key, error);
        }
    }
    return BL_OK;
}

static bl_status start_unpacking(unpacker *self, const json_t *packed, unsigned *columns,
                                 bl_error *error)
{
    const json_t *origin = json_object_get(packed, "origin_ns");
    const json_t *window = json_object_get(packed, "window_ns");
    const json_t *count = json_object_get(packed, "events");
    *self = (unpacker){.origin = json_integer_value(origin),
                       .window = json_integer_value(window),
                       .count = json_integer_value(count)};
    if (!json_is_integer(origin) || !json_is_integer(window) || self->window < 0 ||
        self->origin > INT64_MAX - self->window) {
        return fail_damaged("window_ns", error);
    }
    if (!json_is_integer(count) || self->count < 0) {
        return fail_damaged("events", error);
    }
    for (field which = TIME; which < FIELDS; which++) {
        const json_t *column = json_object_get(packed, fields[which].key);
        self->next[which] = json_string_value(column);
        if (self->next[which] == NULL && (column != NULL || fields[which].column == 0)) {
            return fail_damaged(fields[which].key, error);
        }
        *columns |= column != NULL ? fields[which].column : 0;
    }
    memset(self->digits, -1, sizeof self->digits);
    for (int digit = 0; digit < 2 * MORE; digit++) {
        self->digits[(unsigned char)alphabet[digit]] = (int8_t)digit;
    }
    return BL_OK;
}

bl_status bl_trace_unpack(const json_t *packed, const bl_task *task, bl_trace **result,
                          bl_error *error)
{
    unpacker self;
    unsigned columns = 0;
    bl_builder *builder = NULL;
    BL_TRY(start_unpacking(&self, packed, &columns, error));
    BL_TRY(bl_builder_new(columns, &builder, error));
    bl_status status = unpack_vocabulary(&self, packed, bl_builder_vocabulary(builder), error);
    if (status == BL_OK) {
        status = unpack_events(&self, builder, task, error);
    }
    if (status == BL_OK) {
        const bl_window window = {self.origin, self.origin + self.window};
        status = bl_builder_finish(builder, &window, task, result, error);
    }
    bl_builder_free(builder);
    return status;
}
