/* Records of one size, reused most recent first so that they stay in the cache. */
#ifndef BL_WARP_POOL_H
#define BL_WARP_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct bl_pool_link bl_pool_link;
struct bl_pool_link {
    bl_pool_link *next;
};

/* Zeroed but for `size`, a pool is empty. */
typedef struct {
    size_t size;
    size_t made; /* records, whether in use or spare */
    bl_pool_link *spare;
    bl_pool_link *blocks;
} bl_pool;

bool bl_pool_grow(bl_pool *pool);

/* Frees every record, given back or not. */
void bl_pool_release(bl_pool *pool);

/* A record with undefined contents, or NULL when out of memory. */
static inline void *bl_pool_take(bl_pool *pool)
{
    if (pool->spare == NULL && !bl_pool_grow(pool)) {
        return NULL;
    }
    bl_pool_link *record = pool->spare;
    pool->spare = record->next;
    return record;
}

static inline void bl_pool_give(bl_pool *pool, void *record)
{
    bl_pool_link *link = record;
    link->next = pool->spare;
    pool->spare = link;
}

#endif
