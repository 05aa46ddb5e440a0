/* What a chart's axes must cover, and which of its points cannot be drawn. */
#ifndef BL_PLOT_SURVEY_H
#define BL_PLOT_SURVEY_H

#include "plot/chart.h"

typedef struct {
    bl_extent x;
    bl_extent y; /* of the points within the x axis's limits, so that zooming in fills the chart */
    size_t drawable;
    size_t not_finite;
    size_t not_positive;
    bool has_bars;
} bl_chart_survey;

bl_chart_survey bl_chart_survey_of(const bl_chart *chart);

/* Says what is left out, followed by the chart's own note; empty if there is neither. */
void bl_chart_survey_remark(const bl_chart_survey *survey, const char *note, char *remark,
                            size_t capacity);

#endif
