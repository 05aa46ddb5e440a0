/* readline, through its callback interface so that Ctrl-C can end the wait for a line. */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "bind/support.h"
#include "shell/shell.h"

enum { HISTORY_LINES = 2000, SIGNAL_CHECK_MS = 200, COMPLETER = 2 };

/* NOLINTNEXTLINE(*-avoid-non-const-global-variables): readline's callbacks take no context. */
static struct {
    lua_State *L; /* NULL unless a line is being read */
    char *line;
    bool finished;
} reading;

static void accept_line(char *line)
{
    reading.line = line;
    reading.finished = true;
    rl_callback_handler_remove();
}

/* The completer takes the line up to the cursor. It gives that text completed, and any to show. */
static int call_completer(lua_State *L)
{
    lua_pushlstring(L, rl_line_buffer, (size_t)rl_point);
    lua_call(L, 1, 2);
    const char *completed = luaL_checkstring(L, -2);
    rl_delete_text(0, rl_point);
    rl_point = 0;
    rl_insert_text(completed);
    if (lua_isstring(L, -1)) {
        rl_crlf();
        fputs(lua_tostring(L, -1), rl_outstream);
        rl_crlf();
        rl_on_new_line();
    }
    return 0;
}

/* No error may unwind through readline. */
static int complete(int count, int key)
{
    (void)count;
    (void)key;
    lua_State *L = reading.L;
    lua_pushcfunction(L, call_completer);
    lua_pushvalue(L, COMPLETER);
    if (lua_pcall(L, 1, 0, 0) != LUA_OK) {
        lua_pop(L, 1);
        rl_ding();
    }
    return 0;
}

/* Returns false on Ctrl-C. */
static bool wait_for_line(lua_State *L)
{
    while (!reading.finished) {
        struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
        const int ready = poll(&input, 1, SIGNAL_CHECK_MS);
        const bool broken = ready < 0 && errno != EINTR;
        rl_check_signals();
        if (bl_interrupt_take(L)) {
            rl_callback_sigcleanup();
            rl_callback_handler_remove();
            return false;
        }
        if (broken) {
            accept_line(NULL);
        } else if (ready > 0) {
            rl_callback_read_char();
        }
    }
    return true;
}

static void configure_readline(void)
{
    rl_readline_name = "burstlab";
    /* Otherwise readline sets LINES and COLUMNS, and ncurses never sees a resize. */
    rl_change_environment = 0;
    rl_persistent_signal_handlers = 1;
    rl_bind_key_in_map('\t', complete, emacs_standard_keymap);
    rl_bind_key_in_map('\t', complete, vi_insertion_keymap);
}

static int read_line(lua_State *L)
{
    const char *prompt = bl_lua_string(L, 1, "the prompt");
    lua_settop(L, COMPLETER);
    if (reading.L != NULL) {
        bl_lua_fail(L, "a line is already being read");
    }
    bl_task_end_report(bl_lua_task(L));
    fflush(stdout);
    free(reading.line);
    reading.line = NULL;
    reading.finished = false;
    reading.L = L;
    configure_readline();
    rl_callback_handler_install(prompt, accept_line);
    /* The window may have changed while a command ran. */
    rl_reset_screen_size();
    const bool answered = wait_for_line(L);
    reading.L = NULL;
    if (!answered) {
        bl_lua_fail(L, "interrupted");
    }
    lua_pushstring(L, reading.line);
    return 1;
}

/* A history that cannot be kept is no reason to stop work, so these two never fail. */
static int recall(lua_State *L)
{
    using_history();
    stifle_history(HISTORY_LINES);
    if (lua_isstring(L, 1) && read_history(lua_tostring(L, 1)) == 0 &&
        history_length == HISTORY_LINES) {
        history_truncate_file(lua_tostring(L, 1), HISTORY_LINES / 2);
    }
    return 0;
}

static void make_parents(const char *path)
{
    char parent[PATH_MAX];
    for (size_t end = 1; end < sizeof parent && path[end - 1] != '\0'; end++) {
        if (path[end] == '/') {
            snprintf(parent, end + 1, "%s", path);
            mkdir(parent, S_IRWXU);
        }
    }
}

static int remember(lua_State *L)
{
    add_history(luaL_checkstring(L, 1));
    const char *path = lua_tostring(L, 2);
    if (path != NULL && append_history(1, path) == ENOENT) {
        make_parents(path);
        write_history(path);
    }
    return 0;
}

/*
 * repeat_until(step, after) calls step, then after(its error or nil), until that gives true.
 * In C, because a second Ctrl-C could break a Lua loop between two protected calls.
 */
static int repeat_until(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TFUNCTION);
    luaL_checktype(L, 2, LUA_TFUNCTION);
    bool finished = false;
    while (!finished) {
        lua_settop(L, 2);
        lua_pushvalue(L, 2);
        lua_pushvalue(L, 1);
        lua_pcall(L, 0, 1, 0);
        bl_interrupt_take(L);
        finished = lua_pcall(L, 1, 1, 0) == LUA_OK && lua_toboolean(L, -1);
    }
    return 0;
}

void bl_shell_open_prompt(lua_State *L)
{
    static const luaL_Reg functions[] = {{"read_line", read_line},
                                         {"recall", recall},
                                         {"remember", remember},
                                         {"repeat_until", repeat_until},
                                         {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
