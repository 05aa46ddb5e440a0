#include "support/unit.h"

#include "base/random.h"
#include "dist/tabulated.h"
#include "workload/deck.h"
#include "workload/order_test.h"

static uint32_t deal(bl_deck *deck)
{
    uint32_t card = 0;
    bl_deck_deal(deck, &card, 1);
    return card;
}

UNIT_TEST(a_deck_deals_every_card_once)
{
    bl_random random = bl_random_stream(1, 0);
    for (uint32_t count = 1; count <= 300; count++) {
        bool seen[300] = {0};
        bl_deck deck = bl_deck_shuffle(count, &random);
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t card = deal(&deck);
            assert_true(card < count && !seen[card]);
            seen[card] = true;
        }
    }
}

UNIT_TEST(neighbouring_cards_are_as_good_as_independent)
{
    enum { MOST = 20, EXPECTED = 300 };
    bl_random random = bl_random_stream(1, 0);
    for (uint32_t cards = 6; cards <= MOST; cards += 7) {
        double pairs[MOST][MOST] = {0};
        for (uint32_t i = 0; i < EXPECTED * cards * (cards - 1); i++) {
            bl_deck deck = bl_deck_shuffle(cards, &random);
            const uint32_t first = deal(&deck);
            pairs[first][deal(&deck)]++;
        }
        for (uint32_t i = 0; i < cards * cards; i++) {
            assert_near(pairs[i / cards][i % cards], i / cards == i % cards ? 0 : EXPECTED,
                        5 * sqrt(EXPECTED));
        }
    }
}

UNIT_TEST(the_order_test_passes_a_shuffle_and_fails_a_ramp)
{
    enum { CARDS = 5000 };
    for (uint64_t seed = 0; seed < 20; seed++) {
        bl_random random = bl_random_stream(seed, 0);
        bl_deck deck = bl_deck_shuffle(CARDS, &random);
        bl_order_test shuffled = {0};
        bl_order_test rising = {0};
        for (bl_time i = 0; i < CARDS; i++) {
            bl_order_test_add(&shuffled, 1000 + (bl_time)deal(&deck));
            bl_order_test_add(&rising, 1000 + i);
        }
        assert_true(bl_order_test_score(&shuffled) < 4 && bl_order_test_score(&rising) > 20);
    }
}

static bl_tabulated tabulate(bl_random *random, int64_t least, bool smooth, bl_bin *bins,
                             double *sum)
{
    bl_tabulator values;
    bl_tabulator_clear(&values);
    const uint32_t count = 1 + bl_random_below(random, 500);
    *sum = 0;
    for (uint32_t i = 0; i < count; i++) {
        const int64_t value = least + (int64_t)exp(18 * bl_random_uniform(random) - 3);
        bl_tabulator_add(&values, value);
        *sum += (double)value;
    }
    const bl_table_shape shape = {.bins = 6, .unit = 1, .smooth = smooth, .most = INT64_MAX};
    const bl_tabulated table = {bins, bl_tabulator_finish(&values, &shape, bins)};
    assert_in_range(table.count, 1, 6);
    assert_near(bins[table.count - 1].end, count, 0);
    return table;
}

UNIT_TEST(a_table_keeps_the_mean_and_the_zeros)
{
    bl_random random = bl_random_stream(2, 0);
    for (int trial = 0; trial < 200; trial++) {
        bl_bin bins[BL_CELLS];
        double sum = 0;
        const bl_tabulated table = tabulate(&random, 0, true, bins, &sum);
        assert_relative(bl_tabulated_mean(table) * bins[table.count - 1].end, sum, 1e-12);
        assert_true(bins[0].low > 0 || bins[0].high == 0);
    }
}

UNIT_TEST(whole_cards_add_up_exactly)
{
    bl_random random = bl_random_stream(3, 0);
    for (int trial = 0; trial < 200; trial++) {
        bl_bin bins[BL_CELLS];
        double sum = 0;
        const bl_tabulated table = tabulate(&random, 1, false, bins, &sum);
        for (int rank = 0; rank < (int)bins[table.count - 1].end; rank++) {
            assert_true(bl_tabulated_whole_at(table, rank) >= 1);
            sum -= bl_tabulated_whole_at(table, rank);
        }
        assert_near(sum, 0, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_deck_deals_every_card_once),
        cmocka_unit_test(neighbouring_cards_are_as_good_as_independent),
        cmocka_unit_test(the_order_test_passes_a_shuffle_and_fails_a_ramp),
        cmocka_unit_test(a_table_keeps_the_mean_and_the_zeros),
        cmocka_unit_test(whole_cards_add_up_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
