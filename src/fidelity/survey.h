/* Measures of all files together: the rate over time, and the hit ratio of an LRU cache of files.
 */
#ifndef BL_FIDELITY_SURVEY_H
#define BL_FIDELITY_SURVEY_H

#include "trace/source.h"

/* The caller provides the room. */
typedef struct {
    double *rates; /* events a second, in equal parts of the duration */
    size_t bins;
    double *hit_ratios; /* for a cache of 1, 2, ... files */
    size_t sizes;
} bl_survey;

/* Drains the source, whose duration has a length, in memory that grows with its files. */
BL_MUST_CHECK bl_status bl_survey_source(bl_source *source, const bl_task *task,
                                         const bl_survey *survey, bl_error *error);

#endif
