/*
 * Files that are whole or absent. Bytes go to a temporary file beside the target, which replaces it
 * only on success. A device, a pipe, or "-" for standard output is written directly.
 */
#ifndef BL_BASE_OUTPUT_H
#define BL_BASE_OUTPUT_H

#include "base/error.h"

typedef struct bl_output bl_output;

BL_MUST_CHECK bl_status bl_output_open(const char *path, bl_output **result, bl_error *error);

/* Each call is a system call, so callers hand over large blocks. */
BL_MUST_CHECK bl_status bl_output_write(bl_output *output, const void *bytes, size_t length,
                                        bl_error *error);

/*
 * Puts the file in place if `status` is BL_OK and discards it otherwise, then frees `output`.
 * Returns `status`, or the failure to put it in place.
 */
BL_MUST_CHECK bl_status bl_output_close(bl_output *output, bl_status status, bl_error *error);

BL_MUST_CHECK bl_status bl_output_save(const char *path, const void *bytes, size_t length,
                                       bl_error *error);

#endif
