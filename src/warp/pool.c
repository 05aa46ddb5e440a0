#include "warp/pool.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"

enum { CACHE_LINE = 64, BLOCK_RECORDS = 128 };

bool bl_pool_grow(bl_pool *pool)
{
    const size_t stride = (pool->size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    void *memory = bl_allocate_raw(1, CACHE_LINE + BLOCK_RECORDS * stride);
    if (memory == NULL) {
        return false;
    }
    bl_pool_link *block = memory;
    block->next = pool->blocks;
    pool->blocks = block;
    /* The records start at the next cache line, which leaves room for the link before them. */
    char *records = (char *)memory + CACHE_LINE - (uintptr_t)memory % CACHE_LINE;
    for (size_t place = BLOCK_RECORDS; place-- > 0;) {
        bl_pool_give(pool, records + place * stride);
    }
    pool->made += BLOCK_RECORDS;
    return true;
}

void bl_pool_release(bl_pool *pool)
{
    while (pool->blocks != NULL) {
        bl_pool_link *block = pool->blocks;
        pool->blocks = block->next;
        free(block);
    }
    *pool = (bl_pool){.size = pool->size};
}
