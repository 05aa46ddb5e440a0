#include "plot/labels.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "plot/series.h"

enum { LEGEND_GAP = 3, SYMBOL_COLUMNS = 2 };

static const bl_brush frame_brush = {BL_INK_FRAME, BL_LAYER_GUIDE};

static const char *pick(const bl_canvas *canvas, const char *plain, const char *fine)
{
    return canvas->ascii ? plain : fine;
}

bl_axis_caption bl_axis_caption_of(const bl_axis *axis)
{
    const char *label = axis->label != NULL ? axis->label : "";
    const bool has_unit = axis->unit != NULL && bl_axis_unit_find(axis->unit)->name == NULL;
    const char *unit = has_unit ? axis->unit : "";
    const char *log = has_unit ? ", log scale" : "log scale";
    bl_axis_caption caption;
    if (axis->log && !has_unit && *label == '\0') {
        snprintf(caption.text, sizeof caption.text, "%s", log);
    } else if (has_unit || axis->log) {
        snprintf(caption.text, sizeof caption.text, "%.190s%s(%.40s%s)", label,
                 *label != '\0' ? " " : "", unit, axis->log ? log : "");
    } else {
        snprintf(caption.text, sizeof caption.text, "%s", label);
    }
    return caption;
}

static int entry_width(const bl_canvas *canvas, const bl_series *series)
{
    const int width = SYMBOL_COLUMNS + bl_canvas_measure(canvas, series->label);
    return bl_clamp(width, 0, canvas->width);
}

static void draw_entry(const bl_chart *chart, size_t number, bl_canvas *canvas, bl_place place)
{
    bl_canvas_put(canvas, place, bl_series_symbol(chart, number, canvas->ascii),
                  (bl_brush){bl_series_ink(number), BL_LAYER_TEXT});
    place.column += SYMBOL_COLUMNS;
    bl_canvas_write(canvas, place, chart->series[number].label, canvas->width, BL_INK_PLAIN);
}

static int legend_width(const bl_chart *chart, const bl_canvas *canvas)
{
    int width = -LEGEND_GAP;
    for (size_t i = 0; i < chart->series_count; i++) {
        if (chart->series[i].label != NULL) {
            width += entry_width(canvas, &chart->series[i]) + LEGEND_GAP;
        }
    }
    return width;
}

static void own_up_to_more(bl_canvas *canvas, bl_place place, size_t hidden)
{
    char text[32];
    snprintf(text, sizeof text, "+%zu more", hidden);
    bl_canvas_write(canvas, place, text, canvas->width, BL_INK_NOTE);
}

int bl_chart_draw_legend(const bl_chart *chart, bl_canvas *canvas, int top, int rows)
{
    const bl_axis_caption caption = bl_axis_caption_of(&chart->y);
    const int taken = bl_canvas_measure(canvas, caption.text);
    const int flush_right = canvas->width - legend_width(chart, canvas);
    bl_place next = {bl_clamp(flush_right, taken > 0 ? taken + LEGEND_GAP : 0, INT_MAX), 0};
    int needed = taken > 0;
    bl_canvas_write(canvas, (bl_place){0, top}, caption.text, rows > 0 ? taken : 0, BL_INK_PLAIN);
    for (size_t i = 0; i < chart->series_count; i++) {
        if (chart->series[i].label == NULL) {
            continue;
        }
        const int width = entry_width(canvas, &chart->series[i]);
        if (next.column + width > canvas->width) {
            if (next.row + 1 == rows) {
                own_up_to_more(canvas, (bl_place){next.column - 1, top + next.row},
                               chart->series_count - i);
            }
            next = (bl_place){0, next.row + 1};
        }
        if (next.row < rows) {
            draw_entry(chart, i, canvas, (bl_place){next.column, top + next.row});
        }
        next.column += width + LEGEND_GAP;
        needed = next.row + 1;
    }
    return needed;
}

static int row_of(const bl_chart_frame *frame, double value)
{
    return frame->area.top + frame->area.height - 1 - bl_scale_cell(&frame->y, value);
}

static int column_of(const bl_chart_frame *frame, double value)
{
    return frame->area.left + bl_clamp(bl_scale_cell(&frame->x, value), 0, frame->area.width - 1);
}

void bl_chart_draw_y_axis(const bl_chart_frame *frame, bl_canvas *canvas)
{
    const int column = frame->area.left - 1;
    for (int row = frame->area.top; row < frame->area.top + frame->area.height; row++) {
        bl_canvas_put(canvas, (bl_place){column, row}, pick(canvas, "|", "│"), frame_brush);
    }
    int last_row = -1;
    for (size_t i = 0; i < frame->y.tick_count; i++) {
        const bl_tick *tick = &frame->y.ticks[i];
        const int width = (int)strlen(tick->number.text);
        const int row = row_of(frame, tick->value);
        if (row != last_row && width < column) {
            bl_canvas_put(canvas, (bl_place){column, row}, pick(canvas, "+", "┤"), frame_brush);
            bl_canvas_write(canvas, (bl_place){column - 1 - width, row}, tick->number.text, width,
                            BL_INK_PLAIN);
        }
        last_row = row;
    }
}

void bl_chart_draw_x_axis(const bl_chart_frame *frame, bl_canvas *canvas, int row)
{
    const bl_area *area = &frame->area;
    bl_canvas_put(canvas, (bl_place){area->left - 1, row}, pick(canvas, "+", "└"), frame_brush);
    for (int column = area->left; column < area->left + area->width; column++) {
        bl_canvas_put(canvas, (bl_place){column, row}, pick(canvas, "-", "─"), frame_brush);
    }
    for (size_t i = 0; i < frame->x.tick_count; i++) {
        const bl_place place = {column_of(frame, frame->x.ticks[i].value), row};
        bl_canvas_put(canvas, place, pick(canvas, "+", "┬"), frame_brush);
    }
}

/* The columns that a name may take: those up to the next one. */
static int name_room(const bl_chart_frame *frame)
{
    const bl_tick *ticks = frame->x.ticks;
    if (frame->x.tick_count < 2) {
        return frame->area.width;
    }
    return (int)(bl_scale_position(&frame->x, ticks[1].value) -
                 bl_scale_position(&frame->x, ticks[0].value)) -
           1;
}

void bl_chart_draw_x_ticks(const bl_chart_frame *frame, bl_canvas *canvas, int row)
{
    int free_from = 0;
    for (size_t i = 0; i < frame->x.tick_count; i++) {
        const bl_tick *tick = &frame->x.ticks[i];
        const char *text = tick->name != NULL ? tick->name : tick->number.text;
        const int width = bl_clamp(bl_canvas_measure(canvas, text), 0,
                                   tick->name != NULL ? name_room(frame) : INT_MAX);
        const int centred = column_of(frame, tick->value) - width / 2;
        const int column = bl_clamp(centred, free_from, canvas->width - width);
        if (column + width <= canvas->width && column <= centred + width / 2) {
            bl_canvas_write(canvas, (bl_place){column, row}, text, width, BL_INK_PLAIN);
            free_from = column + width + 1;
        }
    }
}

/* How much a label would hide at a place; INT_MAX if it cannot go there. */
static int hidden_by(const bl_canvas *canvas, const bl_area *area, bl_place place, int width)
{
    if (place.column < area->left || place.column + width > area->left + area->width) {
        return INT_MAX;
    }
    int hidden = 0;
    for (int i = -1; i <= width; i++) {
        const bl_cell *cell = bl_canvas_cell(canvas, (bl_place){place.column + i, place.row});
        const bl_layer layer = cell != NULL ? cell->brush.layer : BL_LAYER_BLANK;
        if (layer == BL_LAYER_TEXT) {
            return INT_MAX;
        }
        hidden += layer > BL_LAYER_GUIDE;
    }
    return hidden;
}

/* Beside a vertical line, from the top down; on a level one, from the right. */
static void label_mark(const bl_chart_mark *mark, const bl_chart_frame *frame, bl_canvas *canvas)
{
    const bl_area *area = &frame->area;
    const int width = bl_clamp(bl_canvas_measure(canvas, mark->label), 0, area->width / 2);
    const int line = mark->vertical ? column_of(frame, mark->value) : row_of(frame, mark->value);
    bl_place best = {0, 0};
    int least = INT_MAX;
    for (int i = 0; least > 0 && i < (mark->vertical ? 2 * area->height : area->width); i++) {
        const bl_place beside = {i % 2 == 0 ? line + 1 : line - width, area->top + i / 2};
        const bl_place along = {area->left + area->width - width - i, line};
        const int hidden = hidden_by(canvas, area, mark->vertical ? beside : along, width);
        if (hidden < least) {
            least = hidden;
            best = mark->vertical ? beside : along;
        }
    }
    if (least < INT_MAX) {
        bl_canvas_write(canvas, best, mark->label, width, BL_INK_MARK);
    }
}

static void rule_mark(const bl_chart_mark *mark, const bl_chart_frame *frame, bl_canvas *canvas)
{
    const bl_area *area = &frame->area;
    const bl_brush brush = {BL_INK_MARK, BL_LAYER_GUIDE};
    for (int i = 0; i < (mark->vertical ? area->height : area->width); i++) {
        if (mark->vertical) {
            const bl_place place = {column_of(frame, mark->value), area->top + i};
            bl_canvas_put(canvas, place, pick(canvas, ":", "┊"), brush);
        } else {
            const bl_place place = {area->left + i, row_of(frame, mark->value)};
            bl_canvas_put(canvas, place, pick(canvas, ".", "┈"), brush);
        }
    }
}

static bool is_visible(const bl_chart_mark *mark, const bl_chart_frame *frame)
{
    return bl_scale_covers(mark->vertical ? &frame->x : &frame->y, mark->value);
}

void bl_chart_draw_marks(const bl_chart *chart, const bl_chart_frame *frame, bl_canvas *canvas)
{
    for (size_t i = 0; i < chart->mark_count; i++) {
        const bl_chart_mark *mark = &chart->marks[i];
        if (is_visible(mark, frame)) {
            rule_mark(mark, frame, canvas);
            if (mark->label != NULL) {
                label_mark(mark, frame, canvas);
            }
        }
    }
}
