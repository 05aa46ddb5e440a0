/* A file's events as the replicas see them: a stream of gaps between updates. */
#ifndef BL_REPLICA_UPDATES_H
#define BL_REPLICA_UPDATES_H

#include "replica/replica.h"
#include "trace/source.h"

typedef struct {
    double gap;     /* seconds since the last update */
    bool same_site; /* as the last update; never so for an unknown site */
} bl_update;

/* One experiment on one file or model. */
typedef struct {
    bl_arrivals arrivals;
    bl_replication replication;
    double mu;
    uint64_t seed;
    uint64_t max_events; /* the work allowed */
    double lap;          /* of a looped file, in seconds; 0 for a model */
} bl_conflict_run;

typedef enum { BL_STOP_PRECISE, BL_STOP_QUIET, BL_STOP_LIMIT, BL_STOPS } bl_conflict_stop;

typedef struct {
    double rate;       /* conflicts a second */
    double half_width; /* of the 95% interval, as a share of the rate or of the mean time */
    uint64_t events;
    bl_conflict_stop stop;
} bl_conflict_result;

/* Fails if the replication needs a column that the events lack. */
BL_MUST_CHECK bl_status bl_replication_check(const bl_replication *replication,
                                             const bl_vocabulary *vocabulary, bl_error *error);

enum { BL_UPDATE_BATCH = 512 };

/* Endless: where a source reaches the end of time, another takes over. Start from {.run = run}. */
typedef struct {
    const bl_conflict_run *run;
    bl_source *source;
    uint64_t sources;
    bl_time now;
    uint32_t last_site;

    double pending;  /* seconds since the last update */
    uint64_t events; /* read so far, updates or not */
    bl_update batch[BL_UPDATE_BATCH];
    size_t count; /* may be 0 */
} bl_updates;

/* Fills the next batch. */
BL_MUST_CHECK bl_status bl_updates_read(bl_updates *updates, bl_error *error);
void bl_updates_release(bl_updates *updates);

#endif
