/* What each system call means: the events that it makes, and what it does to descriptors. */
#ifndef BL_TRACE_FORMATS_STRACE_CALLS_H
#define BL_TRACE_FORMATS_STRACE_CALLS_H

#include "trace/batch.h"
#include "trace/formats/strace_files.h"

typedef struct bl_call_kind bl_call_kind;

/* Zeroed, then started. */
typedef struct {
    bl_paths paths;
    bl_names *call_names;
    const bl_call_kind **kinds; /* by a name's number */
    size_t kinds_capacity;

    bool data_only;     /* only reads and writes are events */
    bool keeps_failed;  /* failed calls are events too */
    bool names_unknown; /* a descriptor opened before the trace began is the file "fd N" */
} bl_calls;

/* Release it even if this fails. */
BL_MUST_CHECK bl_status bl_calls_start(bl_calls *calls, bl_error *error);
void bl_calls_release(bl_calls *calls);

/* NULL for a call that has nothing to do with files. */
const bl_call_kind *bl_calls_find(const bl_calls *calls, bl_slice name);

/* One call that has returned. */
typedef struct {
    const bl_call_kind *kind;
    bl_call call;
    bl_time time;
    bl_descriptors *descriptors;
} bl_finished_call;

BL_MUST_CHECK bl_status bl_calls_apply(bl_calls *calls, const bl_finished_call *finished,
                                       bl_batch *batch, bl_error *error);

#endif
