/* Turns readers' rows into events: numbers their names, and cuts devices into extents. */
#ifndef BL_TRACE_COLLECTOR_H
#define BL_TRACE_COLLECTOR_H

#include "trace/batch.h"
#include "trace/parse/buffer.h"
#include "trace/timeline.h"

/* Zeroed but for the first group of members, at the start of each input. */
typedef struct {
    bl_builder *builder;
    int64_t extent;    /* 0 leaves files whole */
    bool ignores_case; /* a file keeps the spelling that it first had */
    bl_timeline timeline;

    uint32_t *row_files; /* of the batch being added, for its twins */
    size_t row_capacity;
    bl_names *folded_names;
    uint32_t *folded_files; /* by a folded name's number */
    size_t folded_capacity;
    bl_buffer folded_name;
    bl_buffer extent_name;
    bl_buffer repaired_name;
    bool repaired;   /* some name was not UTF-8 */
    bool ops_folded; /* there were too many operations for each to keep its name */
} bl_collector;

/* On BL_BAD_INPUT, *place is that of the row at fault. */
BL_MUST_CHECK bl_status bl_collector_add(bl_collector *collector, const bl_batch *batch,
                                         uint32_t *place, bl_error *error);

/* After an input's last batch. Adds what was assumed to the notes. */
BL_MUST_CHECK bl_status bl_collector_finish(const bl_collector *collector, bl_error *notes,
                                            bl_error *error);
void bl_collector_release(bl_collector *collector);

#endif
