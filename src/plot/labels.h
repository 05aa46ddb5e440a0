/* Everything on a chart but its data: axes, legend and marks. */
#ifndef BL_PLOT_LABELS_H
#define BL_PLOT_LABELS_H

#include "plot/chart.h"

/* An axis's label with its unit, where the ticks do not show that. */
typedef struct {
    char text[256];
} bl_axis_caption;

bl_axis_caption bl_axis_caption_of(const bl_axis *axis);

/*
 * Writes the y axis's caption and the legend on at most `rows` rows from `top`, and returns how
 * many they need. With no rows it only measures.
 */
int bl_chart_draw_legend(const bl_chart *chart, bl_canvas *canvas, int top, int rows);

void bl_chart_draw_y_axis(const bl_chart_frame *frame, bl_canvas *canvas);
void bl_chart_draw_x_axis(const bl_chart_frame *frame, bl_canvas *canvas, int row);
void bl_chart_draw_x_ticks(const bl_chart_frame *frame, bl_canvas *canvas, int row);

/* After the data, so that each label can go where it hides the least. */
void bl_chart_draw_marks(const bl_chart *chart, const bl_chart_frame *frame, bl_canvas *canvas);

#endif
