/* The full screen, and the one file that knows curses. lua/burstlab/browser/ decides what is on it.
 */
#include <curses.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/text.h"
#include "bind/support.h"
#include "shell/screen_signals.h"
#include "shell/shell.h"

enum { ESCAPE_DELAY_MS = 40, LONGEST_WAIT_MS = 60000, USUAL = -1 };

typedef struct {
    SCREEN *curses; /* NULL once closed */
    bool colour;
    bool ascii;
} screen;

/* An ink's place in the table, plus one, is its colour pair. */
static const struct {
    const char *name;
    short colour;
    attr_t attributes;
} inks[] = {
    {"plain", USUAL, A_NORMAL},
    {"title", USUAL, A_BOLD},
    {"frame", USUAL, A_DIM},
    {"note", USUAL, A_DIM},
    {"bar", USUAL, A_REVERSE},
    {"chosen", COLOR_CYAN, A_REVERSE},
    {"key", COLOR_CYAN, A_BOLD},
    {"warning", COLOR_RED, A_BOLD},
    {"mark", COLOR_RED, A_NORMAL},
    {"series1", COLOR_CYAN, A_NORMAL},
    {"series2", COLOR_YELLOW, A_NORMAL},
    {"series3", COLOR_MAGENTA, A_NORMAL},
    {"series4", COLOR_GREEN, A_NORMAL},
    {"series5", COLOR_BLUE, A_NORMAL},
    {"series6", COLOR_RED, A_NORMAL},
};

static const struct {
    int code;
    const char *name;
} named_keys[] = {
    {KEY_UP, "up"},
    {KEY_DOWN, "down"},
    {KEY_LEFT, "left"},
    {KEY_RIGHT, "right"},
    {KEY_SLEFT, "shift-left"},
    {KEY_SRIGHT, "shift-right"},
    {KEY_PPAGE, "page-up"},
    {KEY_NPAGE, "page-down"},
    {KEY_HOME, "home"},
    {KEY_END, "end"},
    {KEY_F(1), "f1"},
    {KEY_BTAB, "tab"},
    {'\t', "tab"},
    {KEY_ENTER, "enter"},
    {'\n', "enter"},
    {'\r', "enter"},
    {KEY_BACKSPACE, "backspace"},
    {'\b', "backspace"},
    {0x7f, "backspace"},
    {0x1b, "escape"},
    {'\f', "redraw"},
};

static void restore_terminal(screen *self)
{
    if (self->curses != NULL) {
        endwin();
        delscreen(self->curses);
        self->curses = NULL;
        bl_screen_signals_release();
    }
}

static void free_screen(void *object)
{
    restore_terminal(object);
    free(object);
}

static const bl_lua_class screen_class;

static screen *check_open(lua_State *L)
{
    screen *self = bl_lua_check(L, 1, &screen_class);
    if (self->curses == NULL) {
        bl_lua_fail(L, "the screen is closed");
    }
    return self;
}

/* Takes the size from the terminal itself, as LINES and COLUMNS may be stale. */
static bool follow_size(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row == 0 || size.ws_col == 0 ||
        !is_term_resized(size.ws_row, size.ws_col)) {
        return false;
    }
    resize_term(size.ws_row, size.ws_col);
    clearok(curscr, TRUE);
    return true;
}

static int screen_size(lua_State *L)
{
    check_open(L);
    follow_size();
    lua_pushinteger(L, getmaxx(stdscr));
    lua_pushinteger(L, getmaxy(stdscr));
    return 2;
}

/* write(row, column, text, ink), counting from 0. Whatever leaves the screen is cut. */
static int screen_write(lua_State *L)
{
    const screen *self = check_open(L);
    const int row = (int)bl_lua_integer(L, 2, "the row", 0, INT16_MAX);
    int column = (int)bl_lua_integer(L, 3, "the column", 0, INT16_MAX);
    size_t length = 0;
    const char *text = luaL_checklstring(L, 4, &length);
    const size_t ink = bl_lua_choice(L, 5, "ink", BL_CHOICES(&inks[0].name, inks));
    if (move(row, column) == ERR) {
        return 0;
    }
    wattr_set(stdscr, inks[ink].attributes, (short)(self->colour ? ink + 1 : 0), NULL);
    for (size_t at = 0; at < length;) {
        const bl_glyph glyph = bl_text_glyph(text + at, length - at, self->ascii);
        column += glyph.width;
        if (column > getmaxx(stdscr)) {
            break;
        }
        addstr(glyph.shown);
        at += glyph.consumed;
    }
    return 0;
}

/* Shows what was written, and starts the next picture blank. */
static int screen_show(lua_State *L)
{
    check_open(L);
    refresh();
    erase();
    return 0;
}

static void suspend(void)
{
    endwin();
    bl_screen_signals_stop();
    /* Leaves the shell's modes, so that keys are read singly again. */
    refresh();
}

static void push_key(lua_State *L, int code)
{
    if (code == '\f') {
        clearok(curscr, TRUE);
    }
    for (size_t i = 0; i < BL_COUNT(named_keys); i++) {
        if (named_keys[i].code == code) {
            lua_pushstring(L, named_keys[i].name);
            return;
        }
    }
    const char byte = (char)code;
    lua_pushlstring(L, &byte, code <= UINT8_MAX ? 1 : 0);
}

/* Reading through stdscr would refresh it, showing the blank picture; a pad is never refreshed. */
static int next_key(void)
{
    WINDOW *reader = newpad(1, 1);
    keypad(reader, TRUE);
    nodelay(reader, TRUE);
    const int code = wgetch(reader);
    delwin(reader);
    return code;
}

/* key(milliseconds): a key's name or one typed byte, "redraw", "hang-up", or nil for none. */
static int screen_key(lua_State *L)
{
    check_open(L);
    const int wait = (int)bl_lua_integer(L, 2, "the wait", 0, LONGEST_WAIT_MS);
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int code = next_key();
    if (code == ERR && poll(&input, 1, wait) > 0) {
        code = next_key();
    }
    if (code != ERR) {
        push_key(L, code);
    } else if ((input.revents & (POLLHUP | POLLERR | POLLNVAL)) != 0) {
        lua_pushliteral(L, "hang-up");
    } else if (bl_screen_signals_take_stop()) {
        suspend();
        lua_pushliteral(L, "redraw");
    } else {
        lua_pushstring(L, follow_size() ? "redraw" : NULL);
    }
    return 1;
}

/* until_key(work): calls `work`, but abandons it as soon as a key is waiting. */
static int screen_until_key(lua_State *L)
{
    check_open(L);
    lua_settop(L, 2);
    bl_screen_signals_watch_keys();
    const int outcome = lua_pcall(L, 0, 0, 0);
    if (bl_screen_signals_unwatch_keys()) {
        bl_interrupt_take(L);
    } else if (outcome != LUA_OK) {
        lua_error(L);
    }
    return 0;
}

static int screen_close(lua_State *L)
{
    restore_terminal(bl_lua_check(L, 1, &screen_class));
    return 0;
}

static int screen_describe(lua_State *L)
{
    lua_pushliteral(L, "screen");
    return 1;
}

static const bl_lua_class screen_class = {
    .name = "screen",
    .methods = (const luaL_Reg[]){{"size", screen_size},
                                  {"write", screen_write},
                                  {"show", screen_show},
                                  {"key", screen_key},
                                  {"until_key", screen_until_key},
                                  {NULL, NULL}},
    .metamethods = (const luaL_Reg[]){{"__close", screen_close},
                                      {"__tostring", screen_describe},
                                      {NULL, NULL}},
    .free = free_screen,
};

static void set_modes(screen *self)
{
    cbreak();
    noecho();
    curs_set(0);
    set_escdelay(ESCAPE_DELAY_MS);
    self->colour =
        self->colour && has_colors() && start_color() == OK && use_default_colors() == OK;
    for (size_t i = 0; self->colour && i < BL_COUNT(inks); i++) {
        init_pair((short)(i + 1), inks[i].colour, USUAL);
    }
}

/* open_screen(colour, ascii). Hold the result in a <close> variable. */
static int open_screen(lua_State *L)
{
    const screen wanted = {.colour = lua_toboolean(L, 1), .ascii = lua_toboolean(L, 2)};
    if (stdscr != NULL) {
        bl_lua_fail(L, "the screen is already open");
    }
    screen *self = bl_lua_new_zeroed(L, &screen_class, sizeof *self);
    *self = wanted;
    fflush(stdout);
    bl_screen_signals_catch();
    self->curses = newterm(NULL, stdout, stdin);
    if (self->curses == NULL) {
        bl_screen_signals_release();
    } else if (tigetstr("cup") == NULL) {
        restore_terminal(self);
    }
    if (self->curses == NULL) {
        bl_lua_fail(L, "TERM names no terminal that can show a full screen; try TERM=xterm");
    }
    set_modes(self);
    return 1;
}

void bl_shell_open_screen(lua_State *L)
{
    bl_lua_define(L, &screen_class);
    lua_pushcfunction(L, open_screen);
    lua_setfield(L, -2, "open_screen");
}
