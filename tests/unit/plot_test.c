#include <float.h>
#include <stdlib.h>

#include "base/random.h"
#include "plot/canvas.h"
#include "plot/scale.h"
#include "support/unit.h"

static bl_scale fitted(const char *unit, bool log, double least, double most, bool vertical)
{
    const bl_axis axis = {.unit = unit, .log = log, .min = NAN, .max = NAN};
    bl_scale scale = {.vertical = vertical, .origin = 0.5, .length = vertical ? 15 : 60};
    bl_scale_fit(&scale, &axis, (bl_extent){least, most, false});
    return scale;
}

static void check_ticks(const char *unit, bool log, double least, double most, const char *wanted)
{
    const bl_scale scale = fitted(unit, log, least, most, false);
    bl_error found = {""};
    for (size_t i = 0; i < scale.tick_count; i++) {
        bl_error_append(&found, "%s%s", i > 0 ? " " : "", scale.ticks[i].number.text);
    }
    assert_string_equal(found.message, wanted);
}

UNIT_TEST(ticks_are_round_in_their_unit)
{
    check_ticks(NULL, false, 0, 1, "0 0.2 0.4 0.6 0.8 1");
    check_ticks(NULL, false, -1e5, 4e5, "-100k 0 100k 200k 300k 400k");
    check_ticks("%", false, 0, 0.3, "0% 5% 10% 15% 20% 25% 30%");
    check_ticks("s", false, 0, 7200, "0 30min 60min 90min 120min");
    check_ticks("s", false, 0, 0.01, "0 2ms 4ms 6ms 8ms 10ms");
    check_ticks("B", false, 0, 0x1p22, "0 1MiB 2MiB 3MiB 4MiB");
    check_ticks("s", true, 1e-3, 3600, "1ms 10ms 100ms 1s 10s 1min 10min 1h");
    check_ticks(NULL, true, 1, 100, "1 2 5 10 20 50 100");
    check_ticks(NULL, true, 1e-300, 1e300, "1e-300 1e-200 1e-100 1 1e100 1e200 1e300");
}

static void check_truthful(const bl_scale *scale, double least, double most)
{
    assert_true(bl_scale_covers(scale, least) && bl_scale_covers(scale, most));
    assert_true(scale->tick_count >= 2);
    for (size_t i = 0; i < scale->tick_count; i++) {
        const bl_tick *tick = &scale->ticks[i];
        char *suffix = NULL;
        const double amount = strtod(tick->number.text, &suffix);
        const char *const multiples = "kMG";
        const double power =
            *suffix != '\0' ? (double)(strchr(multiples, *suffix) - multiples + 1) : 0;
        assert_near(bl_scale_position(scale, amount * pow(1000, power)),
                    bl_scale_position(scale, tick->value), 0.01);
    }
}

UNIT_TEST(every_range_is_covered_and_its_ticks_read_back)
{
    bl_random random = bl_random_stream(1, 0);
    for (int round = 0; round < 2000; round++) {
        const bool log = round % 4 == 0;
        const double size = pow(10, 60 * bl_random_uniform(&random) - 30);
        const double least = log || round % 3 == 0 ? size : -size;
        const double most = least + size * pow(10, 16 * bl_random_uniform(&random) - 10);
        const bl_scale scale = fitted(NULL, log, least, most, round % 5 < 2);
        check_truthful(&scale, least, most);
    }
    const bl_scale widest = fitted(NULL, false, -DBL_MAX, DBL_MAX, true);
    check_truthful(&widest, -DBL_MAX, DBL_MAX);
}

UNIT_TEST(text_is_cut_between_characters)
{
    bl_error error;
    bl_canvas canvas = {.width = 6, .height = 1};
    assert_ok(bl_canvas_init(&canvas, &error));
    assert_int_equal(bl_canvas_write(&canvas, (bl_place){1, 0}, "a\nbcdef", 99, BL_INK_PLAIN), 5);
    static const char *const wanted[] = {" ", "a", "\\", "n", "b", "…"};
    for (int column = 0; column < canvas.width; column++) {
        assert_string_equal(bl_canvas_cell(&canvas, (bl_place){column, 0})->text, wanted[column]);
    }
    bl_canvas_release(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_are_round_in_their_unit),
        cmocka_unit_test(every_range_is_covered_and_its_ticks_read_back),
        cmocka_unit_test(text_is_cut_between_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
