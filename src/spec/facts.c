#include "spec/facts.h"

#include <math.h>

/* Under 2^53, up to which every integer is a double. */
#define EXACT_MAX 9e15

static const bl_extent truth_value = {0, 1, true, false};

/* Their addresses are the subjects of the symbols that stand for comparisons. */
static const char at_most_mark = 0;
static const char number_mark = 0;

static void forget(bl_facts *facts)
{
    facts->symbol_count = facts->row_count = facts->choices_made = 0;
    facts->overflowed = false;
}

void bl_facts_first_path(bl_facts *facts)
{
    facts->choices_planned = 0;
    forget(facts);
}

bool bl_facts_next_path(bl_facts *facts)
{
    size_t count = facts->choices_made;
    while (count > 0 && facts->choices[count - 1]) {
        count--;
    }
    if (count == 0) {
        return false;
    }
    facts->choices[count - 1] = true;
    facts->choices_planned = count;
    forget(facts);
    return true;
}

static bool choose(bl_facts *facts)
{
    if (facts->choices_made >= facts->choices_planned) {
        facts->choices[facts->choices_made] = false;
    }
    return facts->choices[facts->choices_made++];
}

static bool same(const bl_linear *a, const bl_linear *b)
{
    bool equal = a->count == b->count && a->constant == b->constant;
    for (size_t i = 0; equal && i < a->count; i++) {
        equal = a->symbols[i] == b->symbols[i] && a->factors[i] == b->factors[i];
    }
    return equal;
}

static bool is_bare(const bl_linear *value)
{
    return value->count == 1 && value->factors[0] == 1 && value->constant == 0;
}

static void narrow(bl_extent *extent, double least, double most)
{
    extent->least = fmax(extent->least, extent->whole ? ceil(least) : least);
    extent->most = fmin(extent->most, extent->whole ? floor(most) : most);
}

void bl_facts_restrict(bl_facts *facts, const bl_linear *value, bl_extent extent)
{
    if (is_bare(value)) {
        bl_extent *known = &facts->extents[value->symbols[0]];
        narrow(known, extent.least, extent.most);
        known->maybe_nan = known->maybe_nan && extent.maybe_nan;
    }
}

static bool same_key(const bl_symbol_key *a, const bl_symbol_key *b)
{
    return a->subject == b->subject && a->stamp == b->stamp &&
           same(&a->operands[0], &b->operands[0]) && same(&a->operands[1], &b->operands[1]);
}

bl_linear bl_facts_symbol(bl_facts *facts, const bl_symbol_key *key, bl_extent extent)
{
    size_t number = 0;
    while (number < facts->symbol_count && !same_key(&facts->keys[number], key)) {
        number++;
    }
    facts->work += number / 16;
    if (number == BL_SYMBOLS_MAX) {
        facts->overflowed = true;
        return bl_linear_constant(0);
    }
    if (number == facts->symbol_count) {
        facts->keys[number] = *key;
        facts->extents[facts->symbol_count++] = extent;
    }
    const bl_linear value = {.count = 1, .symbols = {number}, .factors = {1}};
    bl_facts_restrict(facts, &value, extent);
    return value;
}

/* The greatest size of any partial sum; infinite unless the value is whole. */
static double magnitude(const bl_facts *facts, const bl_linear *value)
{
    double total = value->constant == floor(value->constant) ? fabs(value->constant) : HUGE_VAL;
    for (size_t i = 0; i < value->count; i++) {
        const bl_extent *extent = &facts->extents[value->symbols[i]];
        const double size = fmax(1, fmax(fabs(extent->least), fabs(extent->most)));
        total += extent->whole && !extent->maybe_nan ? fabs(value->factors[i]) * size : HUGE_VAL;
    }
    return total;
}

static bool add_term(bl_linear *sum, size_t symbol, double factor)
{
    if (factor == 0 || sum->count == BL_TERMS_MAX) {
        return factor == 0;
    }
    sum->symbols[sum->count] = symbol;
    sum->factors[sum->count++] = factor;
    return true;
}

bool bl_facts_add_exactly(const bl_facts *facts, const bl_linear *a, double factor,
                          const bl_linear *b, bl_linear *sum)
{
    bool exact = factor == floor(factor) &&
                 magnitude(facts, a) + fabs(factor) * magnitude(facts, b) <= EXACT_MAX;
    *sum = bl_linear_constant(a->constant + factor * b->constant);
    for (size_t i = 0, j = 0; exact && (i < a->count || j < b->count);) {
        const size_t in_a = i < a->count ? a->symbols[i] : SIZE_MAX;
        const size_t in_b = j < b->count ? b->symbols[j] : SIZE_MAX;
        const double from_a = in_a <= in_b ? a->factors[i++] : 0;
        const double from_b = in_b <= in_a ? b->factors[j++] : 0;
        exact = add_term(sum, in_a < in_b ? in_a : in_b, from_a + factor * from_b);
    }
    return exact;
}

/* From the bounds of its symbols alone. */
static bl_extent span(const bl_facts *facts, const bl_linear *value)
{
    if (is_bare(value)) {
        return facts->extents[value->symbols[0]];
    }
    const double constant = value->constant;
    bl_extent total = {constant, constant, constant == floor(constant), false};
    for (size_t i = 0; i < value->count; i++) {
        const bl_extent *extent = &facts->extents[value->symbols[i]];
        const double factor = value->factors[i];
        total.least += factor * (factor > 0 ? extent->least : extent->most);
        total.most += factor * (factor > 0 ? extent->most : extent->least);
    }
    return total;
}

/* A row is at most 0, so the value lies between value + row and value - row. */
bl_extent bl_facts_extent(bl_facts *facts, const bl_linear *value)
{
    bl_extent extent = span(facts, value);
    for (size_t i = 0; value->count > 0 && i < facts->row_count; i++) {
        bl_linear rest;
        if (bl_facts_add_exactly(facts, value, -1, &facts->rows[i], &rest)) {
            extent.most = fmin(extent.most, span(facts, &rest).most);
        }
        if (bl_facts_add_exactly(facts, value, 1, &facts->rows[i], &rest)) {
            extent.least = fmax(extent.least, span(facts, &rest).least);
        }
        facts->work++;
    }
    return extent;
}

/* Records that a whole value is at most 0, which limits how far each of its terms can rise. */
static void assume(bl_facts *facts, const bl_linear *row)
{
    const double slack = -span(facts, row).least;
    for (size_t i = 0; i < row->count; i++) {
        bl_extent *extent = &facts->extents[row->symbols[i]];
        const double steps = floor(slack / fabs(row->factors[i]));
        if (row->factors[i] > 0) {
            extent->most = fmin(extent->most, extent->least + steps);
        } else {
            extent->least = fmax(extent->least, extent->most - steps);
        }
    }
    if (row->count > 1) {
        facts->rows[facts->row_count++] = *row;
    }
}

static bool not_positive(bl_facts *facts, bl_linear value)
{
    const bl_extent extent = bl_facts_extent(facts, &value);
    if (extent.most <= 0 || extent.least > 0) {
        return extent.most <= 0;
    }
    if (facts->choices_made == BL_CHOICES_MAX) {
        facts->overflowed = true;
        return false;
    }
    const bool holds = choose(facts);
    if (!holds) {
        value.constant = 1 - value.constant;
        for (size_t i = 0; i < value.count; i++) {
            value.factors[i] = -value.factors[i];
        }
    }
    assume(facts, &value);
    return holds;
}

/* A question that has no meaning here but gets the same answer each time on a path. */
static bool ask(bl_facts *facts, const bl_symbol_key *question)
{
    return !not_positive(facts, bl_facts_symbol(facts, question, truth_value));
}

static bool is_number(bl_facts *facts, const bl_linear *value)
{
    if (!span(facts, value).maybe_nan) {
        return true;
    }
    const bool number = ask(facts, &(bl_symbol_key){&number_mark, 0, {*value}});
    bl_facts_restrict(facts, value, (bl_extent){-HUGE_VAL, HUGE_VAL, false, !number});
    return number;
}

static bool real_at_most(bl_facts *facts, const bl_linear *a, const bl_linear *b)
{
    const bl_extent left = bl_facts_extent(facts, a);
    const bl_extent right = bl_facts_extent(facts, b);
    if (same(a, b) || left.most <= right.least) {
        return true;
    }
    if (left.least > right.most) {
        return false;
    }
    if (ask(facts, &(bl_symbol_key){&at_most_mark, 0, {*a, *b}})) {
        bl_facts_restrict(facts, a, (bl_extent){-HUGE_VAL, right.most, false, false});
        bl_facts_restrict(facts, b, (bl_extent){left.least, HUGE_VAL, false, false});
        return true;
    }
    bl_facts_restrict(facts, a,
                      (bl_extent){nextafter(right.least, HUGE_VAL), HUGE_VAL, false, false});
    bl_facts_restrict(facts, b,
                      (bl_extent){-HUGE_VAL, nextafter(left.most, -HUGE_VAL), false, false});
    return false;
}

bool bl_facts_at_most(bl_facts *facts, const bl_linear *a, const bl_linear *b)
{
    if (!is_number(facts, a) || !is_number(facts, b)) {
        return false;
    }
    bl_linear excess;
    return bl_facts_add_exactly(facts, a, -1, b, &excess) ? not_positive(facts, excess)
                                                          : real_at_most(facts, a, b);
}

bool bl_facts_less(bl_facts *facts, const bl_linear *a, const bl_linear *b)
{
    return is_number(facts, a) && is_number(facts, b) && !bl_facts_at_most(facts, b, a);
}

bool bl_facts_equal(bl_facts *facts, const bl_linear *a, const bl_linear *b)
{
    return bl_facts_at_most(facts, a, b) && bl_facts_at_most(facts, b, a);
}
