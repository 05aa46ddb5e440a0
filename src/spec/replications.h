/* Runs of a condition specification: replications over threads, and the event log of one. */
#ifndef BL_SPEC_REPLICATIONS_H
#define BL_SPEC_REPLICATIONS_H

#include "base/statistics.h"
#include "spec/incidence.h"
#include "spec/journal.h"
#include "spec/spec_feed.h"

enum { BL_SPEC_REPLICATIONS_MAX = 10000, BL_SPEC_MEASURES = BL_MEASURE_COUNT + 1 };

typedef struct {
    bool naive;
    uint64_t seed;
    size_t replications;
    double warm_up;
    double duration;
    uint64_t step_limit;    /* an alarm that rings in vain counts as a step */
    uint64_t instant_limit; /* more steps than this without time passing are an error */
    const bl_spec_feed *feeds;
    size_t feed_count;
} bl_spec_options;

typedef enum {
    BL_ENDED_STOPPED,
    BL_ENDED_NO_ALARMS,
    BL_ENDED_DURATION,
    BL_ENDED_STEP_LIMIT
} bl_spec_ending;

/* A statistic by BL_MEASURE_MEAN and the rest. What is undefined is NaN. */
typedef struct {
    double of[BL_SPEC_MEASURES];
} bl_spec_measures;

typedef struct {
    bl_spec_ending ending;
    uint32_t last_cluster;
    const char *stop_text; /* or NULL */
    double time;
    uint64_t digest;
    bl_spec_measures *measures; /* by entity */
} bl_spec_outcome;

typedef struct {
    uint64_t tests[BL_SPEC_CLUSTERS_MAX];
    uint64_t runs[BL_SPEC_CLUSTERS_MAX];

    /* By bl_spec_pair: the second rang for the first, or proved true on its next test after it. */
    bool fired[];
} bl_spec_counts;

/* Zeroed, it is empty. */
typedef struct {
    bl_spec_outcome *outcomes;
    size_t count;
    bl_spec_measures *measures; /* those of every outcome */
    bl_spec_counts *counts;     /* over all of them */
    uint64_t digest;
    bl_spec_journal output; /* of the first */
} bl_spec_results;

/* The results borrow the graph's specification. Release them even if this fails. */
BL_MUST_CHECK bl_status bl_spec_run(const bl_spec_graph *graph, const bl_spec_options *options,
                                    const bl_task *task, bl_spec_results *results, bl_error *error);
void bl_spec_results_release(bl_spec_results *results);

/* One statistic over the replications. */
typedef struct {
    bl_tally means;
    bl_spec_measures measures; /* mean and sd averaged, extremes of all, and the total count */
} bl_spec_summary;

bl_spec_summary bl_spec_summarize(const bl_spec_results *results, const bl_spec_entity *statistic);

typedef struct {
    uint64_t first_step;
    bool with_tests; /* a line for each test of a condition too */
    bl_spec_journal journal;
} bl_spec_log;

/* Logs the first replication. If that fails, the journal still holds what came before. */
BL_MUST_CHECK bl_status bl_spec_run_logged(const bl_spec_graph *graph,
                                           const bl_spec_options *options, const bl_task *task,
                                           bl_spec_log *log, bl_error *error);

#endif
