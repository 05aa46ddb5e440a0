#include "base/time.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#include "base/error.h"

bl_time bl_time_from_seconds(double seconds)
{
    if (!(fabs(seconds) < BL_SECONDS_MAX)) {
        return seconds < 0 ? -BL_TIME_MAX : BL_TIME_MAX;
    }
    /* Scaling the fraction alone keeps every digit that a large double has. */
    const bl_time whole = (bl_time)seconds;
    return whole * BL_SECOND + llrint((seconds - (double)whole) * (double)BL_SECOND);
}

bl_duration_text bl_duration_format(double seconds)
{
    static const struct {
        const char *name;
        double length;
        double used_from;
    } units[] = {
        {"y", 31557600, 63115200}, {"d", 86400, 172800}, {"h", 3600, 3600},
        {"min", 60, 120},          {"s", 1, 0.9995},     {"ms", 1e-3, 0.9995e-3},
        {"us", 1e-6, 0.9995e-6},   {"ns", 1e-9, 0},
    };
    bl_duration_text result = {"0s"};
    if (!isfinite(seconds)) {
        snprintf(result.text, sizeof result.text, "%g", seconds);
    } else if (seconds != 0) {
        size_t unit = 0;
        while (unit + 1 < BL_COUNT(units) && fabs(seconds) < units[unit].used_from) {
            unit++;
        }
        const double amount = seconds / units[unit].length;
        snprintf(result.text, sizeof result.text, "%.3g%s", amount, units[unit].name);
    }
    return result;
}

double bl_clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + bl_time_seconds(now.tv_nsec);
}
