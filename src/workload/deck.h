/*
 * A shuffled deck of the numbers below a count, in constant memory: card i is a keyed permutation
 * of i. Dealing a law's strata from one gives each its exact share, in an order that is random.
 */
#ifndef BL_WORKLOAD_DECK_H
#define BL_WORKLOAD_DECK_H

#include <stdint.h>

typedef struct {
    uint64_t key;
    uint32_t count;
    uint32_t dealt;
} bl_deck;

enum { BL_DECK_ROUNDS = 4, BL_DECK_BITS_MIN = 3 };

/* A permutation of the numbers of `bits` bits: each step can be undone. */
static inline uint64_t bl_deck_scramble(uint64_t card, uint64_t key, int bits)
{
    const uint64_t mask = (UINT64_C(1) << bits) - 1;
#pragma GCC unroll 4
    for (int round = 0; round < BL_DECK_ROUNDS; round++) {
        card = ((card ^ (key >> 12 * round)) * UINT64_C(0x9e3779b5) + (key >> (12 * round + 6))) &
               mask;
        card ^= card >> (bits + 1) / 2;
    }
    return card;
}

/* After its last card a deck starts again. An empty one gives 0. */
static inline uint32_t bl_deck_deal(bl_deck *deck)
{
    if (deck->count <= 1) {
        return 0;
    }
    const int bits = 32 - __builtin_clz((deck->count - 1) | 1U << (BL_DECK_BITS_MIN - 1));
    uint64_t card = deck->dealt;
    deck->dealt = deck->dealt + 1 < deck->count ? deck->dealt + 1 : 0;
    /* Following the permutation until it is back in range leaves a permutation of the range. */
    do {
        card = bl_deck_scramble(card, deck->key, bits);
    } while (card >= deck->count);
    return (uint32_t)card;
}

#endif
