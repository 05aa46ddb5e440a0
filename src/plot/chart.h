/* Charts: what they hold, and drawing a stack of them on a canvas. */
#ifndef BL_PLOT_CHART_H
#define BL_PLOT_CHART_H

#include "base/task.h"
#include "plot/canvas.h"
#include "plot/scale.h"

enum { BL_STACK_MAX = 16 };

typedef enum {
    BL_STYLE_LINE,
    BL_STYLE_POINTS,
    BL_STYLE_STEPS, /* each value holds until the next x */
    BL_STYLE_BARS,
    BL_STYLE_IMPULSES,
    BL_STYLE_OUTLINE /* a line of level and upright segments, as of a tree */
} bl_series_style;

/* A point that is not finite, or not above 0 on a log axis, is counted in a note under the chart.
 */
typedef struct {
    const char *label; /* NULL keeps it out of the legend */
    bl_series_style style;
    size_t count;
    const double *x;
    const double *y;
    const double *left; /* the sides of each bar; NULL for the other styles */
    const double *right;
} bl_series;

/* A line across the chart. */
typedef struct {
    bool vertical;
    double value;
    const char *label;
} bl_chart_mark;

/* Any text may be NULL. */
typedef struct {
    const char *title;
    const char *note;
    bl_axis x;
    bl_axis y;
    const bl_series *series;
    size_t series_count;
    const bl_chart_mark *marks;
    size_t mark_count;
    double weight; /* its share of a stack's height, above 0 */
} bl_chart;

/* Where a chart's data went. */
typedef struct {
    bl_area area;
    bl_scale x;
    bl_scale y;
    bool shares_x;    /* with the chart below, which labels the axis for both */
    char remark[160]; /* on the points that could not be drawn */
} bl_chart_frame;

/*
 * Draws 1 to BL_STACK_MAX charts one above another, filling a frame for each. Neighbours whose x
 * axes measure the same thing get the same range. Where room is short, the trimmings give way.
 */
BL_MUST_CHECK bl_status bl_chart_draw(const bl_chart *charts, size_t count, bl_canvas *canvas,
                                      const bl_task *task, bl_chart_frame *frames, bl_error *error);

#endif
