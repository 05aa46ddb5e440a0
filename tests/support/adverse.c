/*
 * The program under adverse conditions, as the Lua module `adverse`. The linker sends the project's
 * own allocations through here, and jansson and Lua are told to.
 */
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "bind/support.h"
#include "shell/host.h"
#include "shell/shell.h"

/* Always refused, so that a huge argument cannot exhaust the machine that runs the tests. */
#define LARGEST_BLOCK ((size_t)64 << 20)

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*,*-non-const-global-variables): the linker's names. */
static atomic_long countdown; /* to the allocation that fails; 0 when none is to */
static atomic_bool lasting;   /* whether all later ones fail too */
static atomic_bool failed;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

json_t *__real_json_loadf(FILE *stream, size_t flags, json_error_t *problem);
json_t *__wrap_json_loadf(FILE *stream, size_t flags, json_error_t *problem);

/* jansson's parser cannot bear a failure, which is why base/document.c makes sure of room first. */
json_t *__wrap_json_loadf(FILE *stream, size_t flags, json_error_t *problem)
{
    const long left = atomic_exchange(&countdown, 0);
    json_t *value = __real_json_loadf(stream, flags, problem);
    countdown = left;
    return value;
}

static bool refuses(size_t size)
{
    if (countdown > 0 && atomic_fetch_sub(&countdown, 1) == 1) {
        failed = true;
        return true;
    }
    return size > LARGEST_BLOCK || (failed && lasting);
}

void *__wrap_malloc(size_t size)
{
    return refuses(size) ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return refuses(count * size) ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return refuses(size) ? NULL : __real_realloc(block, size);
}

/* Lua retries a failed allocation, so only a lasting failure reaches its caller. */
static void *allocate_for_lua(void *context, void *block, size_t old_size, size_t size)
{
    (void)context;
    if (size == 0) {
        free(block);
        return NULL;
    }
    const bool grows = block == NULL || size > old_size;
    return grows && (lasting ? refuses(size) : size > LARGEST_BLOCK) ? NULL
                                                                     : __real_realloc(block, size);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*,*-non-const-global-variables) */

/* starve(n, lasting, action) fails the n-th allocation. Gives whether there was one, then as pcall.
 */
static int starve(lua_State *L)
{
    const long first = (long)luaL_checkinteger(L, 1);
    lua_settop(L, 3);
    lasting = lua_toboolean(L, 2);
    countdown = first;
    const int outcome = lua_pcall(L, 0, 1, 0);
    countdown = 0;
    lasting = false;
    lua_pushboolean(L, atomic_exchange(&failed, false));
    lua_pushboolean(L, outcome == LUA_OK);
    lua_pushvalue(L, 3);
    return 3;
}

/* interrupt(seconds, action) is pcall, with Ctrl-C pressed after that long. */
static int interrupt(lua_State *L)
{
    const bl_time delay = bl_time_from_seconds(luaL_checknumber(L, 1));
    const struct itimerspec setting = {.it_value = {delay / BL_SECOND, delay % BL_SECOND}};
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGINT};
    timer_t timer = NULL;
    lua_settop(L, 2);
    if (timer_create(CLOCK_MONOTONIC, &event, &timer) != 0 ||
        timer_settime(timer, 0, &setting, NULL) != 0) {
        bl_lua_fail(L, "cannot set a timer");
    }
    const int outcome = lua_pcall(L, 0, 1, 0);
    timer_delete(timer);
    bl_interrupt_take(L);
    lua_pushboolean(L, outcome == LUA_OK);
    lua_insert(L, -2);
    return 2;
}

static int open_adverse(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"starve", starve}, {"interrupt", interrupt}, {NULL, NULL}};
    lua_newtable(L);
    luaL_setfuncs(L, functions, 0);
    return 1;
}

static void prepare(lua_State *L)
{
    json_set_alloc_funcs(__wrap_malloc, free);
    lua_setallocf(L, allocate_for_lua, NULL);
    bl_interrupt_install(L);
    luaL_requiref(L, "adverse", open_adverse, false);
    lua_pop(L, 1);
}

int main(int argc, char **argv)
{
    return bl_host_run("burstlab.shell.main", prepare, argc, argv);
}
