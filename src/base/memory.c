#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { FIRST_CAPACITY = 8 };

/* The byte count, at least 1; or 0 where it would not fit an object. */
static size_t bytes_for(size_t count, size_t size)
{
    if (count == 0 || size == 0) {
        return 1;
    }
    return count > (size_t)PTRDIFF_MAX / size ? 0 : count * size;
}

void *bl_allocate(size_t count, size_t size)
{
    const size_t bytes = bytes_for(count, size);
    return bytes == 0 ? NULL : calloc(1, bytes);
}

void *bl_allocate_raw(size_t count, size_t size)
{
    return bl_resize(NULL, count, size);
}

void *bl_duplicate(const void *items, size_t count, size_t size)
{
    void *copy = bl_allocate_raw(count, size);
    if (copy != NULL && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

char *bl_duplicate_text(const char *text)
{
    return bl_duplicate(text, strlen(text) + 1, 1);
}

void *bl_resize(void *items, size_t count, size_t size)
{
    const size_t bytes = bytes_for(count, size);
    return bytes == 0 ? NULL : realloc(items, bytes);
}

void *bl_reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items != NULL && needed <= *capacity) {
        return items;
    }
    const size_t grown = *capacity + *capacity / 2 + FIRST_CAPACITY;
    const size_t wanted = needed > grown ? needed : grown;
    void *moved = bl_resize(items, wanted, size);
    if (moved != NULL) {
        *capacity = wanted;
    }
    return moved;
}

size_t bl_memory_limit(void)
{
    const long pages = sysconf(_SC_PHYS_PAGES);
    const long page_size = sysconf(_SC_PAGESIZE);
    size_t limit = pages > 0 && page_size > 0 ? (size_t)pages * (size_t)page_size : SIZE_MAX;

    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur < limit) {
        limit = (size_t)address_space.rlim_cur;
    }
    return limit;
}
