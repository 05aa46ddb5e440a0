/* Many small allocations that never move and are all given up together. A zeroed one is empty. */
#ifndef BL_TRACE_PARSE_ARENA_H
#define BL_TRACE_PARSE_ARENA_H

#include "base/error.h"
#include "trace/parse/slice.h"

typedef struct bl_arena_chunk bl_arena_chunk;

typedef struct {
    bl_arena_chunk *newest;
} bl_arena;

/* Aligned for pointers, and followed by eight readable bytes. NULL when out of memory. */
void *bl_arena_take(bl_arena *arena, size_t size);

/* A copy of `count` parts, one after another. */
BL_MUST_CHECK bl_status bl_arena_join(bl_arena *arena, const bl_slice *parts, size_t count,
                                      bl_slice *result, bl_error *error);

static inline bl_status bl_arena_copy(bl_arena *arena, bl_slice text, bl_slice *result,
                                      bl_error *error)
{
    return bl_arena_join(arena, &text, 1, result, error);
}

/* The arena can be used again afterwards. */
void bl_arena_release(bl_arena *arena);

#endif
