/* Stored JSON: one object whose "format" says what it holds and whose "version" says how. */
#ifndef BL_BASE_DOCUMENT_H
#define BL_BASE_DOCUMENT_H

#include <jansson.h>

#include "base/error.h"

typedef struct {
    const char *name; /* as in "burstlab workload" */
    int version;      /* the one written, and the newest one read */
} bl_document_format;

/* Writes the members of `body` after the format and version, atomically. */
BL_MUST_CHECK bl_status bl_document_save(const char *path, const bl_document_format *format,
                                         json_t *body, bl_error *error);

/* Refuses damaged files, other formats and newer versions. The caller drops *result. */
BL_MUST_CHECK bl_status bl_document_load(const char *path, const bl_document_format *format,
                                         json_t **result, bl_error *error);

#endif
