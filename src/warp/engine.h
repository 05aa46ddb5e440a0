/* Running a model. Every engine commits the same events, on any number of workers. */
#ifndef BL_WARP_ENGINE_H
#define BL_WARP_ENGINE_H

#include "base/task.h"
#include "warp/model.h"
#include "warp/transport.h"

enum { BL_WARP_BATCH_MAX = 64 };

typedef enum { BL_WARP_SEQUENTIAL, BL_WARP_TIME_WARP, BL_WARP_SPECULATIVE } bl_warp_kind;

typedef enum {
    BL_WARP_EXECUTE,
    BL_WARP_SEND,
    BL_WARP_STRAGGLER,
    BL_WARP_ROLLBACK,
    BL_WARP_UNDO,
    BL_WARP_ANTI_MESSAGE,
    BL_WARP_ANNIHILATE,
    BL_WARP_GVT, /* only the event's time has a meaning */
    BL_WARP_COMMIT
} bl_warp_action;

typedef struct {
    void (*see)(void *listener, unsigned worker, bl_warp_action action, const bl_warp_event *event);
    void *listener;
} bl_warp_observer;

typedef struct {
    bl_warp_kind engine;
    unsigned workers;
    bl_transport *transport; /* if set, the caller is one of its workers and starts no threads */

    /* Optimism ends this far past GVT, or with this many uncommitted events on a worker. */
    bl_time window;
    size_t history;
    bool lazy; /* a rollback cancels a message only if running the event again does not repeat it */

    bl_time lag;    /* the paper's tl: how far a deferred job may fall behind the next event */
    unsigned batch; /* jobs lent to another worker at a time */
    bool spread;    /* share out the processes even where other workers could take jobs instead */

    double forced_rollbacks; /* the chance of a needless one after an event, for tests */
    bool interleave;         /* workers take turns on one thread, in an order that `seed` fixes */
    uint64_t seed;
    bl_warp_observer observer; /* called on each worker's own thread */

    bool profile; /* sequential only: time every event, for the critical path */
} bl_warp_options;

/* Sums over the workers. Only the first two are the same in every run. */
typedef struct {
    uint64_t digest;
    uint64_t committed;
    uint64_t rollbacks;
    uint64_t undone;
    uint64_t anti_messages;
    uint64_t misspeculations;
    uint64_t examined; /* jobs run, counting repeats */
    uint64_t lent;
    uint64_t gvt_rounds;
    uint64_t event_records; /* the most held at once */
} bl_warp_counts;

/* Seconds along the longest chain of events that depend on one another. */
typedef struct {
    double whole;    /* with every job done inside its event */
    double deferred; /* with only the jobs whose verdict is not 0 */
} bl_warp_path;

typedef struct {
    double work;
    double heavy; /* the part of `work` spent on jobs */
    bl_warp_path path;
} bl_warp_profile;

typedef struct {
    bl_warp_counts counts;
    unsigned workers;
    double seconds;
    bl_warp_profile profile;
} bl_warp_result;

/* A run to be made. `tally` has the model's tally_words, zeroed. */
typedef struct {
    const bl_warp_model *model;
    const bl_warp_options *options;
    const bl_task *task;
    uint64_t *tally;
    bl_warp_result *result;
} bl_warp_run;

typedef struct {
    const char *name;
    bl_status (*run)(const bl_warp_run *run, bl_error *error);
} bl_warp_engine;

extern const bl_warp_engine bl_warp_engines[BL_WARP_SPECULATIVE + 1];

bl_warp_options bl_warp_defaults(void);

BL_MUST_CHECK bl_status bl_warp_simulate(const bl_warp_run *run, bl_error *error);

#endif
