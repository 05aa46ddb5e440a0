/* Method "auto": a Johnson curve in place of a table, where the curve loses nothing. */
#ifndef BL_WORKLOAD_SMOOTH_H
#define BL_WORKLOAD_SMOOTH_H

#include "base/time.h"
#include "workload/law.h"

/* With fewer values, no test could tell a good curve from a bad one. */
enum { BL_SMOOTH_VALUES_MIN = 40 };

/* `law` is the table of the gaps. It is replaced, or told why it stays. */
BL_MUST_CHECK bl_status bl_smooth(const bl_time *gaps, size_t count, bl_law **law, bl_error *error);

#endif
