/* The recipe of Ware, Page and Nelson 1998, section 5: a Johnson curve for each of X, Y and D. */
#include <stdlib.h>

#include "base/memory.h"
#include "workload/sample.h"

/* X leaves out the idle time after the last burst, so nothing else bounds a model's rate. */
#define RUNAWAY_FACTOR 100.0

/* Order statistics to fit. More would cost time, and move the curve by less than its own error. */
enum { FITTED_POINTS = 128 };

typedef struct {
    const double *values;
    size_t count;
    double least; /* bounds on the curve, whose tails would otherwise give impossible values */
    double most;
} quantity;

static bl_status fit_curve(const bl_sample *sample, quantity data, bl_part part, bl_model *model,
                           bl_error *error)
{
    if (data.count == 0) {
        return BL_OK;
    }
    const bl_johnson_options options = {.method = sample->options->fitter,
                                        .has_lower = true,
                                        .lower = data.least,
                                        .points = FITTED_POINTS};
    bl_johnson_fitted fitted;
    BL_TRY(bl_johnson_fit(data.values, data.count, &options, &fitted, error));
    bl_johnson *curve = &fitted.distribution;
    curve->lower = fmax(curve->lower, data.least);
    curve->upper = fmin(curve->upper, data.most);
    BL_TRY(bl_model_set(model, part, bl_law_johnson(curve, (double)data.count), error));
    model->laws[part]->fallback = fitted.fallback;
    return BL_OK;
}

static bl_status restrain(const bl_sample *sample, double spacing, bl_model *model, bl_error *error)
{
    bl_johnson constant = bl_johnson_constant(spacing);
    constant.lower = 0;
    constant.upper = bl_time_seconds(sample->file.window);
    model->origin.restrained = true;
    return bl_model_set(model, BL_PART_INTER,
                        bl_law_johnson(&constant, (double)sample->clustering.count), error);
}

static bl_status prevent_runaway(const bl_sample *sample, bl_model *model, bl_error *error)
{
    const double window = bl_time_seconds(sample->file.window);
    const bl_burst_means means = bl_model_means(model);
    /* A regular file is one burst that started at once. It goes on; it does not pile up. */
    if (sample->clustering.count == 1 && means.inter <= means.length) {
        return restrain(sample, window, model, error);
    }
    const double shortest = means.size * window / (double)sample->file.count / RUNAWAY_FACTOR;
    return means.inter < shortest ? restrain(sample, shortest, model, error) : BL_OK;
}

static bl_status fit_curves(const bl_sample *sample, const bl_burst_samples *found, bl_model *model,
                            bl_error *error)
{
    const bl_clustering *clustering = &sample->clustering;
    const double window = bl_time_seconds(sample->file.window);
    const quantity inter = {found->inter, clustering->count, 0, window};
    const quantity intra = {found->intra, clustering->iterations, 0, window};
    const quantity sizes = {found->sizes, clustering->count, 1, (double)clustering->iterations + 1};
    bl_cluster_samples(&sample->file, clustering, found);
    BL_TRY(fit_curve(sample, inter, BL_PART_INTER, model, error));
    BL_TRY(fit_curve(sample, intra, BL_PART_INTRA, model, error));
    BL_TRY(fit_curve(sample, sizes, BL_PART_SIZES, model, error));
    model->draw = BL_DRAW_OVERLAPPING;
    return prevent_runaway(sample, model, error);
}

bl_status bl_fit_paper(const bl_sample *sample, bl_model *model, bl_error *error)
{
    if (sample->clustering.kind == BL_KIND_POISSON) {
        return bl_fit_poisson(sample, model, error);
    }
    const size_t bursts = sample->clustering.count;
    double *room = bl_allocate_raw(sample->file.count + bursts, sizeof *room);
    if (room == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_burst_samples found = {
        .inter = room, .sizes = room + bursts, .intra = room + 2 * bursts};
    const bl_status status = fit_curves(sample, &found, model, error);
    free(room);
    return status;
}
