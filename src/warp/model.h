/*
 * What a model is to the engines: logical processes that exchange timestamped messages. An event
 * routine has the three parts of Huang, Kalbarczyk and Iyer (1998). It schedules and sends (I and
 * III) in `handle`, and hands its heavy computation (II) to `examine` as a job. A job is a pure
 * function of its bytes, so an engine may run it at once, later, or on another worker.
 *
 * Events run in order of time, then of lineage. An event's first message carries on its lineage,
 * and a further one founds a new lineage, numbered by the sender. Nothing takes less than a
 * nanosecond, so no two events share both: the order is total, and a cause precedes its effects.
 */
#ifndef BL_WARP_MODEL_H
#define BL_WARP_MODEL_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "base/error.h"
#include "base/time.h"

enum { BL_WARP_SENDS_MAX = 2, BL_WARP_PROCESSES_MAX = 1 << 24 };

/* A model copies its own structures, which must have no padding, into and out of these four. */
typedef struct {
    uint64_t words[3];
} bl_warp_message;

typedef struct {
    uint64_t words[6];
} bl_warp_note;

typedef struct {
    uint64_t words[4];
} bl_warp_job;

typedef struct {
    uint64_t verdict; /* all that `handle` learns; speculation assumes 0 */
    uint64_t words[9];
} bl_warp_outcome;

typedef struct {
    bl_time time;
    uint64_t lineage;
    uint32_t process;
    uint32_t sender;
    bl_warp_message message;
} bl_warp_event;

/* The execution of one event. Models read `event` and `error`, and call the functions below. */
typedef struct bl_warp_step bl_warp_step;
struct bl_warp_step {
    const bl_warp_event *event;
    bl_error *error;

    bl_warp_event sent[BL_WARP_SENDS_MAX];
    unsigned sent_count;
    bl_warp_note *note;
    bool noted;
    bool overran;        /* more was sent or saved than there is room for */
    unsigned char *undo; /* NULL in an engine that never rolls back */
    size_t undo_room;
    uint64_t (*examine)(bl_warp_step *step, const bl_warp_job *job);
};

typedef struct {
    const char *name;
    void *self;
    uint32_t processes;  /* each starts with a zeroed message at time 0 */
    size_t undo_size;    /* the most that one event saves, as a sum of BL_WARP_SAVED */
    size_t tally_words;  /* statistics are counters, so workers' shares add up in any order */
    size_t scratch_size; /* of each worker's zeroed memory for `examine` */

    /*
     * May touch only what belongs to the event's process, and must save what it changes. It must
     * survive a message that makes no sense, such as a second reply, as that will be cancelled.
     */
    bl_status (*handle)(void *self, bl_warp_step *step);

    /* Optional. Any thread may call it, more than once for a job. `outcome` comes zeroed. */
    void (*examine)(const void *self, const bl_warp_job *job, void *scratch,
                    bl_warp_outcome *outcome);

    /* Called once an event that left a note is final. `outcome` is NULL if it had no job. */
    void (*commit)(void *self, const bl_warp_event *event, const bl_warp_note *note,
                   const bl_warp_outcome *outcome, uint64_t *tally);

    /* Which of `owners` workers runs a process. */
    unsigned (*place)(const void *self, uint32_t process, unsigned owners);

    /* The share of the run that is done, as the owner of process 0 sees it. */
    double (*progress)(const void *self, bl_time time, const uint64_t *tally);
} bl_warp_model;

/* Follows the old bytes in an undo log, which is read from its end. */
typedef struct {
    void *address;
    size_t size;
} bl_warp_saved;

#define BL_WARP_SAVED(size) ((size) + sizeof(bl_warp_saved))

/* Incremental state saving: call it before changing `size` bytes at `address`. */
static inline void bl_warp_save(bl_warp_step *step, void *address, size_t size)
{
    if (step->undo == NULL) {
        return;
    }
    if (step->undo_room < BL_WARP_SAVED(size)) {
        step->overran = true;
        return;
    }
    const bl_warp_saved saved = {address, size};
    memcpy(step->undo, address, size);
    memcpy(step->undo + size, &saved, sizeof saved);
    step->undo += BL_WARP_SAVED(size);
    step->undo_room -= BL_WARP_SAVED(size);
}

/* A time that is not after the present event's becomes the next nanosecond. */
static inline void bl_warp_send(bl_warp_step *step, uint32_t process, bl_time time,
                                bl_warp_message message)
{
    if (step->sent_count == BL_WARP_SENDS_MAX) {
        step->overran = true;
        return;
    }
    const bl_time soonest = step->event->time + 1;
    step->sent[step->sent_count++] =
        (bl_warp_event){time > soonest ? time : soonest, step->event->lineage, process,
                        step->event->process, message};
}

/* The verdict on a job, or for now a guess of 0. At most once an event. */
static inline uint64_t bl_warp_examine(bl_warp_step *step, const bl_warp_job *job)
{
    return step->examine(step, job);
}

/* Leaves up to sizeof(bl_warp_note) bytes for `commit`. */
static inline void bl_warp_leave_note(bl_warp_step *step, const void *note, size_t size)
{
    memcpy(step->note, note, size);
    step->noted = true;
}

#endif
