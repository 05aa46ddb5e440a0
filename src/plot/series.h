/* Drawing a chart's data inside its frame. */
#ifndef BL_PLOT_SERIES_H
#define BL_PLOT_SERIES_H

#include "plot/chart.h"

BL_MUST_CHECK bl_status bl_series_draw(const bl_chart *chart, size_t number,
                                       const bl_chart_frame *frame, bl_canvas *canvas,
                                       const bl_task *task, bl_error *error);

/* The character that tells a series from the others, with or without colour. */
const char *bl_series_symbol(const bl_chart *chart, size_t number, bool ascii);

static inline bl_ink bl_series_ink(size_t number)
{
    return (bl_ink)(BL_INK_SERIES + number % BL_SERIES_INKS);
}

#endif
