#include "trace/parse/arena.h"

#include <stdlib.h>

#include "base/memory.h"

enum { CHUNK_WORDS = 8192 };

struct bl_arena_chunk {
    bl_arena_chunk *older;
    size_t words_left;
    size_t words[];
};

void *bl_arena_take(bl_arena *arena, size_t size)
{
    const size_t words = size / sizeof(size_t) + 1;
    if (arena->newest == NULL || arena->newest->words_left < words) {
        const size_t capacity = words > CHUNK_WORDS ? words : CHUNK_WORDS;
        bl_arena_chunk *chunk = bl_allocate_raw(1, sizeof *chunk + (capacity + 1) * sizeof(size_t));
        if (chunk == NULL) {
            return NULL;
        }
        chunk->older = arena->newest;
        chunk->words_left = capacity;
        arena->newest = chunk;
    }
    arena->newest->words_left -= words;
    return &arena->newest->words[arena->newest->words_left];
}

bl_status bl_arena_join(bl_arena *arena, const bl_slice *parts, size_t count, bl_slice *result,
                        bl_error *error)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length += parts[i].length;
    }
    char *joined = bl_arena_take(arena, length);
    if (joined == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0, at = 0; i < count; at += parts[i++].length) {
        memcpy(joined + at, parts[i].text, parts[i].length);
    }
    *result = (bl_slice){joined, length};
    return BL_OK;
}

void bl_arena_release(bl_arena *arena)
{
    while (arena->newest != NULL) {
        bl_arena_chunk *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
