/*
 * Symbolic values, and what is known of them along one path through a cluster. A comparison that
 * the facts do not settle is assumed one way, and the other way on a later path.
 *
 * Nothing here may assume more of arithmetic than doubles deliver. Sums of integers are kept as
 * linear forms only while they are exact. Any other result is a symbol of its own, with bounds that
 * hold because rounding is monotonic.
 */
#ifndef BL_SPEC_FACTS_H
#define BL_SPEC_FACTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { BL_TERMS_MAX = 6, BL_SYMBOLS_MAX = 400, BL_CHOICES_MAX = 200 };

/* A constant plus multiples of symbols, in rising order. Unless it is whole, just one of those. */
typedef struct {
    double constant;
    size_t count;
    size_t symbols[BL_TERMS_MAX];
    double factors[BL_TERMS_MAX];
} bl_linear;

typedef struct {
    double least;
    double most;
    bool whole;
    bool maybe_nan;
} bl_extent;

/* Symbols with equal keys are one symbol. */
typedef struct {
    const void *subject;
    size_t stamp;
    bl_linear operands[2];
} bl_symbol_key;

typedef struct {
    bl_symbol_key keys[BL_SYMBOLS_MAX];
    bl_extent extents[BL_SYMBOLS_MAX];
    size_t symbol_count;
    bl_linear rows[BL_CHOICES_MAX]; /* each is at most 0 */
    size_t row_count;
    bool choices[BL_CHOICES_MAX];
    size_t choices_planned;
    size_t choices_made;
    bool overflowed; /* this path proves nothing */
    uint64_t work;
} bl_facts;

void bl_facts_first_path(bl_facts *facts);

/* Forgets everything, to follow the next path from its beginning. False if all have been. */
bool bl_facts_next_path(bl_facts *facts);

static inline bl_linear bl_linear_constant(double value)
{
    return (bl_linear){.constant = value};
}

bl_linear bl_facts_symbol(bl_facts *facts, const bl_symbol_key *key, bl_extent extent);
bl_extent bl_facts_extent(bl_facts *facts, const bl_linear *value);

/* Adds the knowledge that a value lies in `extent`, if it is a bare symbol. */
void bl_facts_restrict(bl_facts *facts, const bl_linear *value, bl_extent extent);

/* Sets *sum to a + factor b and returns true, if doubles give just that whatever the symbols are.
 */
bool bl_facts_add_exactly(const bl_facts *facts, const bl_linear *a, double factor,
                          const bl_linear *b, bl_linear *sum);

/* All three are false where a value is NaN. */
bool bl_facts_at_most(bl_facts *facts, const bl_linear *a, const bl_linear *b);
bool bl_facts_less(bl_facts *facts, const bl_linear *a, const bl_linear *b);
bool bl_facts_equal(bl_facts *facts, const bl_linear *a, const bl_linear *b);

#endif
