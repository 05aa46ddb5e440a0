/* The C half of bl.load, and bl.formats. */
#include "bind/load.h"

#include "bind/module.h"
#include "bind/trace.h"
#include "trace/formats/reader.h"
#include "trace/parse/fields.h"

enum { MOST_FORMATS = 32 };

/* Anchored in a table of their own, since a reader in Lua could change the caller's. */
static const char *const *read_paths(lua_State *L, size_t *count)
{
    const bool is_list = lua_istable(L, 1);
    *count = is_list ? (size_t)lua_rawlen(L, 1) : 1;
    const char **paths = bl_lua_scratch(L, *count, sizeof *paths);
    lua_newtable(L);
    for (size_t i = 0; i < *count; i++) {
        if (is_list) {
            lua_rawgeti(L, 1, (lua_Integer)i + 1);
        } else {
            lua_pushvalue(L, 1);
        }
        paths[i] = bl_lua_string(L, -1, "the path");
        bl_lua_append(L);
    }
    return paths;
}

/* Leaves the text on the stack, for the same reason. */
static const char *read_text(bl_lua_options options, const char *key)
{
    return bl_lua_push_option(options, key) ? bl_lua_string(options.L, -1, key) : NULL;
}

static const char *read_column(bl_lua_options options, const char *key)
{
    lua_State *L = options.L;
    if (!bl_lua_push_option(options, key)) {
        return NULL;
    }
    if (lua_type(L, -1) == LUA_TNUMBER) {
        return lua_pushfstring(L, "%I", (lua_Integer)bl_lua_integer(L, -1, key, 1, BL_FIELDS_MAX));
    }
    return lua_toboolean(L, -1) ? bl_lua_string(L, -1, key) : "none";
}

static const bl_format *read_format(bl_lua_options options)
{
    const char *names[MOST_FORMATS] = {"auto"};
    size_t count = 1;
    for (; count < MOST_FORMATS && bl_formats[count - 1] != NULL; count++) {
        names[count] = bl_formats[count - 1]->name;
    }
    const size_t choice =
        bl_lua_option_choice(options, "format", 0, (bl_lua_choices){names, sizeof *names, count});
    return choice > 0 ? bl_formats[choice - 1] : NULL;
}

static const bl_time_unit *read_time_unit(bl_lua_options options)
{
    const char *name = read_text(options, "time_unit");
    if (name == NULL) {
        return NULL;
    }
    const bl_time_unit *unit = bl_time_unit_find(bl_slice_of(name));
    return unit != NULL
               ? unit
               : &bl_time_units[bl_lua_choice(options.L, -1, "time_unit",
                                              BL_CHOICES(&bl_time_units[0].name, bl_time_units))];
}

static char read_separator(bl_lua_options options)
{
    const char *name = read_text(options, "separator");
    if (name == NULL) {
        return '\0';
    }
    const size_t named =
        bl_slice_among(bl_slice_of(name), "tab \\t space comma semicolon bar none");
    if (named > 0) {
        return "\t\t ,;|\n"[named - 1];
    }
    if (strlen(name) != 1 || name[0] == '"' || name[0] == '\r' || (unsigned char)name[0] >= 0x80) {
        bl_lua_fail(options.L, "separator must be one ASCII character, tab, space or none");
    }
    return name[0];
}

static bl_mark read_decimal(bl_lua_options options)
{
    static const char *const names[] = {"auto", "point", "comma", ".", ","};
    static const bl_mark marks[] = {BL_MARK_EITHER, BL_MARK_POINT, BL_MARK_COMMA, BL_MARK_POINT,
                                    BL_MARK_COMMA};
    return marks[bl_lua_option_choice(options, "decimal", 0, BL_CHOICES(names, names))];
}

static bl_calendar read_calendar(bl_lua_options options)
{
    static const char *const orders[] = {[BL_ORDER_UNKNOWN] = "auto",
                                         [BL_ORDER_DMY] = "dmy",
                                         [BL_ORDER_MDY] = "mdy",
                                         [BL_ORDER_YMD] = "ymd"};
    bl_calendar calendar = {
        .order = (bl_date_order)bl_lua_option_choice(options, "date_order", BL_ORDER_UNKNOWN,
                                                     BL_CHOICES(orders, orders))};
    const char *zone = read_text(options, "zone");
    if (zone != NULL && !bl_zone_parse(bl_slice_of(zone), &calendar.zone)) {
        bl_lua_fail(options.L, "zone must be an offset such as +02:00, or UTC, CET and the like");
    }
    return calendar;
}

static bl_header_option read_header(bl_lua_options options)
{
    if (!bl_lua_push_option(options, "header")) {
        return BL_HEADER_GUESS;
    }
    return bl_lua_option_boolean(options, "header", true) ? BL_HEADER_PRESENT : BL_HEADER_ABSENT;
}

static bl_load_options read_options(lua_State *L)
{
    static const char *const keys[] = {
        "format",    "reader",     "encoding",  "skip_lines", "skip_bad",   "time",   "date",
        "file",      "op",         "size",      "offset",     "site",       "device", "header",
        "separator", "no_quotes",  "time_unit", "decimal",    "date_order", "zone",   "same_day",
        "extent",    "block_size", "rows",      NULL};
    const bl_lua_options given = bl_lua_check_options(L, 2, keys);
    bl_load_options options = {.format = read_format(given)};
    options.encoding = read_text(given, "encoding");
    options.skip_lines = (uint64_t)bl_lua_option_integer(given, "skip_lines", 0, 0, INT64_MAX);
    options.skip_bad = bl_lua_option_boolean(given, "skip_bad", false);
    for (size_t role = 0; role < BL_ROLES; role++) {
        options.columns[role] = read_column(given, bl_role_names[role]);
    }
    options.header = read_header(given);
    options.separator = read_separator(given);
    options.no_quotes = bl_lua_option_boolean(given, "no_quotes", false);
    options.time_unit = read_time_unit(given);
    options.decimal = read_decimal(given);
    options.calendar = read_calendar(given);
    options.same_day = bl_lua_option_boolean(given, "same_day", false);
    options.extent = bl_lua_option_integer(given, "extent", 0, 1, INT64_MAX);
    options.block_size = bl_lua_option_integer(given, "block_size", 0, 1, INT64_MAX);
    options.rows = read_text(given, "rows");
    if (bl_lua_push_option(given, "reader")) {
        bl_lua_use_reader(L, &options);
    }
    return options;
}

/* Returns the trace, and the line that says what was assumed. */
static int load_trace(lua_State *L)
{
    lua_settop(L, 2);
    size_t count = 0;
    const char *const *paths = read_paths(L, &count);
    const bl_load_options options = read_options(L);
    luaL_checkstack(L, LUA_MINSTACK, "too many options");
    const bl_task *task = bl_lua_task(L);

    bl_lua_trace *made = bl_lua_new_trace(L);
    bl_load_report report;
    bl_error error;
    bl_lua_raise_if(L, bl_trace_load(paths, count, &options, task, &made->trace, &report, &error),
                    &error);
    made->format = report.format;
    made->skipped = report.skipped;
    lua_pushstring(L, report.assumed.message);
    return 2;
}

static int list_formats(lua_State *L)
{
    static const bl_lua_column columns[] = {{"format", BL_SHOW_TEXT}, {"reads", BL_SHOW_TEXT}, {0}};
    bl_lua_new_table(L, columns, 0);
    for (const bl_format *const *format = bl_formats; *format != NULL; format++) {
        lua_newtable(L);
        bl_lua_set_string(L, "format", (*format)->name);
        bl_lua_set_string(L, "reads", (*format)->summary);
        bl_lua_append(L);
    }
    return 1;
}

void bl_lua_open_load(lua_State *L)
{
    static const luaL_Reg functions[] = {{"formats", list_formats}, {NULL, NULL}};
    static const luaL_Reg plumbing[] = {{"load_trace", load_trace}, {NULL, NULL}};
    bl_lua_add_functions(L, NULL, functions);
    bl_lua_add_functions(L, "system", plumbing);
    bl_lua_open_save(L);
}
