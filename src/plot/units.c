#include "plot/units.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

enum { MINUTE = 60, HOUR = 3600, DAY = 86400 };

/* Lets a value that is round but for its last bits count as round. */
#define NEARLY (1 - 1e-9)

typedef struct {
    const char *suffix;
    double size;
} multiple;

static double decimal_rung(int number)
{
    return pow(10, number);
}

static double decimal_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    const double leading = least / decade * NEARLY;
    if (leading <= 2) {
        return leading <= 1 ? decade : 2 * decade;
    }
    return leading <= 5 ? 5 * decade : 10 * decade;
}

/* With just the digits that tell one step from the next, and a bare exponent: 1e-7. */
static bl_tick_text write_in(multiple unit, double value, double step)
{
    const double amount = value / unit.size;
    const double needed = ceil(log10(fmax(fabs(value) / step, 1))) + 2;
    const int digits = (int)fmin(fmax(needed, fabs(amount) < 1e6 ? 6 : 1), DBL_DECIMAL_DIG);
    bl_tick_text result;
    const int length = snprintf(result.text, sizeof result.text, "%.*g", digits, amount);
    char *exponent = strchr(result.text, 'e');
    char *end = exponent != NULL ? exponent : result.text + length;
    const size_t room = sizeof result.text - (size_t)(end - result.text);
    if (exponent != NULL) {
        snprintf(end, room, "e%ld%s", strtol(exponent + 1, NULL, 10), unit.suffix);
    } else {
        snprintf(end, room, "%s", unit.suffix);
    }
    return result;
}

/* The last of a rising list that `size` fills, or else the first. */
static multiple largest_within(const multiple *list, size_t count, double size)
{
    while (count > 1 && list[count - 1].size * NEARLY > size) {
        count--;
    }
    return list[count - 1];
}

static bl_tick_text write_number(double value, double step, double largest)
{
    static const multiple multiples[] = {{"", 1}, {"k", 1e3}, {"M", 1e6}, {"G", 1e9}};
    const bool shortened = value != 0 && largest >= 1e4 && largest < 1e12;
    const double size = shortened ? fmin(largest, step * 10) : 1;
    return write_in(largest_within(multiples, BL_COUNT(multiples), size), value, step);
}

static bl_tick_text write_percent(double value, double step, double largest)
{
    const bool overflows = largest > DBL_MAX / 100;
    return write_in(overflows ? (multiple){"", 1} : (multiple){"%", 0.01}, value, step);
}

static double duration_step(double least)
{
    static const int steps[] = {
        15,          30,   MINUTE,   2 * MINUTE, 5 * MINUTE, 10 * MINUTE, 15 * MINUTE,
        30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR,   6 * HOUR,   12 * HOUR,   DAY,
    };
    if (least * NEARLY <= 10) {
        return decimal_step(least);
    }
    for (size_t i = 0; i < BL_COUNT(steps); i++) {
        if (least * NEARLY <= steps[i]) {
            return steps[i];
        }
    }
    return DAY * decimal_step(least / DAY);
}

static double duration_rung(int number)
{
    static const int rungs[] = {1, 10, MINUTE, 10 * MINUTE, HOUR};
    const int count = (int)BL_COUNT(rungs);
    if (number < 0) {
        return decimal_rung(number);
    }
    return number < count ? rungs[number] : DAY * decimal_rung(number - count);
}

static bl_tick_text write_duration(double value, double step, double largest)
{
    static const multiple multiples[] = {
        {"ns", 1e-9},    {"us", 1e-6}, {"ms", 1e-3}, {"s", 1},
        {"min", MINUTE}, {"h", HOUR},  {"d", DAY},
    };
    /* Fractions suit the decimal units only: 1.5s, but 90min. */
    const double size = step < 1 ? fmin(largest, 1) : step;
    const multiple unit = largest_within(multiples, BL_COUNT(multiples), size);
    return value == 0 ? (bl_tick_text){"0"} : write_in(unit, value, step);
}

static double bytes_step(double least)
{
    return least <= 1 ? decimal_step(least) : exp2(ceil(log2(least * NEARLY)));
}

static double bytes_rung(int number)
{
    return pow(4, number);
}

static bl_tick_text write_bytes(double value, double step, double largest)
{
    static const multiple multiples[] = {
        {"B", 1},        {"KiB", 0x1p10}, {"MiB", 0x1p20},
        {"GiB", 0x1p30}, {"TiB", 0x1p40}, {"PiB", 0x1p50},
    };
    const multiple unit = largest_within(multiples, BL_COUNT(multiples), fmin(largest, step * 2));
    return value == 0 ? (bl_tick_text){"0"} : write_in(unit, value, step);
}

const bl_axis_unit *bl_axis_unit_find(const char *name)
{
    static const bl_axis_unit units[] = {
        {NULL, decimal_step, decimal_rung, write_number},
        {"%", decimal_step, decimal_rung, write_percent},
        {"s", duration_step, duration_rung, write_duration},
        {"B", bytes_step, bytes_rung, write_bytes},
    };
    for (size_t i = 1; name != NULL && i < BL_COUNT(units); i++) {
        if (strcmp(units[i].name, name) == 0) {
            return &units[i];
        }
    }
    return &units[0];
}
