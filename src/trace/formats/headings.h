/* What a column's heading says: its role, and the unit of its numbers. */
#ifndef BL_TRACE_FORMATS_HEADINGS_H
#define BL_TRACE_FORMATS_HEADINGS_H

#include "trace/load.h"

typedef struct {
    char key[64]; /* in lower case, without punctuation or unit: "Start Time (us)" is starttime */
    const bl_time_unit *time_unit; /* or NULL */
    int64_t bytes;                 /* in its unit, or 0 */
    bool ends_in_bytes;
    bool counts_blocks;
} bl_heading;

bl_heading bl_heading_parse(bl_slice text);

/* How sure a sign of the role it is: 1 is the surest, and 0 none. */
size_t bl_heading_rank(const bl_heading *heading, bl_role role);

/* Whether a user who typed `name` could mean it. */
bool bl_heading_matches(bl_slice text, const char *name);

/* Whether it suggests any role, or an option names it. */
bool bl_heading_is_known(bl_slice text, const bl_load_options *options);

#endif
