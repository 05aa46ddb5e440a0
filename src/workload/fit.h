/* Fitting a model to every file of a trace. */
#ifndef BL_WORKLOAD_FIT_H
#define BL_WORKLOAD_FIT_H

#include "trace/source.h"
#include "workload/workload.h"

typedef struct {
    bl_fit_method method;
    bl_cluster_options clustering; /* its method follows from the one above */
    const bl_overrides *overrides;
    bl_johnson_method fitter; /* "paper" only */
    size_t profile_slots;     /* "auto" only; 0 for no profile */
    bool independent;         /* "auto" only: draw independently in place of dealing */
} bl_fit_options;

/* `file` is a number or BL_WHOLE. A file's model is the same either way. */
BL_MUST_CHECK bl_status bl_workload_fit(const bl_trace *trace, uint32_t file,
                                        const bl_fit_options *options, const bl_task *task,
                                        bl_workload **result, bl_error *error);

#endif
