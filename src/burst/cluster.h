/*
 * Splitting a file's events into bursts by single linkage (Ware, Page and Nelson 1998, section 4).
 * In one dimension the heights of the merges are the sorted gaps, so a clustering is one number:
 * the largest gap that stays within a burst.
 */
#ifndef BL_BURST_CLUSTER_H
#define BL_BURST_CLUSTER_H

#include "base/task.h"
#include "burst/overrides.h"
#include "burst/rules.h"
#include "trace/trace.h"

typedef enum { BL_CLUSTER_AUTO, BL_CLUSTER_PAPER, BL_CLUSTER_METHODS } bl_cluster_method;

typedef enum {
    BL_KIND_BURSTY,
    BL_KIND_POISSON, /* not clustered: every event is a burst of its own */
    BL_KIND_REGULAR, /* the rule found no cut: one burst */
    BL_KINDS
} bl_file_kind;

extern const char *const bl_cluster_method_names[BL_CLUSTER_METHODS];
extern const char *const bl_file_kind_names[BL_KINDS];

typedef struct {
    bl_cluster_method method;
    double threshold; /* of the paper's rule, in seconds */
    bool poisson_test;
    double level; /* of the Poisson test */
} bl_cluster_options;

/* Method auto, threshold 2, and the test at 5%. */
bl_cluster_options bl_cluster_defaults(void);

#define BL_NO_GAP INT64_C(-1)

typedef struct {
    bl_file_kind kind;
    bool overridden;
    size_t count;      /* of bursts */
    size_t iterations; /* merges done: the events less `count` */
    bl_time max_intra; /* gaps up to this lie within bursts; BL_NO_GAP if none does */
    bl_time min_inter; /* BL_NO_GAP if there is one burst */
    double p_value;    /* of the Poisson test; NaN if it was not run */
} bl_clustering;

/* An override wins over the test and over the method. */
BL_MUST_CHECK bl_status bl_cluster(const bl_file *file, const bl_cluster_options *options,
                                   bl_override override, bl_clustering *result, bl_error *error);

/* Where single linkage stands after that many merges, which must not part equal heights. */
bl_clustering bl_clustering_after(bl_heights heights, size_t merges);

typedef struct {
    const bl_trace *trace;
    const uint32_t *files;
    size_t count;
    bl_cluster_options options;
    const bl_overrides *overrides;
} bl_cluster_job;

/* Fills one result for each file of the job. */
BL_MUST_CHECK bl_status bl_cluster_files(const bl_cluster_job *job, const bl_task *task,
                                         bl_clustering *results, bl_error *error);

/* The paper's three samples, in seconds and in time order. */
typedef struct {
    double *inter; /* X, `count` of them: start to start, the first from the window's start */
    double *intra; /* Y, `iterations` of them */
    double *sizes; /* D, `count` of them */
} bl_burst_samples;

/* The caller provides the room. */
void bl_cluster_samples(const bl_file *file, const bl_clustering *clustering,
                        const bl_burst_samples *samples);

#endif
