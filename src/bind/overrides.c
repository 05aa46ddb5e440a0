/* Setting, listing and clearing overrides, on one file or on a trace by pattern. */
#include "bind/burst.h"

#include <stdlib.h>

static const char *const kind_names[] = {
    [BL_OVERRIDE_NONE] = "none", [BL_OVERRIDE_THRESHOLD] = "threshold", [BL_OVERRIDE_GAP] = "gap"};

void bl_lua_set_override(lua_State *L, bl_override override)
{
    if (override.kind != BL_OVERRIDE_NONE) {
        const bl_duration_text value = bl_duration_format(override.seconds);
        lua_pushfstring(L, "%s %s", kind_names[override.kind], value.text);
        lua_setfield(L, -2, "override");
    }
}

/* The arguments are (file, seconds), or (trace, pattern, seconds); clearing takes no seconds. */
static int set_rule(lua_State *L, bl_override_kind kind)
{
    const bl_lua_file *file = bl_lua_test_file(L, 1);
    bl_lua_trace *owner = file != NULL ? file->owner : bl_lua_check_trace(L, 1);
    const char *target = file != NULL ? file->file.name : bl_lua_string(L, 2, "the pattern");
    bl_override override = {kind, 0};
    if (kind != BL_OVERRIDE_NONE) {
        override.seconds =
            bl_lua_number(L, file != NULL ? 2 : 3, kind_names[kind], BL_BETWEEN(0, BL_SECONDS_MAX));
    }
    bl_error error;
    bl_lua_raise_if(L, bl_overrides_set(&owner->overrides, target, file == NULL, override, &error),
                    &error);
    return 0;
}

static int set_threshold(lua_State *L)
{
    return set_rule(L, BL_OVERRIDE_THRESHOLD);
}

static int set_gap(lua_State *L)
{
    return set_rule(L, BL_OVERRIDE_GAP);
}

static int clear_override(lua_State *L)
{
    return set_rule(L, BL_OVERRIDE_NONE);
}

static void set_value(lua_State *L, bl_override override)
{
    bl_lua_set_string(L, "kind", kind_names[override.kind]);
    if (override.kind != BL_OVERRIDE_NONE) {
        bl_lua_set_number(L, "value", override.seconds);
    }
}

static int file_override(lua_State *L)
{
    static const bl_lua_column fields[] = {
        {"kind", BL_SHOW_TEXT}, {"value", BL_SHOW_DURATION}, {NULL, BL_SHOW_TEXT}};
    const bl_lua_file *self = bl_lua_check_file(L, 1);
    const bl_override override = bl_overrides_find(&self->owner->overrides, self->file.name);
    if (override.kind == BL_OVERRIDE_NONE) {
        lua_pushnil(L);
        return 1;
    }
    bl_lua_new_record(L, fields);
    set_value(L, override);
    return 1;
}

static int list_overrides(lua_State *L)
{
    static const bl_lua_column columns[] = {
        {"target", BL_SHOW_TEXT},    {"pattern", BL_SHOW_TEXT}, {"kind", BL_SHOW_TEXT},
        {"value", BL_SHOW_DURATION}, {"files", BL_SHOW_COUNT},  {NULL, BL_SHOW_TEXT},
    };
    const bl_lua_trace *self = bl_lua_check_trace(L, 1);
    const size_t count = self->overrides.count;
    uint64_t *governed = bl_lua_scratch(L, count + 1, sizeof *governed);
    for (uint32_t file = 0; count > 0 && file < bl_trace_file_count(self->trace); file++) {
        governed[bl_overrides_governing(&self->overrides, bl_trace_file(self->trace, file).name)]++;
    }
    bl_lua_new_table(L, columns, count);
    for (size_t i = 0; i < count && i < self->overrides.count; i++) {
        const bl_override_rule rule = self->overrides.rules[i];
        lua_newtable(L);
        bl_lua_set_string(L, "target", rule.target);
        bl_lua_set_boolean(L, "pattern", rule.is_pattern);
        set_value(L, rule.override);
        bl_lua_set_count(L, "files", governed[i]);
        bl_lua_append(L);
    }
    return 1;
}

static bl_override_rule read_rule(lua_State *L, const char **target)
{
    static const char *const keys[] = {"target", "pattern", "kind", "value", "files", NULL};
    const bl_lua_options row = bl_lua_check_options(L, -1, keys);
    const size_t kind =
        bl_lua_option_choice(row, "kind", BL_COUNT(kind_names), BL_CHOICES(kind_names, kind_names));
    const double value = bl_lua_option_number(row, "value", -1, BL_BETWEEN(0, BL_SECONDS_MAX));
    *target = bl_lua_option_string(row, "target", NULL);
    if (*target == NULL || kind == BL_COUNT(kind_names) ||
        (kind != BL_OVERRIDE_NONE && value < 0)) {
        bl_lua_fail(L, "an override needs a target, a kind and a value");
    }
    return (bl_override_rule){.is_pattern = bl_lua_option_boolean(row, "pattern", false),
                              .override = {(bl_override_kind)kind, value < 0 ? 0 : value}};
}

static void free_overrides(void *overrides)
{
    bl_overrides_release(overrides);
    free(overrides);
}

/* Replaces them all, or on an error none. */
static int replace_overrides(lua_State *L)
{
    static const bl_lua_class draft_class = {.name = "overrides", .free = free_overrides};
    bl_lua_trace *self = bl_lua_check_trace(L, 1);
    luaL_checktype(L, 2, LUA_TTABLE);
    bl_overrides *draft = bl_lua_new_zeroed(L, &draft_class, sizeof *draft);
    for (lua_Integer i = 1; lua_rawgeti(L, 2, i) != LUA_TNIL; i++) {
        const char *target = NULL;
        const bl_override_rule rule = read_rule(L, &target);
        bl_error error;
        bl_lua_raise_if(L, bl_overrides_set(draft, target, rule.is_pattern, rule.override, &error),
                        &error);
        lua_pop(L, 1);
    }
    const bl_overrides former = self->overrides;
    self->overrides = *draft;
    *draft = former;
    return 0;
}

void bl_lua_open_overrides(lua_State *L)
{
    static const luaL_Reg common_methods[] = {{"set_threshold", set_threshold},
                                              {"set_gap", set_gap},
                                              {"clear_override", clear_override},
                                              {NULL, NULL}};
    static const luaL_Reg file_methods[] = {{"override", file_override}, {NULL, NULL}};
    static const luaL_Reg trace_methods[] = {
        {"overrides", list_overrides}, {"set_overrides", replace_overrides}, {NULL, NULL}};
    bl_lua_add_methods(L, "file", common_methods);
    bl_lua_add_methods(L, "file", file_methods);
    bl_lua_add_methods(L, "trace", common_methods);
    bl_lua_add_methods(L, "trace", trace_methods);
}
