/* trace:save. */
#include "bind/load.h"
#include "bind/trace.h"

bl_save_options bl_lua_save_options(bl_lua_options options)
{
    static const char *const formats[] = {[BL_SAVE_BY_SUFFIX] = "auto",
                                          [BL_SAVE_CSV] = "csv",
                                          [BL_SAVE_TSV] = "tsv",
                                          [BL_SAVE_FIO] = "fio"};
    return (bl_save_options){
        .format = (bl_save_format)bl_lua_option_choice(options, "format", BL_SAVE_BY_SUFFIX,
                                                       BL_CHOICES(formats, formats)),
        .scratch = bl_lua_option_string(options, "scratch", NULL),
    };
}

static int trace_save(lua_State *L)
{
    static const char *const keys[] = {BL_SAVE_KEYS, NULL};
    const bl_trace *trace = bl_lua_check_trace(L, 1)->trace;
    const char *path = bl_lua_string(L, 2, "the path");
    bl_save_options options = bl_lua_save_options(bl_lua_check_options(L, 3, keys));
    options.origin = bl_trace_origin(trace);
    const bl_task *task = bl_lua_task(L);

    bl_error error;
    bl_source *source = NULL;
    bl_lua_raise_if(L, bl_trace_source(trace, BL_WHOLE, &source, &error), &error);
    uint64_t count = 0;
    const bl_status status = bl_source_save(source, path, &options, task, &count, &error);
    bl_source_free(source);
    bl_lua_raise_if(L, status, &error);
    return 0;
}

void bl_lua_open_save(lua_State *L)
{
    static const luaL_Reg methods[] = {{"save", trace_save}, {NULL, NULL}};
    bl_lua_add_methods(L, "trace", methods);
}
