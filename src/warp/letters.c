/*
 * What workers say to each other. A letter is an envelope and a body, in the machine's own byte
 * order. A worker's last letter to each peer holds its totals, so once it has heard everyone's,
 * nothing of this run is left in the transport.
 */
#include <stdlib.h>

#include "warp/worker.h"

typedef struct {
    uint16_t kind;
    uint16_t from;
    uint32_t length;
} envelope;

bl_status bl_warp_post(bl_warp_worker *self, unsigned to, bl_warp_letter kind, const void *body,
                       size_t length)
{
    const envelope cover = {(uint16_t)kind, (uint16_t)self->transport->rank, (uint32_t)length};
    bl_parcel *outbox = &self->peers[to].outbox;
    BL_TRY(bl_parcel_append(outbox, &cover, sizeof cover, &self->error));
    return bl_parcel_append(outbox, body, length, &self->error);
}

bl_status bl_warp_flush(bl_warp_worker *self, unsigned to)
{
    bl_parcel *outbox = &self->peers[to].outbox;
    const bl_packet packet = {outbox->bytes, outbox->length};
    outbox->length = 0;
    return packet.length > 0 ? self->transport->send(self->transport, to, packet, &self->error)
                             : BL_OK;
}

void bl_warp_add_counts(bl_warp_counts *sum, const bl_warp_counts *part)
{
    sum->digest += part->digest;
    sum->committed += part->committed;
    sum->rollbacks += part->rollbacks;
    sum->undone += part->undone;
    sum->anti_messages += part->anti_messages;
    sum->misspeculations += part->misspeculations;
    sum->examined += part->examined;
    sum->lent += part->lent;
    sum->gvt_rounds += part->gvt_rounds;
    sum->event_records += part->event_records;
}

static bl_status post_totals(bl_warp_worker *self, bl_parcel *totals)
{
    const size_t words = self->transport->rank < self->owners ? self->model->tally_words : 0;
    BL_TRY(bl_parcel_append(totals, &self->counts, sizeof self->counts, &self->error));
    BL_TRY(bl_parcel_append(totals, self->tally, words * sizeof *self->tally, &self->error));
    for (unsigned rank = 0; rank < self->transport->size; rank++) {
        if (rank != self->transport->rank) {
            BL_TRY(bl_warp_post(self, rank, BL_WARP_LETTER_TOTALS, totals->bytes, totals->length));
        }
    }
    return BL_OK;
}

bl_status bl_warp_retire(bl_warp_worker *self)
{
    self->retired = true;
    self->counts.event_records = self->records.made;
    bl_parcel totals = {0};
    const bl_status status = post_totals(self, &totals);
    free(totals.bytes);
    return status;
}

static uint64_t word_at(const unsigned char *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static void hear_totals(bl_warp_worker *self, bl_packet body)
{
    bl_warp_counts counts;
    memcpy(&counts, body.bytes, sizeof counts);
    bl_warp_add_counts(&self->peer_counts, &counts);
    for (size_t word = 0; word < (body.length - sizeof counts) / sizeof(uint64_t); word++) {
        self->peer_tally[word] += word_at(body.bytes + sizeof counts + word * sizeof(uint64_t));
    }
    self->retired_peers++;
}

static bl_status read_letter(bl_warp_worker *self, envelope cover, bl_packet body)
{
    bl_warp_event event;
    switch ((bl_warp_letter)cover.kind) {
    case BL_WARP_LETTER_EVENT:
        memcpy(&event, body.bytes, sizeof event);
        return bl_warp_accept(self, &event, true);
    case BL_WARP_LETTER_ANTI_MESSAGE:
        memcpy(&event, body.bytes, sizeof event);
        return bl_warp_annihilate(self, &event);
    case BL_WARP_LETTER_CUT:
        bl_warp_hear_cut(self, word_at(body.bytes));
        break;
    case BL_WARP_LETTER_REPORT:
        bl_warp_hear_report(self, (bl_time)word_at(body.bytes));
        break;
    case BL_WARP_LETTER_LOAN:
        return self->retired ? BL_OK : bl_warp_serve_loan(self, cover.from, body);
    case BL_WARP_LETTER_REPAYMENT:
        return bl_warp_take_repayment(self, cover.from, body);
    case BL_WARP_LETTER_TOTALS:
        hear_totals(self, body);
        break;
    }
    return BL_OK;
}

bl_status bl_warp_read_mail(bl_warp_worker *self, bool wait)
{
    bl_packet packet;
    BL_TRY(self->transport->receive(self->transport, wait, &packet, &self->error));
    for (size_t at = 0; at < packet.length;) {
        envelope cover;
        memcpy(&cover, packet.bytes + at, sizeof cover);
        at += sizeof cover;
        BL_TRY(read_letter(self, cover, (bl_packet){packet.bytes + at, cover.length}));
        at += cover.length;
    }
    return BL_OK;
}
