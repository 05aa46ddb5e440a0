/* Trace time: whole nanoseconds, since a double cannot tell neighbouring epoch instants apart. */
#ifndef BL_BASE_TIME_H
#define BL_BASE_TIME_H

#include <stdint.h>

typedef int64_t bl_time;

#define BL_SECOND INT64_C(1000000000)

/* The longest window, about 126 years: the sum of two such times still fits. */
#define BL_SECONDS_MAX 4e9
#define BL_TIME_MAX (INT64_C(4000000000) * BL_SECOND)

static inline double bl_time_seconds(bl_time time)
{
    return (double)time / (double)BL_SECOND;
}

/* The nearest nanosecond, held within BL_TIME_MAX of zero. NaN gives BL_TIME_MAX. */
bl_time bl_time_from_seconds(double seconds);

typedef struct {
    char text[32];
} bl_duration_text;

/* Three significant digits in the unit that suits: "250ms", "61.5s", "2h". */
bl_duration_text bl_duration_format(double seconds);

/* Seconds on a clock that never steps back, for measuring work. */
double bl_clock_seconds(void);

#endif
