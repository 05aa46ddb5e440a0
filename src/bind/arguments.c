/* Reading arguments and options strictly: no coercion, and no metamethod runs. */
#include "bind/support.h"

#include <inttypes.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"

_Noreturn static void reject(lua_State *L, int index, const char *name, const char *wanted)
{
    switch (lua_type(L, index)) {
    case LUA_TNUMBER:
        bl_lua_fail(L, "%s must be %s, not %.14g", name, wanted, lua_tonumber(L, index));
    case LUA_TSTRING:
        bl_lua_fail(L, "%s must be %s, not the text '%.80s'", name, wanted, lua_tostring(L, index));
    case LUA_TNONE:
    case LUA_TNIL:
        bl_lua_fail(L, "%s is missing: it must be %s", name, wanted);
    default:
        bl_lua_fail(L, "%s must be %s, not a %s", name, wanted, luaL_typename(L, index));
    }
}

static bool is_in_range(lua_State *L, int index, bl_lua_range range)
{
    const double value = lua_tonumber(L, index);
    return lua_type(L, index) == LUA_TNUMBER && value <= range.most &&
           (range.above_least ? value > range.least : value >= range.least);
}

_Noreturn static void reject_number(lua_State *L, int index, const char *name, bl_lua_range range)
{
    bl_error wanted;
    bl_error_set(&wanted, "a %snumber", range.most == DBL_MAX ? "finite " : "");
    if (range.least > -DBL_MAX) {
        bl_error_append(&wanted, range.above_least ? " above %g" : " from %g", range.least);
    }
    if (range.most < DBL_MAX) {
        bl_error_append(&wanted, " up to %g", range.most);
    }
    reject(L, index, name, wanted.message);
}

double bl_lua_number(lua_State *L, int index, const char *name, bl_lua_range range)
{
    if (!is_in_range(L, index, range)) {
        reject_number(L, index, name, range);
    }
    return lua_tonumber(L, index);
}

int64_t bl_lua_integer(lua_State *L, int index, const char *name, int64_t least, int64_t most)
{
    int whole = 0;
    const int64_t value = lua_tointegerx(L, index, &whole);
    if (lua_type(L, index) != LUA_TNUMBER || !whole || value < least || value > most) {
        bl_error wanted = {"a whole number"};
        if (least > INT64_MIN) {
            bl_error_append(&wanted, " from %" PRId64, least);
        }
        if (most < INT64_MAX) {
            bl_error_append(&wanted, " up to %" PRId64, most);
        }
        reject(L, index, name, wanted.message);
    }
    return value;
}

const char *bl_lua_string(lua_State *L, int index, const char *name)
{
    if (lua_type(L, index) != LUA_TSTRING) {
        reject(L, index, name, "text");
    }
    size_t length = 0;
    const char *text = lua_tolstring(L, index, &length);
    if (strlen(text) != length) {
        bl_lua_fail(L, "%s must not hold a NUL byte", name);
    }
    return text;
}

static const char *choice_name(bl_lua_choices choices, size_t choice)
{
    return *(const char *const *)(const void *)((const char *)choices.first +
                                                choice * choices.stride);
}

size_t bl_lua_choice(lua_State *L, int index, const char *name, bl_lua_choices choices)
{
    bl_suggestion suggestion = {.word = bl_lua_string(L, index, name)};
    for (size_t i = 0; i < choices.count; i++) {
        if (strcmp(choice_name(choices, i), suggestion.word) == 0) {
            return i;
        }
    }
    bl_error error;
    bl_error_set(&error, "unknown %s '%.80s'; ", name, suggestion.word);
    for (size_t i = 0; i < choices.count; i++) {
        bl_suggestion_offer(&suggestion, choice_name(choices, i));
    }
    if (suggestion.best != NULL) {
        bl_lua_fail(L, "%sdid you mean '%s'?", error.message, suggestion.best);
    }
    bl_error_append(&error, choices.count > 0 ? "choose from" : "there are none");
    for (size_t i = 0; i < choices.count; i++) {
        bl_error_append(&error, "%s %s", i > 0 ? "," : "", choice_name(choices, i));
    }
    bl_lua_fail(L, "%s", error.message);
}

double *bl_lua_numbers(lua_State *L, int index, const char *name, bl_lua_range range, size_t *count)
{
    index = lua_absindex(L, index);
    if (!lua_istable(L, index)) {
        reject(L, index, name, "a list of numbers");
    }
    *count = (size_t)lua_rawlen(L, index);
    double *values = bl_lua_scratch(L, *count, sizeof *values);
    for (size_t i = 0; i < *count; i++) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        if (!is_in_range(L, -1, range)) {
            reject_number(L, -2, lua_pushfstring(L, "%s[%I]", name, (lua_Integer)i + 1), range);
        }
        values[i] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    return values;
}

bl_lua_options bl_lua_check_options(lua_State *L, int index, const char *const *keys)
{
    if (lua_isnoneornil(L, index)) {
        return (bl_lua_options){L, 0};
    }
    index = lua_absindex(L, index);
    if (!lua_istable(L, index)) {
        reject(L, index, "the options", "a table");
    }
    bl_lua_choices choices = {keys, sizeof *keys, 0};
    while (keys[choices.count] != NULL) {
        choices.count++;
    }
    for (lua_pushnil(L); lua_next(L, index) != 0; lua_pop(L, 1)) {
        bl_lua_choice(L, -2, lua_type(L, -2) == LUA_TSTRING ? "option" : "an option's key",
                      choices);
    }
    return (bl_lua_options){L, index};
}

bool bl_lua_push_option(bl_lua_options options, const char *key)
{
    if (options.index == 0) {
        return false;
    }
    luaL_checkstack(options.L, LUA_MINSTACK, "too many options");
    lua_pushstring(options.L, key);
    if (lua_rawget(options.L, options.index) == LUA_TNIL) {
        lua_pop(options.L, 1);
        return false;
    }
    return true;
}

double bl_lua_option_number(bl_lua_options options, const char *key, double fallback,
                            bl_lua_range range)
{
    if (!bl_lua_push_option(options, key)) {
        return fallback;
    }
    const double value = bl_lua_number(options.L, -1, key, range);
    lua_pop(options.L, 1);
    return value;
}

int64_t bl_lua_option_integer(bl_lua_options options, const char *key, int64_t fallback,
                              int64_t least, int64_t most)
{
    if (!bl_lua_push_option(options, key)) {
        return fallback;
    }
    const int64_t value = bl_lua_integer(options.L, -1, key, least, most);
    lua_pop(options.L, 1);
    return value;
}

bool bl_lua_option_boolean(bl_lua_options options, const char *key, bool fallback)
{
    if (!bl_lua_push_option(options, key)) {
        return fallback;
    }
    if (!lua_isboolean(options.L, -1)) {
        reject(options.L, -1, key, "true or false");
    }
    const bool value = lua_toboolean(options.L, -1);
    lua_pop(options.L, 1);
    return value;
}

/* The table of options keeps the string alive. */
const char *bl_lua_option_string(bl_lua_options options, const char *key, const char *fallback)
{
    if (!bl_lua_push_option(options, key)) {
        return fallback;
    }
    const char *value = bl_lua_string(options.L, -1, key);
    lua_pop(options.L, 1);
    return value;
}

size_t bl_lua_option_choice(bl_lua_options options, const char *key, size_t fallback,
                            bl_lua_choices choices)
{
    if (!bl_lua_push_option(options, key)) {
        return fallback;
    }
    const size_t value = bl_lua_choice(options.L, -1, key, choices);
    lua_pop(options.L, 1);
    return value;
}

uint64_t bl_lua_option_seed(bl_lua_options options)
{
    return (uint64_t)bl_lua_option_integer(options, "seed", BL_DEFAULT_SEED, INT64_MIN, INT64_MAX);
}
