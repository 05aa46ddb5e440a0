/* Drawing charts. lua/burstlab/plot/ puts what users write into the one form that is read here. */
#include "bind/plot.h"

#include <stdlib.h>

#include "bind/module.h"
#include "plot/chart.h"
#include "plot/labels.h"

enum { SERIES_MAX = 1000, MARKS_MAX = 1 << 20, NAMES_MAX = 1 << 24 };

static const char *const styles[] = {
    [BL_STYLE_LINE] = "line", [BL_STYLE_POINTS] = "points",     [BL_STYLE_STEPS] = "steps",
    [BL_STYLE_BARS] = "bars", [BL_STYLE_IMPULSES] = "impulses", [BL_STYLE_OUTLINE] = "outline",
};

static const char *const inks[BL_INK_SERIES + BL_SERIES_INKS] = {
    "plain",   "title",   "frame",   "mark",    "note",    "series1",
    "series2", "series3", "series4", "series5", "series6",
};

/* Pushes a list that the options may hold, or an empty one, and returns its length. */
static size_t push_list(bl_lua_options options, const char *key, size_t most)
{
    lua_State *L = options.L;
    if (!bl_lua_push_option(options, key)) {
        lua_newtable(L);
    }
    if (!lua_istable(L, -1) || lua_rawlen(L, -1) > most) {
        bl_lua_fail(L, "%s must be a list of %zu at most", key, most);
    }
    return (size_t)lua_rawlen(L, -1);
}

/* These readers leave what their results point into on the stack. */

static void read_names(bl_lua_options options, bl_axis *axis)
{
    lua_State *L = options.L;
    axis->name_count = push_list(options, "names", NAMES_MAX);
    const char **names = (const char **)bl_lua_scratch(L, axis->name_count, sizeof *names);
    for (size_t i = 0; i < axis->name_count; i++) {
        lua_rawgeti(L, -2, (lua_Integer)i + 1);
        names[i] = bl_lua_string(L, -1, "a name on an axis");
        lua_pop(L, 1);
    }
    axis->names = names;
}

bl_axis bl_lua_check_axis(lua_State *L, int index)
{
    static const char *const keys[] = {"label", "unit", "log", "min", "max", "names", NULL};
    const bl_lua_options options = bl_lua_check_options(L, index, keys);
    bl_axis axis = {
        .label = bl_lua_option_string(options, "label", NULL),
        .unit = bl_lua_option_string(options, "unit", NULL),
        .log = bl_lua_option_boolean(options, "log", false),
    };
    const bl_lua_range range = axis.log ? BL_POSITIVE : BL_ANY_FINITE;
    axis.min = bl_lua_option_number(options, "min", NAN, range);
    axis.max = bl_lua_option_number(options, "max", NAN, range);
    if (axis.min > axis.max) {
        bl_lua_fail(L, "an axis's min, %g, must not be above its max, %g", axis.min, axis.max);
    }
    return axis;
}

static bl_axis read_axis(bl_lua_options chart, const char *key)
{
    lua_State *L = chart.L;
    push_list(chart, key, 0);
    bl_axis axis = bl_lua_check_axis(L, -1);
    read_names((bl_lua_options){L, lua_gettop(L)}, &axis);
    return axis;
}

static const bl_lua_vector *read_vector(bl_lua_options series, const char *key,
                                        const bl_lua_vector *like)
{
    if (!bl_lua_push_option(series, key)) {
        bl_lua_fail(series.L, "a series lacks its %s", key);
    }
    const bl_lua_vector *vector = bl_lua_check_vector(series.L, -1);
    if (like != NULL && vector->count != like->count) {
        bl_lua_fail(series.L, "a series has %zu of y but %zu of %s", like->count, vector->count,
                    key);
    }
    lua_pop(series.L, 1);
    return vector;
}

static bl_series read_series(lua_State *L)
{
    static const char *const keys[] = {"x", "y", "left", "right", "label", "style", NULL};
    const bl_lua_options options = bl_lua_check_options(L, -1, keys);
    const bl_lua_vector *y = read_vector(options, "y", NULL);
    bl_series series = {
        .label = bl_lua_option_string(options, "label", NULL),
        .style = (bl_series_style)bl_lua_option_choice(options, "style", BL_STYLE_LINE,
                                                       BL_CHOICES(styles, styles)),
        .count = y->count,
        .x = read_vector(options, "x", y)->values,
        .y = y->values,
    };
    if (series.style == BL_STYLE_BARS) {
        series.left = read_vector(options, "left", y)->values;
        series.right = read_vector(options, "right", y)->values;
    }
    return series;
}

static bl_chart_mark read_mark(lua_State *L)
{
    static const char *const keys[] = {"x", "y", "label", NULL};
    const bl_lua_options options = bl_lua_check_options(L, -1, keys);
    const double x = bl_lua_option_number(options, "x", NAN, BL_ANY_FINITE);
    const double y = bl_lua_option_number(options, "y", NAN, BL_ANY_FINITE);
    return (bl_chart_mark){!isnan(x), isnan(x) ? y : x,
                           bl_lua_option_string(options, "label", NULL)};
}

static void read_contents(bl_lua_options options, bl_chart *chart)
{
    lua_State *L = options.L;
    chart->series_count = push_list(options, "series", SERIES_MAX);
    bl_series *series = bl_lua_scratch(L, chart->series_count, sizeof *series);
    for (size_t i = 0; i < chart->series_count; i++) {
        lua_rawgeti(L, -2, (lua_Integer)i + 1);
        series[i] = read_series(L);
        lua_pop(L, 1);
    }
    chart->mark_count = push_list(options, "marks", MARKS_MAX);
    bl_chart_mark *marks = bl_lua_scratch(L, chart->mark_count, sizeof *marks);
    for (size_t i = 0; i < chart->mark_count; i++) {
        lua_rawgeti(L, -2, (lua_Integer)i + 1);
        marks[i] = read_mark(L);
        lua_pop(L, 1);
    }
    chart->series = series;
    chart->marks = marks;
}

static bl_chart read_chart(lua_State *L)
{
    static const char *const keys[] = {"title",  "note",  "x",      "y",
                                       "series", "marks", "weight", NULL};
    luaL_checkstack(L, LUA_MINSTACK, "too many charts");
    const bl_lua_options options = bl_lua_check_options(L, -1, keys);
    bl_chart chart = {
        .title = bl_lua_option_string(options, "title", NULL),
        .note = bl_lua_option_string(options, "note", NULL),
        .weight = bl_lua_option_number(options, "weight", 1, BL_BETWEEN(0.01, 100)),
    };
    chart.x = read_axis(options, "x");
    chart.y = read_axis(options, "y");
    chart.y.name_count = 0;
    read_contents(options, &chart);
    return chart;
}

/* A row is a list of runs {text, ink}, without the blanks at its end. */
static void push_row(lua_State *L, const bl_cell *cells, int width)
{
    while (width > 0 && cells[width - 1].text[0] == ' ' && cells[width - 1].text[1] == '\0') {
        width--;
    }
    lua_newtable(L);
    for (int column = 0; column < width;) {
        const bl_ink ink = cells[column].brush.ink;
        luaL_Buffer text;
        lua_createtable(L, 2, 0);
        luaL_buffinit(L, &text);
        while (column < width && cells[column].brush.ink == ink) {
            luaL_addstring(&text, cells[column++].text);
        }
        luaL_pushresult(&text);
        bl_lua_append(L);
        lua_pushstring(L, inks[ink]);
        bl_lua_append(L);
        bl_lua_append(L);
    }
}

static void set_scale(lua_State *L, const char *key, const bl_scale *scale, const bl_axis *axis)
{
    const bl_axis_caption caption = bl_axis_caption_of(axis);
    lua_newtable(L);
    bl_lua_set_number(L, "min", scale->least);
    bl_lua_set_number(L, "max", scale->most);
    bl_lua_set_string(L, "caption", caption.text);
    for (size_t i = 0; i < scale->tick_count; i++) {
        const bl_tick *tick = &scale->ticks[i];
        lua_newtable(L);
        bl_lua_set_number(L, "value", tick->value);
        bl_lua_set_string(L, "text", tick->name != NULL ? tick->name : tick->number.text);
        bl_lua_append(L);
    }
    lua_setfield(L, -2, key);
}

static void push_frames(lua_State *L, const bl_chart *charts, const bl_chart_frame *frames,
                        size_t count)
{
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        lua_newtable(L);
        set_scale(L, "x", &frames[i].x, &charts[i].x);
        set_scale(L, "y", &frames[i].y, &charts[i].y);
        bl_lua_set_boolean(L, "shares_x", frames[i].shares_x);
        bl_lua_set_string(L, "remark", frames[i].remark);
        bl_lua_append(L);
    }
}

static void free_canvas(void *canvas)
{
    bl_canvas_release(canvas);
    free(canvas);
}

static bl_canvas *push_canvas(lua_State *L)
{
    static const bl_lua_class canvas_class = {.name = "canvas", .free = free_canvas};
    bl_canvas *canvas = bl_lua_new_zeroed(L, &canvas_class, sizeof *canvas);
    canvas->width = (int)bl_lua_integer(L, 2, "the width", 1, BL_CANVAS_SIDE_MAX);
    canvas->height = (int)bl_lua_integer(L, 3, "the height", 1, BL_CANVAS_SIDE_MAX);
    canvas->ascii = lua_toboolean(L, 4);
    bl_error error;
    bl_lua_raise_if(L, bl_canvas_init(canvas, &error), &error);
    return canvas;
}

/* draw_charts(panels, width, height, ascii): the rows, and each panel's ranges and ticks. */
static int draw_charts(lua_State *L)
{
    lua_settop(L, 4);
    const size_t count = lua_istable(L, 1) ? (size_t)lua_rawlen(L, 1) : 0;
    if (count < 1 || count > BL_STACK_MAX) {
        bl_lua_fail(L, "a stack holds from 1 to %d charts", BL_STACK_MAX);
    }
    bl_canvas *canvas = push_canvas(L);
    bl_chart_frame *frames = bl_lua_scratch(L, count, sizeof *frames);
    bl_chart charts[BL_STACK_MAX];
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        charts[i] = read_chart(L);
    }
    bl_error error;
    bl_lua_raise_if(L, bl_chart_draw(charts, count, canvas, bl_lua_task(L), frames, &error),
                    &error);
    luaL_checkstack(L, LUA_MINSTACK, "too many charts");
    lua_createtable(L, canvas->height, 0);
    for (int row = 0; row < canvas->height; row++) {
        push_row(L, bl_canvas_cell(canvas, (bl_place){0, row}), canvas->width);
        bl_lua_append(L);
    }
    /* The collector cannot see the cells, so it would be slow to free them. */
    bl_canvas_release(canvas);
    push_frames(L, charts, frames, count);
    return 2;
}

/* check_axis(axis): lets a bad axis fail where it is written, not where it is drawn. */
static int check_axis(lua_State *L)
{
    bl_lua_check_axis(L, 1);
    return 0;
}

void bl_lua_open_plot(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"draw_charts", draw_charts}, {"check_axis", check_axis}, {NULL, NULL}};
    bl_lua_open_vector(L);
    bl_lua_add_functions(L, "system", functions);
}
