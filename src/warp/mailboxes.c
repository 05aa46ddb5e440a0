/* Senders append to the receiver's parcel under its lock; the receiver swaps in an empty one. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/task.h"
#include "base/time.h"
#include "warp/transport.h"

enum { CACHE_LINE = 64, NOBODY = -1, NAP_NANOSECONDS = 20000000 };

/* About what it costs to sleep and be woken, so watching this long at most doubles that cost. */
#define WATCH_SECONDS 30e-6

typedef struct {
    bl_transport transport;
    bl_mailboxes *all;
    bl_parcel taken;
    char apart[CACHE_LINE]; /* senders write only what follows */

    atomic_bool has_mail;
    bool asleep;
    bl_parcel incoming;
    pthread_mutex_t lock;
    pthread_cond_t arrival;
    char apart_from_next[CACHE_LINE];
} mailbox;

struct bl_mailboxes {
    mailbox *boxes;
    unsigned count;
    bool crowded; /* more workers than processors: watching would hold up the sender */
    atomic_int culprit;
};

bl_status bl_parcel_reserve(bl_parcel *parcel, size_t more, bl_error *error)
{
    unsigned char *bytes = bl_reserve(parcel->bytes, &parcel->capacity, parcel->length + more, 1);
    if (bytes == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    parcel->bytes = bytes;
    return BL_OK;
}

bl_status bl_parcel_append(bl_parcel *parcel, const void *bytes, size_t length, bl_error *error)
{
    BL_TRY(bl_parcel_reserve(parcel, length, error));
    memcpy(parcel->bytes + parcel->length, bytes, length);
    parcel->length += length;
    return BL_OK;
}

static bl_status deliver(bl_transport *transport, unsigned to, bl_packet packet, bl_error *error)
{
    mailbox *box = &((mailbox *)transport)->all->boxes[to];
    pthread_mutex_lock(&box->lock);
    const bl_status status = bl_parcel_append(&box->incoming, packet.bytes, packet.length, error);
    const bool asleep = box->asleep;
    box->asleep = false;
    atomic_store_explicit(&box->has_mail, true, memory_order_relaxed);
    pthread_mutex_unlock(&box->lock);
    if (asleep) {
        pthread_cond_signal(&box->arrival);
    }
    return status;
}

/* Takes the lock if there is mail. Never blocks, as that would put the thread to sleep. */
static bool try_to_open(mailbox *box)
{
    return atomic_load_explicit(&box->has_mail, memory_order_relaxed) &&
           pthread_mutex_trylock(&box->lock) == 0;
}

static bool watch(mailbox *box)
{
    const double until = bl_clock_seconds() + WATCH_SECONDS;
    while (!box->all->crowded && bl_clock_seconds() < until) {
        if (try_to_open(box)) {
            return true;
        }
    }
    return false;
}

/* Returns with the lock held. */
static void nap(mailbox *box)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += NAP_NANOSECONDS;
    until.tv_sec += until.tv_nsec / BL_SECOND;
    until.tv_nsec %= BL_SECOND;
    pthread_mutex_lock(&box->lock);
    if (box->incoming.length == 0) {
        box->asleep = true;
        /* NOLINTNEXTLINE(*-spuriously-wake-up-functions,cert-con*): waking early is harmless. */
        pthread_cond_timedwait(&box->arrival, &box->lock, &until);
        box->asleep = false;
    }
}

static bl_status collect(bl_transport *transport, bool wait, bl_packet *packet, bl_error *error)
{
    mailbox *box = (mailbox *)transport;
    *packet = (bl_packet){0};
    if (atomic_load_explicit(&box->all->culprit, memory_order_relaxed) != NOBODY) {
        return BL_FAIL(error, BL_CANCELLED, "another worker failed");
    }
    if (!try_to_open(box)) {
        if (!wait) {
            return BL_OK;
        }
        if (!watch(box)) {
            nap(box);
        }
    }
    const bl_parcel full = box->incoming;
    box->incoming = (bl_parcel){box->taken.bytes, 0, box->taken.capacity};
    atomic_store_explicit(&box->has_mail, false, memory_order_relaxed);
    pthread_mutex_unlock(&box->lock);
    box->taken = full;
    *packet = (bl_packet){full.bytes, full.length};
    return BL_OK;
}

static void abandon(bl_transport *transport, const bl_error *cause)
{
    (void)cause;
    int nobody = NOBODY;
    atomic_compare_exchange_strong(&((mailbox *)transport)->all->culprit, &nobody,
                                   (int)transport->rank);
}

static bool open_lock(mailbox *box)
{
    pthread_condattr_t attributes;
    if (pthread_condattr_init(&attributes) != 0) {
        return false;
    }
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    const bool made = pthread_cond_init(&box->arrival, &attributes) == 0;
    pthread_condattr_destroy(&attributes);
    if (made && pthread_mutex_init(&box->lock, NULL) != 0) {
        pthread_cond_destroy(&box->arrival);
        return false;
    }
    return made;
}

bl_mailboxes *bl_mailboxes_new(unsigned count)
{
    bl_mailboxes *all = bl_allocate(1, sizeof *all);
    if (all == NULL) {
        return NULL;
    }
    all->boxes = bl_allocate(count, sizeof *all->boxes);
    if (all->boxes == NULL) {
        free(all);
        return NULL;
    }
    all->crowded = count > bl_processor_count();
    atomic_init(&all->culprit, NOBODY);
    for (; all->count < count; all->count++) {
        if (!open_lock(&all->boxes[all->count])) {
            bl_mailboxes_free(all);
            return NULL;
        }
        mailbox *box = &all->boxes[all->count];
        box->transport = (bl_transport){.rank = all->count,
                                        .size = count,
                                        .send = deliver,
                                        .receive = collect,
                                        .abandon = abandon};
        box->all = all;
    }
    return all;
}

void bl_mailboxes_free(bl_mailboxes *mailboxes)
{
    if (mailboxes == NULL) {
        return;
    }
    for (unsigned rank = 0; rank < mailboxes->count; rank++) {
        mailbox *box = &mailboxes->boxes[rank];
        pthread_mutex_destroy(&box->lock);
        pthread_cond_destroy(&box->arrival);
        free(box->incoming.bytes);
        free(box->taken.bytes);
    }
    free(mailboxes->boxes);
    free(mailboxes);
}

bl_transport *bl_mailboxes_end(bl_mailboxes *mailboxes, unsigned rank)
{
    return &mailboxes->boxes[rank].transport;
}

unsigned bl_mailboxes_culprit(const bl_mailboxes *mailboxes)
{
    const int culprit = atomic_load(&mailboxes->culprit);
    return culprit == NOBODY ? 0 : (unsigned)culprit;
}
