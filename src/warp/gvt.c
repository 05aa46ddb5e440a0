/*
 * Global virtual time by two cuts, after Mattern (1993); nobody stops for it. Each owner sends the
 * others a marker. Once it has all of theirs, it has every event sent before them, and reports the
 * least of its unfinished events and of those it has sent since its own marker. GVT is the least
 * report. Every owner hears the same reports, so all agree on when the run has ended.
 */
#include "warp/worker.h"

/* A round costs a lone owner nothing, and frequent commits keep its records in the cache. */
enum { LONE_ROUND_CHANGES = 32, ROUNDS_PER_HISTORY = 4 };

static bl_time earlier(bl_time a, bl_time b)
{
    return a < b ? a : b;
}

static bl_status tell_owners(bl_warp_worker *self, bl_warp_letter kind, uint64_t word)
{
    for (unsigned rank = 0; rank < self->owners; rank++) {
        if (rank != self->transport->rank) {
            BL_TRY(bl_warp_post(self, rank, kind, &word, sizeof word));
        }
    }
    return BL_OK;
}

void bl_warp_hear_cut(bl_warp_worker *self, uint64_t round)
{
    self->gvt.cuts[round % 2]++;
}

void bl_warp_hear_report(bl_warp_worker *self, bl_time least)
{
    bl_warp_gvt *gvt = &self->gvt;
    gvt->least_reported = gvt->reports++ == 0 ? least : earlier(gvt->least_reported, least);
}

/* An idle worker asks only if something has changed, or idle workers would keep each other up. */
static bool round_is_due(const bl_warp_worker *self, bool idle)
{
    const size_t interval =
        self->owners == 1 ? LONE_ROUND_CHANGES : self->options->history / ROUNDS_PER_HISTORY;
    return self->gvt.cuts[self->gvt.round % 2] > 0 || self->gvt.changes > (idle ? 0 : interval);
}

static bl_status cut(bl_warp_worker *self)
{
    bl_warp_gvt *gvt = &self->gvt;
    gvt->phase = BL_WARP_CUT_MADE;
    gvt->least_sent = BL_WARP_NEVER;
    gvt->changes = 0;
    bl_warp_hear_cut(self, gvt->round);
    return tell_owners(self, BL_WARP_LETTER_CUT, gvt->round);
}

static bl_status report(bl_warp_worker *self)
{
    bl_warp_gvt *gvt = &self->gvt;
    const bl_warp_record *next = bl_warp_next(self);
    gvt->phase = BL_WARP_REPORTED;
    gvt->cuts[gvt->round % 2] = 0;
    gvt->promised = earlier(earlier(gvt->least_sent, bl_warp_oldest_guess(self)),
                            next != NULL ? next->event.time : BL_WARP_NEVER);
    bl_warp_hear_report(self, gvt->promised);
    return tell_owners(self, BL_WARP_LETTER_REPORT, (uint64_t)gvt->promised);
}

static void advance(bl_warp_worker *self)
{
    bl_warp_gvt *gvt = &self->gvt;
    if (gvt->least_reported > gvt->time) {
        gvt->time = gvt->least_reported;
        bl_warp_observe(self, BL_WARP_GVT, &(bl_warp_event){.time = gvt->time});
    }
    gvt->promised = gvt->time;
    gvt->phase = BL_WARP_BETWEEN_ROUNDS;
    gvt->reports = 0;
    gvt->round++;
    self->counts.gvt_rounds += self->transport->rank == 0;
    bl_warp_collect_fossils(self);
}

bl_status bl_warp_tend_gvt(bl_warp_worker *self, bool idle)
{
    bl_warp_gvt *gvt = &self->gvt;
    if (gvt->phase == BL_WARP_BETWEEN_ROUNDS && round_is_due(self, idle)) {
        BL_TRY(cut(self));
    }
    if (gvt->phase == BL_WARP_CUT_MADE && gvt->cuts[gvt->round % 2] == self->owners) {
        BL_TRY(report(self));
    }
    if (gvt->phase == BL_WARP_REPORTED && gvt->reports == self->owners) {
        advance(self);
    }
    return BL_OK;
}
