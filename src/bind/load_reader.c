/* A format written in Lua: a function that is given each line and returns its event, or nothing. */
#include "bind/load.h"
#include "trace/formats/reader.h"

typedef struct {
    lua_State *L;
    int function; /* its place on the stack */
    const bl_load_options *options;
} script;

/* What crosses the protected call. The status is for failures that are no bad row. */
typedef struct {
    const script *reader;
    bl_slice line;
    bl_batch *batch;
    bl_status status;
} call;

static bl_slice copy_text(lua_State *L, call *self, const char *name)
{
    if (lua_type(L, -1) != LUA_TSTRING && !lua_isinteger(L, -1)) {
        bl_lua_fail(L, "the reader's %s must be text, not a %s", name, luaL_typename(L, -1));
    }
    bl_slice text;
    text.text = lua_tolstring(L, -1, &text.length);
    bl_error error;
    self->status = bl_arena_copy(&self->batch->arena, text, &text, &error);
    bl_lua_raise_if(L, self->status, &error);
    return text;
}

/* Text goes to the usual parsers, which keep digits that a Lua number would lose. */
static bl_stamp read_time(lua_State *L, const bl_load_options *options)
{
    bl_clock clock = {.calendar = options->calendar, .mark = options->decimal};
    clock.unit = options->time_unit != NULL ? options->time_unit : &bl_time_units[BL_UNIT_S];
    if (lua_type(L, -1) != LUA_TSTRING && !lua_isinteger(L, -1)) {
        bl_error digits;
        bl_error_set(&digits, "%.16g", bl_lua_number(L, -1, "the reader's time", BL_ANY_FINITE));
        lua_pushstring(L, digits.message);
        clock.mark = BL_MARK_EITHER;
    }
    const bl_slice text = bl_slice_of(lua_tostring(L, -1));
    bl_clock_style_of(text, &clock.style);
    clock.style = options->time_unit != NULL ? BL_CLOCK_NUMBERS : clock.style;
    bl_stamp stamp;
    bl_error error;
    bl_lua_raise_if(L, bl_clock_read(&clock, text, &stamp, &error), &error);
    return stamp;
}

static int64_t read_bytes(bl_lua_options event, const char *key)
{
    lua_State *L = event.L;
    if (!bl_lua_push_option(event, key)) {
        return BL_NO_BYTES;
    }
    int64_t bytes = 0;
    if (lua_type(L, -1) == LUA_TSTRING &&
        bl_bytes_parse(bl_slice_of(lua_tostring(L, -1)), BL_MARK_EITHER, 1, &bytes)) {
        return bytes;
    }
    return bl_lua_integer(L, -1, key, 0, INT64_MAX);
}

static void add_event(lua_State *L, call *self)
{
    static const char *const keys[] = {"time", "file", "op", "size", "offset", "site", NULL};
    if (!lua_istable(L, -1)) {
        bl_lua_fail(L, "the reader must return a table or nothing, not a %s", luaL_typename(L, -1));
    }
    const bl_lua_options event = bl_lua_check_options(L, -1, keys);
    if (!bl_lua_push_option(event, "file") || !bl_lua_push_option(event, "time")) {
        bl_lua_fail(L, "every event needs a time and a file");
    }
    bl_row *row = bl_batch_add(self->batch);
    row->stamp = read_time(L, self->reader->options);
    lua_pushvalue(L, event.index + 1);
    row->file = copy_text(L, self, "file");
    row->size = read_bytes(event, "size");
    row->offset = read_bytes(event, "offset");
    if (bl_lua_push_option(event, "op")) {
        bl_row_set_op(row, copy_text(L, self, "op"));
    }
    if (bl_lua_push_option(event, "site")) {
        row->site = copy_text(L, self, "site");
    }
}

static int call_reader(lua_State *L)
{
    call *self = lua_touserdata(L, 1);
    lua_pushlstring(L, self->line.text, self->line.length);
    lua_call(L, 1, 1);
    if (lua_toboolean(L, -1)) {
        add_event(L, self);
    } else {
        bl_batch_leave_out(self->batch, "lines that the reader passed over");
    }
    return 0;
}

/* An error in the function is a bad row. It must not jump over the core, which owns memory. */
static bl_status read_line(void *state, bl_slice line, bl_batch *batch, bl_error *error)
{
    const script *reader = state;
    lua_State *L = reader->L;
    call self = {reader, line, batch, BL_OK};
    lua_pushcfunction(L, call_reader);
    lua_pushlightuserdata(L, &self);
    lua_pushvalue(L, reader->function);
    const int outcome = lua_pcall(L, 2, 0, 0);
    if (outcome == LUA_OK) {
        return BL_OK;
    }
    const char *message =
        lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "the reader failed";
    const bool interrupted = strcmp(message, "interrupted") == 0;
    bl_error_set(error, "%s", message);
    lua_pop(L, 1);
    if (outcome == LUA_ERRMEM || self.status != BL_OK) {
        return BL_NO_MEMORY;
    }
    return interrupted ? BL_CANCELLED : BL_BAD_INPUT;
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    (void)error;
    script *reader = reading->state;
    *reader = *(const script *)reading->options->format_context;
    reader->options = reading->options;
    bl_error_append(&reading->notes, ", by the reader given");
    return BL_OK;
}

static const bl_format lua_format = {
    .name = "lua",
    .state_size = sizeof(script),
    .serial = true,
    .has_columns = true,
    .begin = begin,
    .read_line = read_line,
};

void bl_lua_use_reader(lua_State *L, bl_load_options *options)
{
    if (!lua_isfunction(L, -1)) {
        bl_lua_fail(L, "reader must be a function, not a %s", luaL_typename(L, -1));
    }
    const int function = lua_gettop(L);
    script *reader = bl_lua_scratch(L, 1, sizeof *reader);
    *reader = (script){.L = L, .function = function};
    options->format = &lua_format;
    options->format_context = reader;
}
