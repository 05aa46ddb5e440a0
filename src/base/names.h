/* Interned names, numbered from 0 in order of arrival. Each is valid UTF-8 without NUL. */
#ifndef BL_BASE_NAMES_H
#define BL_BASE_NAMES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

typedef struct bl_names bl_names;

/* NULL when out of memory. */
bl_names *bl_names_new(void);
void bl_names_free(bl_names *names);

/* Finds or adds a name, which need not end in NUL. An invalid one is BL_BAD_INPUT. */
BL_MUST_CHECK bl_status bl_names_intern(bl_names *names, const char *text, size_t length,
                                        uint32_t *number, bl_error *error);

bool bl_names_find(const bl_names *names, const char *text, size_t length, uint32_t *number);
uint32_t bl_names_count(const bl_names *names);

/* Ends in NUL. Valid until the next name is added. */
const char *bl_names_text(const bl_names *names, uint32_t number);
size_t bl_names_length(const bl_names *names, uint32_t number);

#endif
