/* A set of clusters as bits, quickest for models whose clusters all fit in its first word. */
#ifndef BL_SPEC_CLUSTER_SET_H
#define BL_SPEC_CLUSTER_SET_H

#include "spec/specification.h"

enum { BL_SET_WORDS = BL_SPEC_CLUSTERS_MAX / 64, BL_NOBODY = BL_SPEC_CLUSTERS_MAX };

/* Zeroed, it is empty. */
typedef struct {
    uint64_t words[BL_SET_WORDS];
    bool wide; /* false only if every word but the first is 0 */
} bl_cluster_set;

static inline void bl_cluster_set_add(bl_cluster_set *set, uint32_t cluster)
{
    set->words[cluster / 64] |= UINT64_C(1) << cluster % 64;
    set->wide = set->wide || cluster >= 64;
}

static inline bool bl_cluster_set_may_have_any(const bl_cluster_set *set)
{
    return set->words[0] != 0 || set->wide;
}

static inline void bl_cluster_set_unite(bl_cluster_set *set, const bl_cluster_set *other)
{
    set->words[0] |= other->words[0];
    if (other->wide) {
        set->wide = true;
        for (size_t word = 1; word < BL_SET_WORDS; word++) {
            set->words[word] |= other->words[word];
        }
    }
}

static inline uint32_t bl_cluster_set_take_bit(uint64_t *word)
{
    const uint32_t bit = (uint32_t)__builtin_ctzll(*word);
    *word &= *word - 1;
    return bit;
}

/* Removes and returns the first cluster, or BL_NOBODY. */
static inline uint32_t bl_cluster_set_take(bl_cluster_set *set)
{
    if (set->words[0] != 0) {
        return bl_cluster_set_take_bit(&set->words[0]);
    }
    for (uint32_t word = 1; set->wide && word < BL_SET_WORDS; word++) {
        if (set->words[word] != 0) {
            return 64 * word + bl_cluster_set_take_bit(&set->words[word]);
        }
    }
    set->wide = false;
    return BL_NOBODY;
}

#endif
