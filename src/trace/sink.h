/* An output that compresses what it is given, if its path ends in .gz, .bz2, .xz or .zst. */
#ifndef BL_TRACE_SINK_H
#define BL_TRACE_SINK_H

#include "base/output.h"
#include "trace/libarchive.h"
#include "trace/parse/slice.h"

/* A zeroed sink is closed. It must not move while open. */
typedef struct {
    bl_output *output;
    bl_libarchive api;
    struct archive *compressor; /* or NULL */
    bl_status failure;          /* of a write made for the compressor */
    bl_error cause;
} bl_sink;

/* The path's last suffix but for that of a compression, without its dot. */
bl_slice bl_sink_suffix(const char *path);

/* Close the sink even if this fails. */
BL_MUST_CHECK bl_status bl_sink_open(bl_sink *sink, const char *path, bl_error *error);
BL_MUST_CHECK bl_status bl_sink_write(bl_sink *sink, bl_slice bytes, bl_error *error);

/* As bl_output_close. */
BL_MUST_CHECK bl_status bl_sink_close(bl_sink *sink, bl_status status, bl_error *error);

#endif
