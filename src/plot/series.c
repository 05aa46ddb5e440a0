#include "plot/series.h"

enum { POINTS_PER_STEP = 1 << 16, SYMBOL_SPACING = 9, FEW_POINTS = 60, EIGHTHS = 8 };

/* In cells: a point further out than this is drawn as if it were here. */
#define FAR_AWAY 1e9

/* In cells from the frame's lower left corner. */
typedef struct {
    double x;
    double y;
} point;

typedef struct {
    const bl_chart *chart;
    const bl_series *series;
    const bl_chart_frame *frame;
    bl_canvas *canvas;
    const char *symbol;
    bl_brush brush;
    bool fine; /* draws braille dots, not whole cells */
    int across;
    int down;

    /* The last upright stroke. Dense data redraws it again and again, which is skipped. */
    int column;
    int low;
    int high;

    /* For each column, a row that the series crosses, or -1. */
    int crossing[BL_CANVAS_SIDE_MAX];
} pen;

static bool is_fine(const bl_chart *chart, size_t number, bool ascii)
{
    const bl_series *series = &chart->series[number];
    const bool dense = number == 0 && series->count > FEW_POINTS;
    return !ascii && series->style != BL_STYLE_BARS && (series->style != BL_STYLE_POINTS || dense);
}

const char *bl_series_symbol(const bl_chart *chart, size_t number, bool ascii)
{
    static const char *const plain[] = {"*", "o", "x", "+", "@", "%", "&", "$", "s", "v"};
    static const char *const fine[] = {"•", "o", "×", "+", "◆", "△", "□", "▼", "◇", "■"};
    static const char *const plain_bars[] = {"#", "=", "%", ":"};
    static const char *const fine_bars[] = {"█", "▒", "░", "▓"};
    const bl_series_style style = chart->series[number].style;
    if (style == BL_STYLE_BARS) {
        return (ascii ? plain_bars : fine_bars)[number % BL_COUNT(fine_bars)];
    }
    if (style == BL_STYLE_IMPULSES && number == 0) {
        return ascii ? "|" : "⡇";
    }
    if (style == BL_STYLE_OUTLINE && ascii) {
        return "-";
    }
    if (style == BL_STYLE_POINTS && is_fine(chart, number, ascii)) {
        return "⠢";
    }
    return (ascii ? plain : fine)[number % BL_COUNT(fine)];
}

static bl_place place_of(const pen *self, int column, int row)
{
    const bl_area *area = &self->frame->area;
    return (bl_place){area->left + column, area->top + area->height - 1 - row};
}

static void plot_dot(pen *self, int column, int row)
{
    const bl_place cell = place_of(self, column / self->across, row / self->down);
    self->crossing[column / self->across] = row / self->down;
    if (self->fine) {
        const bl_place dot = {cell.column * BL_DOTS_ACROSS + column % BL_DOTS_ACROSS,
                              (cell.row + 1) * BL_DOTS_DOWN - 1 - row % BL_DOTS_DOWN};
        bl_canvas_dot(self->canvas, dot, self->brush.ink);
    } else {
        bl_canvas_put(self->canvas, cell, self->symbol, self->brush);
    }
}

/* Fills a column of dots between two heights, which count cells. */
static void stroke(pen *self, int column, double from, double to)
{
    const double bottom = from < to ? from : to;
    const double top = from < to ? to : from;
    const int height = self->frame->area.height;
    if (top < 0 || bottom >= height) {
        return;
    }
    const int low = bottom > 0 ? (int)(bottom * self->down) : 0;
    const int high = top < height ? (int)(top * self->down) : height * self->down - 1;
    const bool joins = column == self->column && low <= self->high && high >= self->low;
    for (int row = low; row <= high; row++) {
        if (joins && row >= self->low && row <= self->high) {
            row = self->high;
        } else {
            plot_dot(self, column, row);
        }
    }
    self->column = column;
    self->low = joins && self->low < low ? self->low : low;
    self->high = joins && self->high > high ? self->high : high;
}

/* One column's part of a sloping segment. No two columns share a row, which keeps a line thin. */
static void draw_slice(pen *self, int column, point left, point right)
{
    const double slope = (right.y - left.y) / (right.x - left.x);
    const double centre = (column + 0.5) / self->across;
    const double middle = left.y + slope * (centre - left.x);
    const double excess = fabs(slope) / self->across - 1.0 / self->down;
    const double reach = excess > 0 ? copysign(excess / 2, slope) : 0;
    stroke(self, column, centre > left.x ? middle - reach : left.y,
           centre < right.x ? middle + reach : right.y);
}

/* Between the centres of two dots. */
static void draw_segment(pen *self, point from, point to)
{
    const point left = from.x < to.x ? from : to;
    const point right = from.x < to.x ? to : from;
    const int width = self->frame->area.width;
    if (right.x < 0 || left.x >= width) {
        return;
    }
    const int first = left.x > 0 ? (int)(left.x * self->across) : 0;
    const int last = right.x < width ? (int)(right.x * self->across) : width * self->across - 1;
    if (left.x == right.x) {
        stroke(self, first, left.y, right.y);
        return;
    }
    for (int column = first; column <= last; column++) {
        draw_slice(self, column, left, right);
    }
}

static double position(const bl_scale *scale, double value)
{
    const double cells = bl_scale_position(scale, value);
    if (cells > -FAR_AWAY) {
        return cells < FAR_AWAY ? cells : FAR_AWAY;
    }
    return -FAR_AWAY;
}

static point nearest_dot(const pen *self, double x, double y)
{
    return (point){
        (floor(position(&self->frame->x, x) * self->across + BL_SLACK) + 0.5) / self->across,
        (floor(position(&self->frame->y, y) * self->down + BL_SLACK) + 0.5) / self->down};
}

/* Bars and impulses stand on 0, or on the floor of a log axis. */
static double baseline(const pen *self)
{
    return self->frame->y.log ? 0 : position(&self->frame->y, 0);
}

static void draw_bar_column(pen *self, int column, double top)
{
    static const char *const tips[EIGHTHS] = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    const double height = self->frame->area.height;
    const double low = fmax(fmin(baseline(self), top), 0);
    const double high = fmin(fmax(baseline(self), top), height);
    const bool tipped = !self->canvas->ascii && self->series == self->chart->series;
    const int first = (int)fmin(low + 0.5, height);
    for (int row = first; high > low && row < height && (row < high || row == first); row++) {
        const int filled = bl_clamp((int)lround((high - row) * EIGHTHS), 1, EIGHTHS);
        const bl_place place = place_of(self, column, row);
        const bl_brush brush = {self->brush.ink, BL_LAYER_BAR};
        if (tipped || filled >= EIGHTHS / 2) {
            bl_canvas_put(self->canvas, place, tipped ? tips[filled - 1] : self->symbol, brush);
        } else if (row == first) {
            bl_canvas_put(self->canvas, place, "_", brush);
        }
    }
}

/* Where bars share a column, the longest shows. */
static void draw_bars(pen *self)
{
    const bl_series *series = self->series;
    const int width = self->frame->area.width;
    const double base = baseline(self);
    double rise[BL_CANVAS_SIDE_MAX] = {0};
    double fall[BL_CANVAS_SIDE_MAX] = {0};
    for (size_t i = 0; i < series->count; i++) {
        const double left = position(&self->frame->x, series->left[i]);
        const double right = position(&self->frame->x, series->right[i]);
        if (!bl_axis_can_show(&self->chart->y, series->y[i]) || right < 0 || left > width) {
            continue;
        }
        const double length = position(&self->frame->y, series->y[i]) - base;
        const int first = bl_clamp((int)lround(left), 0, width - 1);
        const int last = bl_clamp((int)lround(right) - 1, first, width - 1);
        for (int column = first; column <= last; column++) {
            rise[column] = length > rise[column] ? length : rise[column];
            fall[column] = length < fall[column] ? length : fall[column];
        }
    }
    for (int column = 0; column < width; column++) {
        draw_bar_column(self, column, base + fall[column]);
        draw_bar_column(self, column, base + rise[column]);
    }
}

/* In whole cells an upright is a bar, which gives way where it meets anything else. */
static void draw_outline(pen *self, point from, point to)
{
    if (!self->fine) {
        self->symbol = from.x == to.x ? "|" : "-";
        self->brush.layer = from.x == to.x ? BL_LAYER_BAR : BL_LAYER_CURVE;
        self->column = -1;
    }
    draw_segment(self, from, to);
}

static void draw_point(pen *self, point previous, point next)
{
    const point corner = {next.x, previous.y};
    switch (self->series->style) {
    case BL_STYLE_LINE:
        draw_segment(self, previous, next);
        break;
    case BL_STYLE_OUTLINE:
        draw_outline(self, previous, next);
        break;
    case BL_STYLE_STEPS:
        draw_segment(self, previous, corner);
        draw_segment(self, corner, next);
        break;
    case BL_STYLE_IMPULSES:
        draw_segment(self, (point){next.x, baseline(self)}, next);
        break;
    case BL_STYLE_POINTS:
    case BL_STYLE_BARS:
        draw_segment(self, next, next);
        break;
    }
}

static bl_status draw_points(pen *self, const bl_task *task, bl_error *error)
{
    const bl_series *series = self->series;
    point previous = {0, 0};
    bool joined = false;
    for (size_t i = 0; i < series->count; i++) {
        const bool shown = bl_axis_can_show(&self->chart->x, series->x[i]) &&
                           bl_axis_can_show(&self->chart->y, series->y[i]);
        if (shown) {
            const point next = nearest_dot(self, series->x[i], series->y[i]);
            draw_point(self, joined ? previous : next, next);
            previous = next;
        }
        joined = shown;
        if ((i + 1) % POINTS_PER_STEP == 0) {
            BL_TRY(bl_task_step(task, "drawing", (double)i / (double)series->count, error));
        }
    }
    return BL_OK;
}

/* Each curve carries its symbol in columns of its own, so curves that coincide all show. */
static void add_symbols(pen *self, size_t number)
{
    const int turns = bl_clamp((int)self->chart->series_count, 1, SYMBOL_SPACING);
    const int turn = (int)(number % SYMBOL_SPACING);
    int due = turn * SYMBOL_SPACING / turns + 1;
    for (int column = due; column < self->frame->area.width; column++) {
        if (column >= due && self->crossing[column] >= 0) {
            bl_canvas_put(self->canvas, place_of(self, column, self->crossing[column]),
                          self->symbol, (bl_brush){self->brush.ink, BL_LAYER_SYMBOL});
            due += ((column - due) / SYMBOL_SPACING + 1) * SYMBOL_SPACING;
        }
    }
}

static bool needs_symbols(const bl_chart *chart, size_t number)
{
    const bl_series_style style = chart->series[number].style;
    const bool is_plain = style == BL_STYLE_POINTS || style == BL_STYLE_OUTLINE ||
                          (style == BL_STYLE_IMPULSES && number == 0);
    return chart->series_count > 1 && chart->series[number].label != NULL && !is_plain;
}

bl_status bl_series_draw(const bl_chart *chart, size_t number, const bl_chart_frame *frame,
                         bl_canvas *canvas, const bl_task *task, bl_error *error)
{
    const bool fine = is_fine(chart, number, canvas->ascii);
    const bool stands_out = chart->series[number].style == BL_STYLE_POINTS && !canvas->ascii;
    pen self = {
        .chart = chart,
        .series = &chart->series[number],
        .frame = frame,
        .canvas = canvas,
        .symbol = bl_series_symbol(chart, number, canvas->ascii),
        .brush = {bl_series_ink(number), stands_out ? BL_LAYER_SYMBOL : BL_LAYER_CURVE},
        .fine = fine,
        .across = fine ? BL_DOTS_ACROSS : 1,
        .down = fine ? BL_DOTS_DOWN : 1,
        .column = -1,
    };
    for (int column = 0; column < frame->area.width; column++) {
        self.crossing[column] = -1;
    }
    if (self.series->style == BL_STYLE_BARS) {
        draw_bars(&self);
        return BL_OK;
    }
    BL_TRY(draw_points(&self, task, error));
    if (needs_symbols(chart, number)) {
        add_symbols(&self, number);
    }
    return BL_OK;
}
