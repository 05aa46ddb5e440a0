/* One line of progress on standard error, once work has gone on for a second. */
#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bind/support.h"
#include "shell/shell.h"

#define PATIENCE 1.0
#define REFRESH 0.1

enum { BAR_WIDTH = 20, LABEL_BYTES = 30, LINE_CAPACITY = 128 };

typedef struct {
    double started; /* 0 between pieces of work */
    double drawn;   /* 0 while the line is clear */
    bool silenced;
} meter;

static int line_width(void)
{
    struct winsize size;
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known ? size.ws_col - 1 : LINE_CAPACITY;
}

static void draw(const char *label, double fraction, double elapsed)
{
    char line[LINE_CAPACITY];
    if (fraction >= 0) {
        const double done = fmin(fraction, 1);
        snprintf(line, sizeof line, "%.*s [%-*.*s] %3.0f%%  %.0fs", LABEL_BYTES, label, BAR_WIDTH,
                 (int)(done * BAR_WIDTH), "####################", 100 * done, elapsed);
    } else {
        snprintf(line, sizeof line, "%.*s ...  %.0fs", LABEL_BYTES, label, elapsed);
    }
    for (char *at = line; *at != '\0'; at++) {
        *at = (char)(*at >= ' ' && *at <= '~' ? *at : '?');
    }
    fprintf(stderr, "\r%.*s\033[K", line_width(), line);
}

static void report(void *listener, const char *label, double fraction)
{
    meter *self = listener;
    if (label == NULL) {
        fputs(self->drawn > 0 ? "\r\033[K" : "", stderr);
        self->started = self->drawn = 0;
        return;
    }
    const double now = bl_clock_seconds();
    if (self->started == 0) {
        self->started = now;
    } else if (!self->silenced && now - self->started >= PATIENCE && now - self->drawn >= REFRESH) {
        self->drawn = now;
        draw(label, fraction, now - self->started);
    }
}

static int print_on_clear_line(lua_State *L)
{
    bl_task_end_report(bl_lua_task(L));
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, 0);
    return 0;
}

void bl_progress_install(lua_State *L)
{
    if (!isatty(STDERR_FILENO)) {
        return;
    }
    bl_task *task = bl_lua_task(L);
    task->listener = bl_lua_scratch(L, 1, sizeof(meter));
    lua_setfield(L, LUA_REGISTRYINDEX, "burstlab.progress");
    task->report = report;

    lua_getglobal(L, "print");
    lua_pushcclosure(L, print_on_clear_line, 1);
    lua_setglobal(L, "print");
}

/* The browser owns the whole screen, and turns the line off meanwhile. */
static int show_progress(lua_State *L)
{
    const bl_task *task = bl_lua_task(L);
    bl_task_end_report(task);
    if (task->report == report) {
        ((meter *)task->listener)->silenced = !lua_toboolean(L, 1);
    }
    return 0;
}

void bl_shell_open_progress(lua_State *L)
{
    lua_pushcfunction(L, show_progress);
    lua_setfield(L, -2, "show_progress");
}
