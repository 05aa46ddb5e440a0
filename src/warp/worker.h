/*
 * One worker of the optimistic engines: Time Warp (Jefferson, 1985), with the speculation of Huang,
 * Kalbarczyk and Iyer (1998) on top. Workers share nothing but the transport. The first `owners`
 * of them run processes; any of them runs the jobs that it is lent.
 *
 * The invariant: no event before GVT is pending, in transit, or waiting for a verdict, so such
 * events can never be undone, and are committed.
 */
#ifndef BL_WARP_WORKER_H
#define BL_WARP_WORKER_H

#include "base/event_list.h"
#include "base/random.h"
#include "warp/kernel.h"
#include "warp/pool.h"

enum { BL_WARP_KEPT_JOBS = 1024, BL_WARP_DEFERRED_MAX = 512, BL_WARP_LOANS = 2 };

typedef struct bl_warp_record bl_warp_record;

/* A job and what has become of it. */
typedef struct {
    bl_warp_job job;
    bl_warp_record *guesser; /* the executed event that went on without the verdict */
    unsigned holders;
    bool lent;
    bool done;
    bl_warp_outcome outcome;
} bl_warp_detail;

/* What an event sent, as two lists of siblings. */
typedef struct {
    bl_warp_record *children; /* for this worker's processes */
    bl_warp_record *exports;  /* copies of what went to other workers */
} bl_warp_offspring;

/* An event, with all that it takes to undo it. */
struct bl_warp_record {
    bl_warp_event event;
    bl_warp_detail *detail;
    uint32_t undo_length;
    uint8_t foundings; /* of lineages */
    bool executed;
    bool cancelled; /* it is dropped when it comes up in the pending list */
    bool noted;
    bool imported; /* from another worker */

    bl_warp_offspring offspring; /* outlives a lazy rollback, to be compared with the next */
    bl_warp_record *sibling;
    bl_warp_record *earlier;       /* executed by the same process */
    bl_warp_record *older, *newer; /* executed by the same worker */
    bl_warp_record *next_import, **import_link;

    bl_warp_note note;
    unsigned char undo[];
};

typedef struct {
    uint64_t last_lineage;
    bl_warp_record *latest;  /* executed and not committed, or NULL */
    bl_warp_record *imports; /* newest first, where anti-messages look for their twins */
    uint32_t depth;          /* how many `earlier` links are good */
    uint32_t owner;
} bl_warp_process;

typedef struct {
    bl_warp_detail *details[BL_WARP_BATCH_MAX];
    unsigned count;
} bl_warp_loan;

typedef struct {
    bl_parcel outbox;
    bl_warp_loan loans[BL_WARP_LOANS]; /* a ring: one batch to work on, and the next at hand */
    unsigned loans_made;
    unsigned loans_repaid;
} bl_warp_peer;

/* The paper's list L_II, and the outcomes that outlive a rollback. */
typedef struct {
    bl_warp_detail *waiting[BL_WARP_DEFERRED_MAX]; /* by the time of their events */
    unsigned count;
    unsigned unlent;
    unsigned limit;
    bl_warp_detail *kept[BL_WARP_KEPT_JOBS]; /* by the hash of their jobs */
    bl_pool details;
    bool starved; /* out of memory inside an event routine */
} bl_warp_deferral;

typedef enum { BL_WARP_BETWEEN_ROUNDS, BL_WARP_CUT_MADE, BL_WARP_REPORTED } bl_warp_phase;

typedef struct {
    bl_time time;
    bl_time promised; /* this worker will start no rollback before it of its own accord */
    uint64_t round;
    bl_warp_phase phase;
    unsigned cuts[2]; /* heard for even and odd rounds, as a peer can be one round ahead */
    unsigned reports;
    bl_time least_sent; /* since this worker's cut */
    bl_time least_reported;
    size_t changes; /* since this worker's cut */
} bl_warp_gvt;

typedef struct {
    bl_warp_step step; /* first, so that a step leads back here */
    const bl_warp_run *run;
    const bl_warp_model *model;
    const bl_warp_options *options;
    bl_transport *transport;
    unsigned owners;
    bl_warp_peer *peers;
    void *scratch;

    bl_warp_process *processes;
    bl_event_list pending;
    bl_pool records;
    bl_warp_record *doomed;          /* cancelled, with consequences still to be undone */
    bl_warp_record *running;         /* until its routine has asked for a verdict */
    bl_warp_record *oldest, *newest; /* executed and not committed */
    size_t uncommitted;
    bl_time horizon; /* the latest time ever executed */
    bl_random mischief;

    bl_warp_deferral deferral;
    bl_warp_gvt gvt;

    bl_warp_counts counts;
    uint64_t *tally;
    bool retired;           /* it has sent its totals, and sends nothing more */
    unsigned retired_peers; /* whose totals are in the two below */
    bl_warp_counts peer_counts;
    uint64_t *peer_tally;
    bl_error error;
} bl_warp_worker;

static inline void bl_warp_observe(const bl_warp_worker *self, bl_warp_action action,
                                   const bl_warp_event *event)
{
    const bl_warp_observer *observer = &self->options->observer;
    if (observer->see != NULL) {
        observer->see(observer->listener, self->transport->rank, action, event);
    }
}

/* A worker's life (warp_worker.c). Failures here and below leave their message in self->error. */

/* Close the worker even if this fails. It must come zeroed. */
bl_status bl_warp_worker_open(bl_warp_worker *self, const bl_warp_run *run,
                              bl_transport *transport);
void bl_warp_worker_close(bl_warp_worker *self);

/* Reads the mail and runs up to `stride` events. With `wait`, it sleeps if it can do nothing. */
bl_status bl_warp_worker_turn(bl_warp_worker *self, unsigned stride, bool wait);
bool bl_warp_worker_finished(const bl_warp_worker *self);

/* Gives the run the totals of all workers, which each of them has once finished. */
void bl_warp_worker_conclude(const bl_warp_worker *self);

/* Executing, undoing and committing (rollback.c) */

bl_status bl_warp_accept(bl_warp_worker *self, const bl_warp_event *event, bool imported);
bl_status bl_warp_annihilate(bl_warp_worker *self, const bl_warp_event *twin);

/* The earliest pending event, or NULL. */
bl_warp_record *bl_warp_next(bl_warp_worker *self);
bl_status bl_warp_execute(bl_warp_worker *self, bl_warp_record *next);

/* Undoes an event if it has run, and every later one of its process. */
bl_status bl_warp_roll_back(bl_warp_worker *self, const bl_warp_event *event);
void bl_warp_collect_fossils(bl_warp_worker *self);

/* Jobs (deferral.c) */

uint64_t bl_warp_examine_optimistically(bl_warp_step *step, const bl_warp_job *job);
void bl_warp_detail_undo(bl_warp_worker *self, bl_warp_record *record);
void bl_warp_detail_drop(bl_warp_worker *self, bl_warp_detail *detail);

/* The time of the earliest event that lacks its verdict, or BL_WARP_NEVER. */
static inline bl_time bl_warp_oldest_guess(const bl_warp_worker *self)
{
    return self->deferral.count > 0 ? self->deferral.waiting[0]->guesser->event.time
                                    : BL_WARP_NEVER;
}

/* Runs one waiting job here: the oldest if `overdue`, and otherwise one that is not lent. */
bl_status bl_warp_settle_one(bl_warp_worker *self, bool overdue);
bl_status bl_warp_lend(bl_warp_worker *self);
bl_status bl_warp_serve_loan(bl_warp_worker *self, unsigned lender, bl_packet jobs);
bl_status bl_warp_take_repayment(bl_warp_worker *self, unsigned borrower, bl_packet outcomes);

/* Global virtual time (gvt.c) */

void bl_warp_hear_cut(bl_warp_worker *self, uint64_t round);
void bl_warp_hear_report(bl_warp_worker *self, bl_time least);

/* Takes the present round as far as it can go, or starts one if it is time to. */
bl_status bl_warp_tend_gvt(bl_warp_worker *self, bool idle);

/* Letters between workers (letters.c) */

typedef enum {
    BL_WARP_LETTER_EVENT,
    BL_WARP_LETTER_ANTI_MESSAGE,
    BL_WARP_LETTER_CUT,
    BL_WARP_LETTER_REPORT,
    BL_WARP_LETTER_LOAN,
    BL_WARP_LETTER_REPAYMENT,
    BL_WARP_LETTER_TOTALS
} bl_warp_letter;

/* Letters wait in an outbox until it is flushed. */
bl_status bl_warp_post(bl_warp_worker *self, unsigned to, bl_warp_letter kind, const void *body,
                       size_t length);
bl_status bl_warp_flush(bl_warp_worker *self, unsigned to);
bl_status bl_warp_read_mail(bl_warp_worker *self, bool wait);
bl_status bl_warp_retire(bl_warp_worker *self);
void bl_warp_add_counts(bl_warp_counts *sum, const bl_warp_counts *part);

#endif
