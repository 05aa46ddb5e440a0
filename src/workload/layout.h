/* Method "auto": from the places where a file's gaps are divided to the laws of its model. */
#ifndef BL_WORKLOAD_LAYOUT_H
#define BL_WORKLOAD_LAYOUT_H

#include "workload/sample.h"

#define BL_NO_PAUSES INT64_MAX

typedef struct {
    bl_time cut;         /* gaps up to this are within bursts; BL_NO_GAP if none is */
    bl_time intra_pause; /* gaps within bursts above this are pauses */
    bl_time inter_pause; /* the same between bursts */
} bl_layout;

/* Replaces the model's laws by tables. Its tick and profile must be set. */
BL_MUST_CHECK bl_status bl_layout_tabulate(const bl_sample *sample, bl_layout layout,
                                           bl_model *model, bl_error *error);

/* Then replaces each table of gaps by a Johnson curve if one fits, or else notes why not. */
BL_MUST_CHECK bl_status bl_layout_smooth(const bl_sample *sample, bl_layout layout, bl_model *model,
                                         bl_error *error);

/* Whether gaps are many, and on both levels show no sign of depending on those before them. */
bool bl_layout_is_memoryless(const bl_sample *sample, bl_time cut, const bl_profile *profile);

#endif
