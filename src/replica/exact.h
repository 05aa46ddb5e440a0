/*
 * The conflict rate without simulation. An update that does not conflict leaves one replica
 * current, so the chance p(g) that the next one conflicts depends on the gap g alone, and update k
 * conflicts with chance c(k) = (1 - c(k-1)) p(g(k)). That is exact, and linear in the updates.
 */
#ifndef BL_REPLICA_EXACT_H
#define BL_REPLICA_EXACT_H

#include "replica/updates.h"

/* p(g) for one kind of replication. Threads may share it. */
typedef struct bl_staleness bl_staleness;

BL_MUST_CHECK bl_status bl_staleness_new(const bl_replication *replication, bl_staleness **result,
                                         bl_error *error);
void bl_staleness_free(bl_staleness *staleness);

/* The expected share of stale replicas at mu times the gap after an update. */
double bl_stale_share(const bl_staleness *staleness, double scaled_gap);

/* The recursion so far, as linear functions of c(0), which closing a loop decides. */
typedef struct {
    double last;
    double last_slope;
    double sum;
    double sum_slope;
} bl_recursion;

#define BL_RECURSION_START ((bl_recursion){.last_slope = 1})

void bl_recursion_add(bl_recursion *recursion, const bl_staleness *staleness, double mu,
                      const bl_update *updates, size_t count);

/* The expected conflicts in one lap, if the updates added so far repeat for ever. */
double bl_recursion_per_lap(const bl_recursion *recursion);

/* The rates, conflicts a second, at several values of mu. */
typedef struct {
    const double *mu;
    double *rate;
    size_t count; /* at most BL_CURVE_POINTS_MAX */
} bl_conflict_curve;

enum { BL_CURVE_POINTS_MAX = 64 };

/*
 * For a file looped over its window, which must have a length. `events` are those that the file's
 * rows point into; it may be NULL unless the replication goes by operation or by site.
 */
void bl_conflict_looped(const bl_staleness *staleness, const bl_file *file, const bl_events *events,
                        const bl_conflict_curve *curve);

/* For a model: the recursion over generated updates, with a 95% interval from batch means. */
BL_MUST_CHECK bl_status bl_conflict_estimate(const bl_conflict_run *run, const bl_task *task,
                                             bl_conflict_result *result, bl_error *error);

#endif
