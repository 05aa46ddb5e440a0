/* Allocation that checks sizes for overflow. Everything here is released with free(). */
#ifndef BL_BASE_MEMORY_H
#define BL_BASE_MEMORY_H

#include <stddef.h>

/* Zeroed room for `count` items. NULL means failure only, even for a count of 0. */
void *bl_allocate(size_t count, size_t size);

/* As bl_allocate, with the contents left undefined. */
void *bl_allocate_raw(size_t count, size_t size);

void *bl_duplicate(const void *items, size_t count, size_t size);
char *bl_duplicate_text(const char *text);

/* As realloc: on NULL, `items` is untouched and still the caller's. */
void *bl_resize(void *items, size_t count, size_t size);

/* Makes room for `needed` items, growing *capacity geometrically. Fails as bl_resize does. */
void *bl_reserve(void *items, size_t *capacity, size_t needed, size_t size);

/* The bytes this process could hope to use: physical memory, or its address limit if lower. */
size_t bl_memory_limit(void);

#endif
