/*
 * libarchive does not verify the checksum that ends a gzip stream (RFC 1952), so a flipped bit
 * would become a wrong time. This watches the bytes on both sides of it and does.
 */
#ifndef BL_TRACE_GZIP_CHECK_H
#define BL_TRACE_GZIP_CHECK_H

#include <stdint.h>

#include "trace/parse/slice.h"

typedef struct {
    uint32_t tables[8][256];
    uint32_t remainder;
    uint32_t length;

    uint64_t last_bytes; /* of the compressed stream, the latest lowest */
    uint64_t headers;    /* places that look like the start of a member */
} bl_gzip_check;

/* For a zeroed check. Compressed bytes may be noted before this. */
void bl_gzip_check_start(bl_gzip_check *check);
void bl_gzip_check_compressed(bl_gzip_check *check, bl_slice bytes);
void bl_gzip_check_plain(bl_gzip_check *check, bl_slice bytes);

/* At the end. Streams that were joined end to end have sums of their own, and always pass. */
bool bl_gzip_check_passes(const bl_gzip_check *check);

#endif
