#include "workload/law.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "dist/normal.h"

enum { ROUNDING_POINTS = 128 };

const bl_law_why_text bl_law_why_texts[BL_WHYS] = {
    [BL_WHY_UNSTATED] = {"unstated", NULL},
    [BL_WHY_WHOLE] = {"whole", "whole numbers"},
    [BL_WHY_FEW] = {"few", "too few values for a curve"},
    [BL_WHY_TIED] = {"tied", "tied values"},
    [BL_WHY_MISFIT] = {"misfit", "no Johnson curve fits"},
    [BL_WHY_RECORDED] = {"recorded", "every recorded gap"},
};

static bl_law *new_law(bl_law_form form, size_t bin_count)
{
    bl_law *law = bl_allocate_raw(1, sizeof *law + bin_count * sizeof(bl_bin));
    if (law != NULL) {
        *law = (bl_law){.form = form, .bin_count = (uint32_t)bin_count};
    }
    return law;
}

bl_law *bl_law_table(const bl_bin *bins, size_t count, bl_law_why why)
{
    bl_law *law = new_law(BL_LAW_TABLE, count);
    if (law != NULL) {
        memcpy(law->bins, bins, count * sizeof *bins);
        law->why = why;
        law->count = bins[count - 1].end;
        law->mean = bl_tabulated_mean(bl_law_bins(law));
    }
    return law;
}

bl_law *bl_law_constant(double value, double count)
{
    return bl_law_table(&(bl_bin){value, value, count}, 1, BL_WHY_UNSTATED);
}

bl_law *bl_law_exponential(double mean, double count)
{
    bl_law *law = new_law(BL_LAW_EXPONENTIAL, 0);
    if (law != NULL) {
        law->count = count;
        law->mean = mean;
    }
    return law;
}

bl_law *bl_law_johnson(const bl_johnson *curve, double count)
{
    bl_johnson borrowed = *curve;
    const bl_law law = {.form = BL_LAW_JOHNSON,
                        .count = count,
                        .mean = bl_johnson_moments(curve).mean,
                        .curve = &borrowed};
    return bl_law_copy(&law);
}

bl_law *bl_law_copy(const bl_law *law)
{
    bl_law *copy = bl_duplicate(law, 1, sizeof *law + law->bin_count * sizeof(bl_bin));
    if (copy != NULL && law->curve != NULL) {
        copy->curve = bl_duplicate(law->curve, 1, sizeof *law->curve);
        if (copy->curve == NULL) {
            free(copy);
            return NULL;
        }
    }
    return copy;
}

void bl_law_free(bl_law *law)
{
    if (law != NULL) {
        free(law->curve);
        free(law);
    }
}

bl_status bl_law_tabulate(const bl_tabulator *values, const bl_table_shape *shape, bl_law_why why,
                          bl_law **law, bl_error *error)
{
    bl_bin bins[BL_CELLS];
    const size_t count = bl_tabulator_finish(values, shape, bins);
    bl_law_free(*law);
    *law = count > 0 ? bl_law_table(bins, count, why) : NULL;
    return count > 0 && *law == NULL ? BL_FAIL_MEMORY(error) : BL_OK;
}

/* A rank just short of the count may round up to it. */
static double below_one(double p)
{
    return p < 1 ? p : 1 - DBL_EPSILON;
}

double bl_law_quantile(const bl_law *law, double p)
{
    p = below_one(p);
    switch (law->form) {
    case BL_LAW_EXPONENTIAL:
        return -law->mean * log(1 - p);
    case BL_LAW_JOHNSON:
        return bl_johnson_quantile(law->curve, p);
    default:
        return bl_tabulated_at(bl_law_bins(law), p * law->count);
    }
}

void bl_law_at_each(const bl_law *law, double *ranks, size_t count)
{
    if (law->form != BL_LAW_JOHNSON) {
        for (size_t i = 0; i < count; i++) {
            ranks[i] = bl_law_at(law, ranks[i]);
        }
        return;
    }
    /* Two short loops overlap better than a long one. */
    for (size_t i = 0; i < count; i++) {
        ranks[i] = bl_normal_quantile(below_one(ranks[i] / law->count));
    }
    for (size_t i = 0; i < count; i++) {
        ranks[i] = bl_johnson_transform(law->curve, ranks[i]);
    }
}

uint32_t bl_law_draw_whole(const bl_law *law, bl_random *random)
{
    const double p = bl_random_uniform(random);
    double value = 1;
    if (law->form != BL_LAW_EXPONENTIAL) {
        value = bl_law_quantile(law, p) +
                (law->form == BL_LAW_JOHNSON ? 0.5 : bl_random_uniform(random));
    } else if (law->mean > 1) {
        value += log(p) / log1p(-1 / law->mean);
    }
    return (uint32_t)fmin(fmax(value, 1), UINT32_MAX);
}

double bl_law_whole_mean(const bl_law *law)
{
    double rounding = 0;
    for (int i = 0; law->form == BL_LAW_JOHNSON && i < ROUNDING_POINTS; i++) {
        const double value = bl_law_quantile(law, (i + 0.5) / ROUNDING_POINTS);
        rounding += fmax(floor(value + 0.5), 1) - value;
    }
    return fmax(law->mean + rounding / ROUNDING_POINTS, 1);
}
