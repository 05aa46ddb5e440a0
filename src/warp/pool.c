#include "warp/pool.h"

#include <stdlib.h>

enum { CACHE_LINE = 64, BLOCK_RECORDS = 128 };

bool bl_pool_grow(bl_pool *pool)
{
    const size_t stride = (pool->size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, CACHE_LINE + BLOCK_RECORDS * stride);
    if (memory == NULL) {
        return false;
    }
    bl_pool_link *block = memory;
    block->next = pool->blocks;
    pool->blocks = block;
    for (size_t place = BLOCK_RECORDS; place-- > 0;) {
        bl_pool_give(pool, (char *)memory + CACHE_LINE + place * stride);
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
