/*
 * One JSON object (RFC 8259) as a flat run of keys and values. jansson would round a time such as
 * 1700000000.000000001 to a double, and allocate for every value; here numbers stay text.
 */
#ifndef BL_TRACE_PARSE_JSON_OBJECT_H
#define BL_TRACE_PARSE_JSON_OBJECT_H

#include "trace/parse/arena.h"

enum { BL_JSON_DEPTH_MAX = 64 };

/*
 * A nested member's key is its path, as in "request.url", and lasts only for the call. Null is an
 * empty value. Whatever is inside an array is passed over.
 */
typedef bl_status bl_member_function(void *context, bl_slice key, bl_slice value, bl_error *error);

/* Removes the object at the front of `text`. Malformed text is BL_BAD_INPUT. */
BL_MUST_CHECK bl_status bl_json_object_take(bl_slice *text, bl_arena *arena,
                                            bl_member_function *visit, void *context,
                                            bl_error *error);

#endif
