/*
 * A whole trace as JSON, so that a saved sitting needs no other file. Each column is one string of
 * whole numbers in base 32, lowest digit first; the alphabet's upper half marks that more follow.
 * Times are stored as gaps, and a size, offset or site as one more than it is, with 0 for none.
 */
#ifndef BL_TRACE_PACK_H
#define BL_TRACE_PACK_H

#include <jansson.h>

#include "base/task.h"
#include "trace/trace.h"

BL_MUST_CHECK bl_status bl_trace_pack(const bl_trace *trace, const bl_task *task, json_t **result,
                                      bl_error *error);

/* Trusts nothing in `packed`. */
BL_MUST_CHECK bl_status bl_trace_unpack(const json_t *packed, const bl_task *task,
                                        bl_trace **result, bl_error *error);

#endif
