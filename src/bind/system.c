/* bl.system: what the Lua half needs from the operating system and stock Lua lacks. */
#include <dirent.h>
#include <langinfo.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/output.h"
#include "bind/module.h"
#include "bind/support.h"

static int terminal(lua_State *L)
{
    struct winsize size;
    lua_newtable(L);
    bl_lua_set_boolean(L, "input", isatty(STDIN_FILENO));
    bl_lua_set_boolean(L, "output", isatty(STDOUT_FILENO));
    bl_lua_set_boolean(L, "utf8", strcmp(nl_langinfo(CODESET), "UTF-8") == 0);
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0) {
        bl_lua_set_count(L, "width", size.ws_col);
        bl_lua_set_count(L, "height", size.ws_row);
    }
    return 1;
}

static void close_directory(void *directory)
{
    closedir(directory);
}

/* The entries in no order, without . and ..; none for a directory that cannot be read. */
static int list_directory(lua_State *L)
{
    static const bl_lua_class directory_class = {.name = "directory", .free = close_directory};
    const char *path = bl_lua_string(L, 1, "the path");
    bl_lua_box *box = bl_lua_new(L, &directory_class);
    lua_newtable(L);
    box->object = opendir(path);
    if (box->object == NULL) {
        return 1;
    }
    for (const struct dirent *entry = readdir(box->object); entry != NULL;
         entry = readdir(box->object)) {
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            lua_pushstring(L, entry->d_name);
            bl_lua_append(L);
        }
    }
    closedir(box->object);
    box->object = NULL;
    return 1;
}

static int path_kind(lua_State *L)
{
    struct stat status;
    if (stat(bl_lua_string(L, 1, "the path"), &status) != 0) {
        lua_pushnil(L);
    } else if (S_ISDIR(status.st_mode)) {
        lua_pushliteral(L, "directory");
    } else {
        lua_pushstring(L, S_ISREG(status.st_mode) ? "file" : "stream");
    }
    return 1;
}

static int write_file(lua_State *L)
{
    const char *path = bl_lua_string(L, 1, "the path");
    size_t length = 0;
    const char *bytes = luaL_checklstring(L, 2, &length);
    bl_error error;
    bl_lua_raise_if(L, bl_output_save(path, bytes, length, &error), &error);
    return 0;
}

static int clock_seconds(lua_State *L)
{
    lua_pushnumber(L, bl_clock_seconds());
    return 1;
}

/* Lets long work written in Lua show its progress as the core's does. */
static int progress(lua_State *L)
{
    const char *label = bl_lua_string(L, 1, "the label");
    const double fraction = bl_lua_number(L, 2, "the fraction", BL_BETWEEN(-1, 1));
    bl_error error;
    bl_lua_raise_if(L, bl_task_step(bl_lua_task(L), label, fraction, &error), &error);
    return 0;
}

static int end_progress(lua_State *L)
{
    bl_task_end_report(bl_lua_task(L));
    return 0;
}

static int threads(lua_State *L)
{
    bl_task *task = bl_lua_task(L);
    if (!lua_isnoneornil(L, 1)) {
        task->threads = (unsigned)bl_lua_integer(L, 1, "threads", 1, BL_THREADS_MAX);
    }
    lua_pushinteger(L, bl_task_threads(task));
    return 1;
}

void bl_lua_open_system(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"terminal", terminal},         {"list_directory", list_directory},
        {"path_kind", path_kind},       {"write_file", write_file},
        {"clock", clock_seconds},       {"progress", progress},
        {"end_progress", end_progress}, {NULL, NULL},
    };
    bl_lua_add_functions(L, "system", functions);
    lua_pushcfunction(L, threads);
    lua_setfield(L, -2, "threads");
}
