/* The distribution of one of a model's quantities, in whichever form suits it. */
#ifndef BL_WORKLOAD_LAW_H
#define BL_WORKLOAD_LAW_H

#include "dist/johnson_fit.h"
#include "dist/tabulated.h"

typedef enum { BL_LAW_TABLE, BL_LAW_EXPONENTIAL, BL_LAW_JOHNSON } bl_law_form;

/* Why a fit made a table, and not a Johnson curve. */
typedef enum {
    BL_WHY_UNSTATED,
    BL_WHY_WHOLE,
    BL_WHY_FEW,
    BL_WHY_TIED,
    BL_WHY_MISFIT,
    BL_WHY_RECORDED,
    BL_WHYS
} bl_law_why;

typedef struct {
    const char *name;
    const char *explanation;
} bl_law_why_text;

extern const bl_law_why_text bl_law_why_texts[BL_WHYS];

/* No value is negative. */
typedef struct {
    bl_law_form form;
    bl_law_why why;
    bl_johnson_fallback fallback;
    uint32_t bin_count;
    double count; /* of the values that it stands for; for a table, its total weight */
    double mean;
    bl_johnson *curve;
    bl_bin bins[];
} bl_law;

/* Each gives NULL when out of memory. */
bl_law *bl_law_table(const bl_bin *bins, size_t count, bl_law_why why);
bl_law *bl_law_constant(double value, double count);
bl_law *bl_law_exponential(double mean, double count);
bl_law *bl_law_johnson(const bl_johnson *curve, double count);
bl_law *bl_law_copy(const bl_law *law);
void bl_law_free(bl_law *law);

/* Replaces *law by the tabulator's table, or by NULL if that is empty. */
BL_MUST_CHECK bl_status bl_law_tabulate(const bl_tabulator *values, const bl_table_shape *shape,
                                        bl_law_why why, bl_law **law, bl_error *error);

static inline bl_tabulated bl_law_bins(const bl_law *law)
{
    return (bl_tabulated){law->bins, law->bin_count};
}

/* For p strictly between 0 and 1. */
double bl_law_quantile(const bl_law *law, double p);

/* The same, with `rank` running from 0 to the law's count. */
static inline double bl_law_at(const bl_law *law, double rank)
{
    return law->form == BL_LAW_TABLE ? bl_tabulated_at(bl_law_bins(law), rank)
                                     : bl_law_quantile(law, rank / law->count);
}

/* Replaces each rank by its value. */
void bl_law_at_each(const bl_law *law, double *ranks, size_t count);

/*
 * A whole number from 1 to UINT32_MAX, for a law of such numbers. A Johnson value goes to the
 * nearest, as in the paper; a table keeps its mean; an exponential becomes geometric.
 */
uint32_t bl_law_draw_whole(const bl_law *law, bl_random *random);
double bl_law_whole_mean(const bl_law *law);

#endif
