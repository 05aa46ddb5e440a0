/* A model's declarations and a run's parameters, from Lua tables. */
#include "bind/spec.h"

enum { ITEMS_MAX = 4096 };

static const char *const kinds[] = {"parameters", "object",   "pool",   "queue",
                                    "alarm",      "arrivals", "report", "cluster"};
static const char *const forms[] = {"code",   "boolean", "integer", "real",
                                    "one_of", "tally",   "average", "final"};

/* Everything borrowed or allocated is anchored in the table at `keeper`. */
typedef struct {
    lua_State *L;
    int keeper;
} reading;

static reading begin(lua_State *L)
{
    lua_newtable(L);
    return (reading){L, lua_gettop(L)};
}

static void keep_top(reading self)
{
    lua_rawseti(self.L, self.keeper, (lua_Integer)lua_rawlen(self.L, self.keeper) + 1);
}

static void *new_items(reading self, size_t count, size_t size)
{
    if (count > ITEMS_MAX) {
        bl_lua_fail(self.L, "a model may have at most %d declarations or entries", ITEMS_MAX);
    }
    void *items = bl_lua_scratch(self.L, count, size);
    keep_top(self);
    return items;
}

static const char *keep_string(reading self, int index, const char *name)
{
    const char *text = bl_lua_string(self.L, index, name);
    lua_pushvalue(self.L, index);
    keep_top(self);
    return text;
}

static const char *string_at(reading self, bl_lua_options fields, const char *key,
                             const char *fallback)
{
    if (!bl_lua_push_option(fields, key)) {
        return fallback;
    }
    const char *text = keep_string(self, -1, key);
    lua_pop(self.L, 1);
    return text;
}

static uint32_t line_at(bl_lua_options fields, const char *key)
{
    return (uint32_t)bl_lua_option_integer(fields, key, 1, 1, INT32_MAX);
}

static bl_spec_entry read_entry(reading self)
{
    static const char *const keys[] = {"name",      "line",     "form", "text",
                                       "text_line", "verbatim", NULL};
    const bl_lua_options fields = bl_lua_check_options(self.L, -1, keys);
    bl_spec_entry entry = {.name = string_at(self, fields, "name", ""),
                           .line = line_at(fields, "line")};
    entry.form = (bl_spec_form)bl_lua_option_choice(fields, "form", 0, BL_CHOICES(forms, forms));
    entry.value.text = string_at(self, fields, "text", NULL);
    entry.value.line = line_at(fields, "text_line");
    entry.value.verbatim = bl_lua_option_boolean(fields, "verbatim", false);
    return entry;
}

static size_t push_list(bl_lua_options fields, const char *key)
{
    if (!bl_lua_push_option(fields, key) || !lua_istable(fields.L, -1)) {
        bl_lua_fail(fields.L, "a model's %s must be a list", key);
    }
    return lua_rawlen(fields.L, -1);
}

static bl_spec_declaration read_declaration(reading self)
{
    static const char *const keys[] = {"kind", "name", "line", "entries", NULL};
    const bl_lua_options fields = bl_lua_check_options(self.L, -1, keys);
    const size_t kind = bl_lua_option_choice(fields, "kind", 0, BL_CHOICES(kinds, kinds));
    const bl_spec_text head = {string_at(self, fields, "name", ""), line_at(fields, "line"), false};
    const size_t count = push_list(fields, "entries");
    bl_spec_entry *entries = new_items(self, count, sizeof *entries);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(self.L, -1, (lua_Integer)i + 1);
        entries[i] = read_entry(self);
        lua_pop(self.L, 1);
    }
    lua_pop(self.L, 1);
    return (bl_spec_declaration){(bl_spec_declaration_kind)kind, head, entries, count};
}

bl_spec_source bl_lua_spec_source(lua_State *L, int index)
{
    static const char *const keys[] = {"name", "path", "summary", "source", "declarations", NULL};
    const bl_lua_options fields = bl_lua_check_options(L, index, keys);
    const reading self = begin(L);
    const size_t count = push_list(fields, "declarations");
    bl_spec_declaration *declarations = new_items(self, count, sizeof *declarations);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, -1, (lua_Integer)i + 1);
        declarations[i] = read_declaration(self);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return (bl_spec_source){string_at(self, fields, "path", "model"), declarations, count, NULL, 0};
}

/* From the key and value on top of the stack. */
static bl_spec_setting read_setting(reading self)
{
    bl_spec_setting setting = {.name = keep_string(self, -2, "a parameter's name")};
    if (lua_isboolean(self.L, -1)) {
        setting.form = BL_FORM_BOOLEAN;
        setting.number = lua_toboolean(self.L, -1);
    } else if (lua_type(self.L, -1) == LUA_TSTRING) {
        setting.form = BL_FORM_ONE_OF;
        setting.word = keep_string(self, -1, setting.name);
    } else {
        setting.form = BL_FORM_REAL;
        setting.number = bl_lua_number(self.L, -1, setting.name, BL_ANY_FINITE);
    }
    return setting;
}

void bl_lua_spec_settings(bl_lua_options options, bl_spec_source *source)
{
    lua_State *L = options.L;
    if (!bl_lua_push_option(options, "parameters")) {
        return;
    }
    if (!lua_istable(L, -1)) {
        bl_lua_fail(L, "parameters must be a table of values by name");
    }
    const int table = lua_gettop(L);
    const reading self = begin(L);
    bl_spec_setting *settings = new_items(self, BL_SPEC_ENTITIES_MAX, sizeof *settings);
    for (lua_pushnil(L); lua_next(L, table) != 0; lua_pop(L, 1)) {
        if (source->setting_count == BL_SPEC_ENTITIES_MAX) {
            bl_lua_fail(L, "a model has at most %d parameters", BL_SPEC_ENTITIES_MAX);
        }
        settings[source->setting_count++] = read_setting(self);
    }
    source->settings = settings;
}
