#include "shell/host.h"

#include <lauxlib.h>
#include <limits.h>
#include <locale.h>
#include <lualib.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bind/module.h"
#include "bind/support.h"

typedef struct {
    const char *entry;
    void (*prepare)(lua_State *L);
    int argc;
    char **argv;
} launch;

/* Pushes the program's own path, or the best that the command line says of it. */
static const char *push_program_path(lua_State *L, const char *invoked_as)
{
    char path[PATH_MAX];
    return lua_pushstring(L, realpath("/proc/self/exe", path) != NULL ? path : invoked_as);
}

/* A build directory names its source tree in a file beside the program. */
static bool read_source_tree(const char *marker, char *tree, int capacity)
{
    FILE *stream = fopen(marker, "re");
    if (stream == NULL) {
        return false;
    }
    const bool found = fgets(tree, capacity, stream) != NULL;
    fclose(stream);
    if (found) {
        tree[strcspn(tree, "\n")] = '\0';
    }
    return found;
}

static const char *push_lua_directory(lua_State *L, const char *program)
{
    const char *slash = strrchr(program, '/');
    const char *home = slash != NULL ? lua_pushlstring(L, program, (size_t)(slash - program)) : ".";
    char tree[PATH_MAX];
    if (read_source_tree(lua_pushfstring(L, "%s/burstlab.uninstalled", home), tree, sizeof tree)) {
        return lua_pushfstring(L, "%s/lua", tree);
    }
    if (access(lua_pushfstring(L, "%s/../share/lua/5.4/burstlab/init.lua", home), R_OK) == 0 &&
        realpath(lua_pushfstring(L, "%s/../share/lua/5.4", home), tree) != NULL) {
        return lua_pushstring(L, tree);
    }
    return BL_LUA_DIRECTORY;
}

static void add_module(lua_State *L, const char *invoked_as)
{
    const char *program = push_program_path(L, invoked_as);
    const char *directory = push_lua_directory(L, program);
    lua_getglobal(L, "package");
    lua_getfield(L, -1, "path");
    lua_pushfstring(L, "%s/?.lua;%s/?/init.lua;%s", directory, directory, lua_tostring(L, -1));
    lua_setfield(L, -3, "path");

    luaL_requiref(L, "burstlab.core", luaopen_burstlab_core, false);
    lua_getfield(L, -1, "system");
    lua_pushstring(L, program);
    lua_setfield(L, -2, "program");
    lua_settop(L, 0);
}

static int start(lua_State *L)
{
    const launch *plan = lua_touserdata(L, 1);
    luaL_openlibs(L);
    add_module(L, plan->argc > 0 ? plan->argv[0] : "burstlab");
    plan->prepare(L);

    lua_getglobal(L, "require");
    lua_pushstring(L, plan->entry);
    lua_call(L, 1, 1);
    lua_createtable(L, plan->argc, 1);
    for (int i = 0; i < plan->argc; i++) {
        lua_pushstring(L, plan->argv[i]);
        lua_rawseti(L, -2, i);
    }
    lua_call(L, 1, 1);
    bl_task_end_report(bl_lua_task(L));
    return 1;
}

int bl_host_run(const char *entry, void (*prepare)(lua_State *L), int argc, char **argv)
{
    /* Only the character set follows the locale: numbers are read and written one way. */
    if (setlocale(LC_CTYPE, "") == NULL) {
        /* A locale that is named but not installed is nearly always a UTF-8 one. */
        setlocale(LC_CTYPE, "C.UTF-8");
    }
    /* A file size limit then fails the write, which removes the unfinished file. */
    signal(SIGXFSZ, SIG_IGN);

    lua_State *L = luaL_newstate();
    if (L == NULL) {
        fputs("burstlab: out of memory\n", stderr);
        return EXIT_FAILURE;
    }
    launch plan = {entry, prepare, argc, argv};
    lua_pushcfunction(L, start);
    lua_pushlightuserdata(L, &plan);
    int status = EXIT_FAILURE;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK) {
        status = (int)lua_tointeger(L, -1);
    } else {
        fprintf(stderr, "burstlab: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "failed");
    }
    /* No Lua is left for Ctrl-C to stop. */
    signal(SIGINT, SIG_DFL);
    lua_close(L);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_SUCCESS) {
        fputs("burstlab: cannot write to standard output\n", stderr);
        status = EXIT_FAILURE;
    }
    return status;
}
