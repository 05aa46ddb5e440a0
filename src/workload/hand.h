/*
 * A few values of one law, drawn ahead. One draw is a long chain of steps that each wait for the
 * last; a processor overlaps those of a handful, and takes a fraction of the time over each.
 */
#ifndef BL_WORKLOAD_HAND_H
#define BL_WORKLOAD_HAND_H

#include "workload/deck.h"
#include "workload/law.h"

typedef struct {
    const bl_law *law;
    bl_deck deck;
    bool is_dealt; /* from the deck; otherwise draws are independent */
    bool is_whole; /* from 1 to UINT32_MAX */
    uint16_t size;
    uint16_t next;
    double values[];
} bl_hand;

/* Borrows the law. NULL when out of memory; free() releases it. */
bl_hand *bl_hand_new(const bl_law *law, bool is_whole);

/* Drops what the hand holds, and from now on deals the law's lowest `strata` in a new order. */
void bl_hand_shuffle(bl_hand *hand, uint32_t strata, bl_random *random);

void bl_hand_refill(bl_hand *hand, bl_random *random);

static inline double bl_hand_draw(bl_hand *hand, bl_random *random)
{
    if (hand->next == hand->size) {
        bl_hand_refill(hand, random);
    }
    return hand->values[hand->next++];
}

#endif
