/* Writing a stream of events to a file: whole or not at all, and compressed as its suffix says. */
#ifndef BL_TRACE_SAVE_H
#define BL_TRACE_SAVE_H

#include "trace/source.h"

typedef enum { BL_SAVE_BY_SUFFIX, BL_SAVE_CSV, BL_SAVE_TSV, BL_SAVE_FIO } bl_save_format;

/* Zeroed options choose the format by the suffix, and CSV where that says nothing. */
typedef struct {
    bl_save_format format;
    const char *scratch; /* fio: the directory to replay in, or NULL for one beside the log */
    bl_time origin;      /* added to the times in a table */
} bl_save_options;

/* Drains `source` into `path`, which may be "-". *count is the number of events written. */
BL_MUST_CHECK bl_status bl_source_save(bl_source *source, const char *path,
                                       const bl_save_options *options, const bl_task *task,
                                       uint64_t *count, bl_error *error);

#endif
