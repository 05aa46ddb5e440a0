/* The cache's codes against their combinatorial coverage, and the cluster's small parts. */
#include "support/unit.h"

#include <gsl/gsl_sf_gamma.h>
#include <stdlib.h>

#include "raid/measures.h"
#include "raid/passes.h"
#include "raid/track_cache.h"

static uint64_t choose(unsigned n, unsigned k)
{
    return (uint64_t)llround(gsl_sf_choose(n, k));
}

/* The next larger number with as many bits set. */
static uint64_t next_pattern(uint64_t pattern)
{
    const uint64_t lowest = pattern & -pattern;
    const uint64_t carried = pattern + lowest;
    return carried | ((pattern ^ carried) / lowest) >> 2;
}

UNIT_TEST(parity_sees_exactly_the_odd_weights)
{
    for (unsigned weight = 1; weight <= 4; weight++) {
        uint64_t detected = 0;
        for (uint64_t bits = (1U << weight) - 1; bits >> 33 == 0; bits = next_pattern(bits)) {
            detected += bl_parity_detects(bits);
        }
        assert_int_equal(detected, weight % 2 * choose(33, weight));
    }
}

static bl_code_counts decode_every_pattern(unsigned data_bits, unsigned weight)
{
    bl_edac *edac = test_malloc(sizeof *edac);
    bl_edac_init(edac, data_bits);
    bl_code_counts counts = {0};
    for (uint64_t bits = (1U << weight) - 1; bits >> (data_bits + BL_EDAC_CHECK_BITS) == 0;
         bits = next_pattern(bits)) {
        uint64_t left = bits;
        if (!bl_edac_decode(edac, &left)) {
            counts.detected++;
        } else {
            *(left == 0 ? &counts.corrected : &counts.missed) += 1;
        }
    }
    test_free(edac);
    return counts;
}

UNIT_TEST(edac_corrects_all_double_errors_and_detects_all_triple_ones)
{
    for (unsigned data_bits = 8; data_bits <= 48; data_bits += 8) {
        const unsigned length = data_bits + BL_EDAC_CHECK_BITS;
        assert_int_equal(decode_every_pattern(data_bits, 1).corrected, length);
        assert_int_equal(decode_every_pattern(data_bits, 2).corrected, choose(length, 2));
        assert_int_equal(decode_every_pattern(data_bits, 3).detected, choose(length, 3));
    }
}

static uint64_t multiply_polynomials(uint64_t a, uint64_t b)
{
    uint64_t product = 0;
    for (; a != 0; a >>= 1, b <<= 1) {
        product ^= (a & 1) * b;
    }
    return product;
}

/* An error is miscorrected when it lies within two bits of a codeword, so count the codewords. */
UNIT_TEST(edac_miscorrects_as_its_weight_distribution_says)
{
    enum { DATA_BITS = 16, LENGTH = DATA_BITS + BL_EDAC_CHECK_BITS };
    /* x + 1, and the minimal polynomials of a and a^3 in GF(64). */
    const uint64_t generator = multiply_polynomials(3, multiply_polynomials(0x43, 0x57));
    uint64_t codewords[LENGTH + 1] = {0};
    for (uint64_t data = 1; data >> DATA_BITS == 0; data++) {
        codewords[__builtin_popcountll(multiply_polynomials(data, generator))]++;
    }
    assert_true(codewords[4] == 0 && codewords[6] > 0);
    assert_int_equal(decode_every_pattern(DATA_BITS, 4).missed, codewords[6] * choose(6, 2));
    assert_int_equal(decode_every_pattern(DATA_BITS, 5).missed, codewords[6] * 6);
    assert_int_equal(decode_every_pattern(DATA_BITS, 6).missed,
                     codewords[6] * (1 + 6 * (LENGTH - 6)) + codewords[8] * choose(8, 2));
}

/* Of all patterns in n bits, the multiples of a generator of degree r number 2^(n - r). */
UNIT_TEST(a_crc_misses_one_pattern_in_two_to_its_width)
{
    bl_error error;
    for (unsigned width = 8; width <= 16; width += 8) {
        bl_crc crc;
        assert_ok(bl_crc_init(&crc, width, 10, 2, &error));
        uint64_t missed = 0;
        for (uint64_t bits = 0; bits >> 20 == 0; bits++) {
            missed +=
                bl_crc_remainder(&crc, 0, bits & 1023) == bl_crc_remainder(&crc, 1, bits >> 10);
        }
        assert_int_equal(missed, 1U << (20 - width));
        bl_crc_release(&crc);
    }
}

UNIT_TEST(the_wide_crc_sees_any_three_bits_in_a_track)
{
    enum { SYMBOLS = 16384, BITS = 32 * SYMBOLS };
    bl_error error;
    bl_crc crc;
    assert_ok(bl_crc_init(&crc, 32, 32, SYMBOLS, &error));
    /* Odd remainders cannot cancel in ones or threes; two cancel only a period of x apart. */
    for (size_t bit = 1; bit < BITS; bit++) {
        assert_true(__builtin_parity(crc.remainders[bit]) && crc.remainders[bit] != 1);
    }
    bl_crc_release(&crc);
}

UNIT_TEST(a_pass_leaves_its_scratch_memory_as_it_found_it)
{
    bl_error error;
    bl_raid_settings settings = bl_raid_defaults();
    settings.track_size = 2048;
    settings.fault_scale = 100;
    settings.multiple_bits = 0.3;
    settings.resends = 1;
    bl_data_path *path = test_malloc(sizeof *path);
    assert_ok(bl_data_path_init(path, &settings, &error));
    void *used = test_calloc(1, bl_pass_scratch_size(path));
    for (uint64_t request = 0; request < 600; request++) {
        const bl_pass pass = {bl_pass_name(request, 0, (bl_pass_kind)(request % 3)),
                              bl_pass_name(request, 1, BL_PASS_WRITE),
                              bl_pass_name(request, 1, BL_PASS_STAGE), request % 16};
        void *fresh = test_calloc(1, bl_pass_scratch_size(path));
        bl_pass_outcome outcomes[2];
        bl_pass_follow(path, &pass, used, &outcomes[0]);
        bl_pass_follow(path, &pass, fresh, &outcomes[1]);
        assert_memory_equal(&outcomes[0], &outcomes[1], sizeof outcomes[0]);
        test_free(fresh);
    }
    bl_data_path_release(path);
    test_free(used);
    test_free(path);
}

UNIT_TEST(the_cache_evicts_the_least_recently_used)
{
    enum { TRACKS = 20, CAPACITY = 6 };
    bl_error error;
    bl_track_cache cache;
    assert_ok(bl_track_cache_init(&cache, TRACKS, CAPACITY, false, &error));
    bl_random random = bl_random_stream(1, 0);
    unsigned last_used[TRACKS] = {0};
    for (unsigned now = 1; now < 2000; now++) {
        const uint32_t used = bl_random_below(&random, TRACKS);
        bl_track_cache_use(&cache, used, &(bl_warp_step){0});
        last_used[used] = now;
        for (size_t track = 0; track < TRACKS; track++) {
            unsigned newer = 0;
            for (size_t other = 0; other < TRACKS; other++) {
                newer += last_used[other] > last_used[track];
            }
            assert_int_equal(cache.tracks[track].cached, last_used[track] > 0 && newer < CAPACITY);
        }
    }
    free(cache.tracks);
}

UNIT_TEST(a_histogram_places_any_time_within_a_sixteenth)
{
    for (bl_time time = 0; time < BL_TIME_MAX; time += 1 + time / 3) {
        bl_time_histogram histogram = {0};
        bl_time_histogram_add(&histogram, time);
        const double seconds = bl_time_seconds(time);
        assert_near(bl_time_histogram_quantile(&histogram, 0.5), seconds, seconds / 32 + 1e-9);
        assert_near(bl_time_sum_mean(&histogram.sum), seconds, seconds * 1e-15);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parity_sees_exactly_the_odd_weights),
        cmocka_unit_test(edac_corrects_all_double_errors_and_detects_all_triple_ones),
        cmocka_unit_test(edac_miscorrects_as_its_weight_distribution_says),
        cmocka_unit_test(a_crc_misses_one_pattern_in_two_to_its_width),
        cmocka_unit_test(the_wide_crc_sees_any_three_bits_in_a_track),
        cmocka_unit_test(a_pass_leaves_its_scratch_memory_as_it_found_it),
        cmocka_unit_test(the_cache_evicts_the_least_recently_used),
        cmocka_unit_test(a_histogram_places_any_time_within_a_sixteenth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
