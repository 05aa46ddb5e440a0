/* Runs a format's reader over the records of one input, on several threads where it can. */
#ifndef BL_TRACE_INGEST_H
#define BL_TRACE_INGEST_H

#include "trace/collector.h"
#include "trace/formats/reader.h"

typedef struct {
    const bl_format *format;
    bl_reading reading;
    bl_lines lines; /* unused by a format that pulls */
    bl_collector collector;

    uint64_t lines_done; /* of a binary input, its records */
    uint64_t skipped;
    bl_error first_skipped;
} bl_ingest;

/* After the format's `begin`. A failure names its line. */
BL_MUST_CHECK bl_status bl_ingest_run(bl_ingest *ingest, const bl_task *task, bl_error *error);

#endif
