/*
 * A shuffled deck of the numbers below a count, in constant memory: card i is a keyed permutation
 * of i. Dealing a law's strata from one gives each its exact share, in an order that is random.
 */
#ifndef BL_WORKLOAD_DECK_H
#define BL_WORKLOAD_DECK_H

#include "base/random.h"

typedef struct {
    uint64_t key;
    uint32_t count;
    uint32_t place;
} bl_deck;

/* A few bits are too few to scramble evenly, but then the key has room for the whole order. */
enum { BL_DECK_ROUNDS = 4, BL_DECK_LISTED_MAX = 16 };

static inline bl_deck bl_deck_shuffle(uint32_t count, bl_random *random)
{
    if (count > BL_DECK_LISTED_MAX) {
        return (bl_deck){bl_random_bits(random), count, 0};
    }
    uint64_t order = 0;
    for (uint32_t card = 1; card < count; card++) {
        const uint64_t below = (UINT64_C(1) << 4 * bl_random_below(random, card + 1)) - 1;
        order = (order & below) | (below + 1) * card | (order & ~below) << 4;
    }
    return (bl_deck){order, count, 0};
}

/* A permutation of the numbers of `bits` bits, as each step can be undone. It reads no others. */
static inline uint64_t bl_deck_scramble(uint64_t card, uint64_t key, int bits)
{
    const uint64_t mask = (UINT64_C(1) << bits) - 1;
#pragma GCC unroll 4
    for (int round = 0; round < BL_DECK_ROUNDS; round++) {
        key = key * UINT64_C(0x9e3779b97f4a7c15) + 1;
        card = (card * (key >> 16 | 1) + (key >> 32)) & mask;
        card ^= card >> bits / 2;
    }
    return card;
}

/* After its last card a deck starts again. An empty one gives 0. */
static inline void bl_deck_deal(bl_deck *deck, uint32_t *cards, size_t wanted)
{
    const uint32_t count = deck->count;
    uint32_t place = deck->place;
    if (count <= BL_DECK_LISTED_MAX) {
        for (size_t i = 0; i < wanted; i++) {
            cards[i] = (uint32_t)(deck->key >> 4 * place) & 0xf;
            place = place + 1 < count ? place + 1 : 0;
        }
    } else {
        /* Shuffles up to the next power of two, and passes over the cards that are too high. */
        const int bits = 32 - __builtin_clz(count - 1);
        for (size_t i = 0; i < wanted; i += cards[i] < count) {
            cards[i] = (uint32_t)bl_deck_scramble(place++, deck->key, bits);
        }
    }
    deck->place = place;
}

#endif
