#include "plot/survey.h"

#include <stdio.h>

static void cover(bl_extent *extent, const bl_axis *axis, double value)
{
    if (bl_axis_can_show(axis, value)) {
        bl_extent_add(extent, value);
    }
}

/* A bar's sides widen the range without asking for ticks between whole numbers. */
static void cover_bar(bl_extent *extent, const bl_axis *axis, const bl_series *series, size_t i)
{
    const bool whole = extent->whole;
    cover(extent, axis, series->left[i]);
    cover(extent, axis, series->right[i]);
    extent->whole = whole;
}

/* Whether a point, or the line that reaches it from the one before, is within the limits of x. */
static bool is_in_view(const bl_axis *axis, const bl_series *series, size_t i)
{
    const double *x = series->x;
    const bool joined = series->style == BL_STYLE_LINE || series->style == BL_STYLE_STEPS;
    const double before = joined && i > 0 ? x[i - 1] : x[i];
    const double after = joined && i + 1 < series->count ? x[i + 1] : x[i];
    return !(x[i] < axis->min && !(after > axis->min)) &&
           !(x[i] > axis->max && !(before < axis->max));
}

static void survey_series(bl_chart_survey *self, const bl_chart *chart, const bl_series *series)
{
    const bool bars = series->style == BL_STYLE_BARS;
    for (size_t i = 0; i < series->count; i++) {
        const double x = series->x[i];
        const double y = series->y[i];
        cover(&self->x, &chart->x, x);
        if (bars) {
            cover_bar(&self->x, &chart->x, series, i);
        }
        if (!isfinite(x) || !isfinite(y)) {
            self->not_finite++;
        } else if (!bl_axis_can_show(&chart->x, x) || !bl_axis_can_show(&chart->y, y)) {
            /* A bar of no height looks the same on any axis. */
            self->not_positive += !(bars && y == 0);
        } else if (is_in_view(&chart->x, series, i)) {
            self->drawable++;
            bl_extent_add(&self->y, y);
        }
    }
}

bl_chart_survey bl_chart_survey_of(const bl_chart *chart)
{
    bl_chart_survey self = {.x = BL_NO_EXTENT, .y = BL_NO_EXTENT};
    bool stands = false;
    for (size_t i = 0; i < chart->series_count; i++) {
        survey_series(&self, chart, &chart->series[i]);
        self.has_bars = self.has_bars || chart->series[i].style == BL_STYLE_BARS;
        stands = stands || self.has_bars || chart->series[i].style == BL_STYLE_IMPULSES;
    }
    if (stands) {
        /* On a log axis the shortest bar needs some height too. */
        cover(&self.y, &chart->y, chart->y.log ? self.y.least / 2 : 0);
    }
    for (size_t i = 0; i < chart->mark_count; i++) {
        const bl_chart_mark *mark = &chart->marks[i];
        cover(mark->vertical ? &self.x : &self.y, mark->vertical ? &chart->x : &chart->y,
              mark->value);
    }
    return self;
}

static void mention(bl_error *list, size_t count, const char *why)
{
    if (count > 0) {
        bl_error_append(list, "%s%zu point%s %s",
                        list->message[0] != '\0' ? ", " : "not shown: ", count,
                        count == 1 ? "" : "s", why);
    }
}

void bl_chart_survey_remark(const bl_chart_survey *survey, const char *note, char *remark,
                            size_t capacity)
{
    bl_error list = {""};
    mention(&list, survey->not_positive, "at or below 0 on a log axis");
    mention(&list, survey->not_finite, "missing or infinite");
    if (note != NULL) {
        bl_error_append(&list, "%s%s", list.message[0] != '\0' ? "; " : "", note);
    }
    snprintf(remark, capacity, "%.*s", (int)capacity - 1, list.message);
}
