#include "workload/hand.h"

#include "base/memory.h"

enum { HAND_MAX = 32 };

bl_hand *bl_hand_new(const bl_law *law, bool is_whole)
{
    /* A law of few values has a small hand, as there may be millions of them. */
    const uint16_t size = (uint16_t)fmin(fmax(law->count, 1), HAND_MAX);
    bl_hand *hand = bl_allocate_raw(1, sizeof *hand + size * sizeof *hand->values);
    if (hand != NULL) {
        *hand = (bl_hand){.law = law, .is_whole = is_whole, .size = size, .next = size};
    }
    return hand;
}

void bl_hand_shuffle(bl_hand *hand, uint32_t strata, bl_random *random)
{
    hand->deck = bl_deck_shuffle(strata, random);
    hand->is_dealt = true;
    hand->next = hand->size;
}

static void deal_whole(bl_hand *hand)
{
    uint32_t cards[HAND_MAX];
    bl_deck_deal(&hand->deck, cards, hand->size);
    for (size_t i = 0; i < hand->size; i++) {
        const double value = bl_tabulated_whole_at(bl_law_bins(hand->law), cards[i]);
        hand->values[i] = value > 1 ? value : 1;
    }
}

static void draw_whole(bl_hand *hand, bl_random *random)
{
    for (size_t i = 0; i < hand->size; i++) {
        hand->values[i] = bl_law_draw_whole(hand->law, random);
    }
}

static void deal_ranks(bl_hand *hand, bl_random *random)
{
    uint32_t cards[HAND_MAX];
    bl_deck_deal(&hand->deck, cards, hand->size);
    for (size_t i = 0; i < hand->size; i++) {
        hand->values[i] = cards[i] + bl_random_uniform(random);
    }
}

static void draw_ranks(bl_hand *hand, bl_random *random)
{
    for (size_t i = 0; i < hand->size; i++) {
        hand->values[i] = bl_random_uniform(random) * hand->law->count;
    }
}

void bl_hand_refill(bl_hand *hand, bl_random *random)
{
    hand->next = 0;
    if (hand->is_whole && hand->is_dealt) {
        deal_whole(hand);
    } else if (hand->is_whole) {
        draw_whole(hand, random);
    } else {
        (hand->is_dealt ? deal_ranks : draw_ranks)(hand, random);
        bl_law_at_each(hand->law, hand->values, hand->size);
    }
}
