/* bl.system's text functions. */
#include "base/text.h"

#include <string.h>

#include "bind/module.h"
#include "bind/support.h"

/* Pushes the text with its controls escaped, and returns its width in columns. */
static lua_Integer push_escaped(lua_State *L, const char *text, size_t length, bool ascii)
{
    lua_Integer width = 0;
    luaL_Buffer shown;
    luaL_buffinit(L, &shown);
    for (size_t at = 0; at < length;) {
        const bl_glyph glyph = bl_text_glyph(text + at, length - at, ascii);
        luaL_addstring(&shown, glyph.shown);
        width += glyph.width;
        at += glyph.consumed;
    }
    luaL_pushresult(&shown);
    return width;
}

const char *bl_lua_push_plural(lua_State *L, uint64_t count, const char *noun)
{
    char digits[sizeof "18,446,744,073,709,551,615"] = "";
    char *first = digits + sizeof digits - 1;
    uint64_t rest = count;
    for (int place = 0; place == 0 || rest > 0; place++, rest /= 10) {
        if (place > 0 && place % 3 == 0) {
            *--first = ',';
        }
        *--first = (char)('0' + rest % 10);
    }
    return lua_pushfstring(L, "%s %s%s", first, noun, count == 1 ? "" : "s");
}

const char *bl_lua_push_printable(lua_State *L, const char *text)
{
    push_escaped(L, text, strlen(text), false);
    return lua_tostring(L, -1);
}

static int printable(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 1, &length);
    lua_pushinteger(L, push_escaped(L, text, length, lua_toboolean(L, 2)));
    return 2;
}

static int suggest(lua_State *L)
{
    bl_suggestion suggestion = {.word = bl_lua_string(L, 1, "the word")};
    luaL_checktype(L, 2, LUA_TTABLE);
    for (lua_Integer i = 1; lua_rawgeti(L, 2, i) != LUA_TNIL; i++) {
        bl_suggestion_offer(&suggestion, bl_lua_string(L, -1, "a candidate"));
        lua_pop(L, 1);
    }
    lua_pushstring(L, suggestion.best);
    return 1;
}

static int format_duration(lua_State *L)
{
    const bl_duration_text duration = bl_duration_format(luaL_checknumber(L, 1));
    lua_pushstring(L, duration.text);
    return 1;
}

void bl_lua_open_text(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"printable", printable},
        {"suggest", suggest},
        {"format_duration", format_duration},
        {NULL, NULL},
    };
    bl_lua_add_functions(L, "system", functions);
}
