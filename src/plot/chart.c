/* The layout of a stack of charts: which rows go to what, and which axes are shared. */
#include "plot/chart.h"

#include <string.h>

#include "plot/labels.h"
#include "plot/series.h"
#include "plot/survey.h"

enum { FEWEST_DATA_ROWS = 3, LEGEND_ROWS_MAX = 3 };

/* The trimmings of a chart, in the order in which they are given room. */
typedef enum { TICKS, REMARK, LEGEND, AXIS, TITLE, CAPTION, TRIMMINGS } trimming;

typedef struct {
    const bl_chart *chart;
    bl_chart_frame *frame;
    bl_chart_survey survey;
    int rows[TRIMMINGS];
} panel;

typedef struct {
    bl_canvas *canvas;
    panel panels[BL_STACK_MAX];
    size_t count;
} stack;

static bool same_text(const char *a, const char *b)
{
    return a == b || (a != NULL && b != NULL && strcmp(a, b) == 0);
}

static bool same_limit(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool can_share(const bl_axis *upper, const bl_axis *lower)
{
    return upper->log == lower->log && same_text(upper->unit, lower->unit) &&
           (upper->label == NULL || same_text(upper->label, lower->label)) &&
           same_limit(upper->min, lower->min) && same_limit(upper->max, lower->max) &&
           upper->name_count == 0 && lower->name_count == 0;
}

/* Gathers each run of shared axes into its lowest chart, then hands the result back up. */
static void share_x_axes(stack *self)
{
    for (size_t i = 1; i < self->count; i++) {
        const panel *upper = &self->panels[i - 1];
        bl_extent *extent = &self->panels[i].survey.x;
        upper->frame->shares_x = can_share(&upper->chart->x, &self->panels[i].chart->x);
        if (upper->frame->shares_x) {
            extent->least = fmin(extent->least, upper->survey.x.least);
            extent->most = fmax(extent->most, upper->survey.x.most);
            extent->whole = extent->whole && upper->survey.x.whole;
        }
    }
    for (size_t i = self->count; i-- > 1;) {
        if (self->panels[i - 1].frame->shares_x) {
            self->panels[i - 1].survey.x = self->panels[i].survey.x;
        }
    }
}

static void ask_for_rows(panel *self, bl_canvas *canvas)
{
    const bool labels_x = !self->frame->shares_x;
    const bl_axis_caption caption = bl_axis_caption_of(&self->chart->x);
    self->rows[TICKS] = labels_x;
    self->rows[REMARK] = self->frame->remark[0] != '\0';
    self->rows[LEGEND] =
        bl_clamp(bl_chart_draw_legend(self->chart, canvas, 0, 0), 0, LEGEND_ROWS_MAX);
    self->rows[AXIS] = 1;
    self->rows[TITLE] = self->chart->title != NULL;
    self->rows[CAPTION] = labels_x && caption.text[0] != '\0';
}

/* Returns the rows that are left for data. */
static int grant_rows(stack *self)
{
    const int reserved = FEWEST_DATA_ROWS * (int)self->count;
    int left = self->canvas->height;
    for (trimming part = TICKS; part < TRIMMINGS; part++) {
        for (size_t i = 0; i < self->count; i++) {
            int *rows = &self->panels[i].rows[part];
            *rows = bl_clamp(*rows, 0, left - reserved);
            left -= *rows;
        }
    }
    return left;
}

static void place_rows(stack *self)
{
    int spare = grant_rows(self);
    double weight = 0;
    for (size_t i = 0; i < self->count; i++) {
        weight += self->panels[i].chart->weight;
    }
    int top = 0;
    for (size_t i = 0; i < self->count; i++) {
        const panel *next = &self->panels[i];
        bl_area *area = &next->frame->area;
        const int share = (int)lround(spare * fmin(next->chart->weight / weight, 1));
        area->top = top + next->rows[TITLE] + next->rows[LEGEND];
        area->height = bl_clamp(share, 1, spare - (int)(self->count - 1 - i));
        top = area->top + area->height + next->rows[AXIS] + next->rows[TICKS] +
              next->rows[CAPTION] + next->rows[REMARK];
        spare -= area->height;
        weight -= next->chart->weight;
    }
}

/* Points lie at the centres of the outer cells, while bars start from a cell's edge. */
static bl_scale room_of(int cells, bool vertical, bool has_bars)
{
    if (has_bars || cells == 1) {
        return (bl_scale){.vertical = vertical, .length = cells - 1e-3};
    }
    return (bl_scale){.vertical = vertical, .origin = 0.5, .length = cells - 1};
}

/* All charts leave the same room for their y ticks, which aligns their x axes. */
static void fit_scales(stack *self)
{
    int widest = 0;
    bool has_bars = false;
    for (size_t i = 0; i < self->count; i++) {
        const panel *next = &self->panels[i];
        bl_scale *y = &next->frame->y;
        *y = room_of(next->frame->area.height, true, next->survey.has_bars);
        bl_scale_fit(y, &next->chart->y, next->survey.y);
        for (size_t tick = 0; tick < y->tick_count; tick++) {
            widest = bl_clamp((int)strlen(y->ticks[tick].number.text), widest, BL_CANVAS_SIDE_MAX);
        }
        has_bars = has_bars || next->survey.has_bars;
    }
    const int gutter = widest + 2 <= self->canvas->width / 2 ? widest + 2 : 0;
    for (size_t i = 0; i < self->count; i++) {
        const panel *next = &self->panels[i];
        next->frame->area.left = gutter;
        next->frame->area.width = self->canvas->width - gutter;
        next->frame->x = room_of(next->frame->area.width, false, has_bars);
        bl_scale_fit(&next->frame->x, &next->chart->x, next->survey.x);
    }
}

static void write_centred(bl_canvas *canvas, const bl_area *area, int row, const char *text)
{
    const int indent =
        bl_clamp((area->width - bl_canvas_measure(canvas, text)) / 2, 0, area->width);
    bl_canvas_write(canvas, (bl_place){area->left + indent, row}, text, area->width, BL_INK_PLAIN);
}

static void draw_above(const panel *self, bl_canvas *canvas)
{
    const int top = self->frame->area.top - self->rows[LEGEND];
    if (self->rows[TITLE] > 0) {
        bl_canvas_write(canvas, (bl_place){0, top - 1}, self->chart->title, canvas->width,
                        BL_INK_TITLE);
    }
    bl_chart_draw_legend(self->chart, canvas, top, self->rows[LEGEND]);
}

static void draw_below(const panel *self, bl_canvas *canvas)
{
    const bl_chart_frame *frame = self->frame;
    int row = frame->area.top + frame->area.height;
    if (self->rows[AXIS] > 0) {
        bl_chart_draw_x_axis(frame, canvas, row++);
    }
    if (self->rows[TICKS] > 0) {
        bl_chart_draw_x_ticks(frame, canvas, row++);
    }
    if (self->rows[CAPTION] > 0) {
        const bl_axis_caption caption = bl_axis_caption_of(&self->chart->x);
        write_centred(canvas, &frame->area, row++, caption.text);
    }
    if (self->rows[REMARK] > 0) {
        bl_canvas_write(canvas, (bl_place){0, row}, frame->remark, canvas->width, BL_INK_NOTE);
    }
}

static bl_status draw_panel(const panel *self, bl_canvas *canvas, const bl_task *task,
                            bl_error *error)
{
    const bl_area *area = &self->frame->area;
    draw_above(self, canvas);
    draw_below(self, canvas);
    bl_chart_draw_y_axis(self->frame, canvas);
    for (size_t i = 0; i < self->chart->series_count; i++) {
        BL_TRY(bl_series_draw(self->chart, i, self->frame, canvas, task, error));
    }
    if (self->survey.drawable == 0) {
        write_centred(canvas, area, area->top + (area->height - 1) / 2, "nothing to plot");
    }
    bl_chart_draw_marks(self->chart, self->frame, canvas);
    return BL_OK;
}

bl_status bl_chart_draw(const bl_chart *charts, size_t count, bl_canvas *canvas,
                        const bl_task *task, bl_chart_frame *frames, bl_error *error)
{
    stack self = {.canvas = canvas, .count = count};
    for (size_t i = 0; i < count; i++) {
        self.panels[i] = (panel){&charts[i], &frames[i], bl_chart_survey_of(&charts[i]), {0}};
        frames[i].shares_x = false;
        bl_chart_survey_remark(&self.panels[i].survey, charts[i].note, frames[i].remark,
                               sizeof frames[i].remark);
    }
    share_x_axes(&self);
    for (size_t i = 0; i < count; i++) {
        ask_for_rows(&self.panels[i], canvas);
    }
    place_rows(&self);
    fit_scales(&self);
    for (size_t i = 0; i < count; i++) {
        BL_TRY(draw_panel(&self.panels[i], canvas, task, error));
    }
    return BL_OK;
}
