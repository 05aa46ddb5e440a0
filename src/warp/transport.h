/* All that workers know of each other: bytes that arrive whole, and in order from each sender. */
#ifndef BL_WARP_TRANSPORT_H
#define BL_WARP_TRANSPORT_H

#include <stdbool.h>

#include "base/error.h"

typedef struct {
    const unsigned char *bytes;
    size_t length;
} bl_packet;

/* One worker's end. An implementation has this as its first member. */
typedef struct bl_transport bl_transport;
struct bl_transport {
    unsigned rank;
    unsigned size;

    /* Never waits for the receiver. */
    bl_status (*send)(bl_transport *self, unsigned to, bl_packet packet, bl_error *error);

    /*
     * Gives one or more packets end to end, valid until the next call, or a length of 0. With
     * `wait` it sleeps for some milliseconds rather than give nothing.
     */
    bl_status (*receive)(bl_transport *self, bool wait, bl_packet *packet, bl_error *error);

    /* Optional: waits until all that was sent is on its way without further calls. */
    void (*drain)(bl_transport *self);

    /* Ends the run for the others, who would wait for this worker for ever. */
    void (*abandon)(bl_transport *self, const bl_error *cause);
};

/* A growing run of bytes. A zeroed one is empty; free `bytes` when done. */
typedef struct {
    unsigned char *bytes;
    size_t length;
    size_t capacity;
} bl_parcel;

/* Makes room for `more` bytes after the present ones. */
BL_MUST_CHECK bl_status bl_parcel_reserve(bl_parcel *parcel, size_t more, bl_error *error);
BL_MUST_CHECK bl_status bl_parcel_append(bl_parcel *parcel, const void *bytes, size_t length,
                                         bl_error *error);

/* The transport between the threads of one process. */
typedef struct bl_mailboxes bl_mailboxes;

/* NULL when out of memory. */
bl_mailboxes *bl_mailboxes_new(unsigned count);
void bl_mailboxes_free(bl_mailboxes *mailboxes);
bl_transport *bl_mailboxes_end(bl_mailboxes *mailboxes, unsigned rank);

/* The rank that abandoned the run first, or 0 if none has. */
unsigned bl_mailboxes_culprit(const bl_mailboxes *mailboxes);

#endif
