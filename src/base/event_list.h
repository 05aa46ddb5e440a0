/*
 * The one future event list: a heap that yields entries by `key`, then by `order`. Entries equal
 * in both leave in no particular order. To cancel an entry, its owner ignores it when it comes up.
 */
#ifndef BL_BASE_EVENT_LIST_H
#define BL_BASE_EVENT_LIST_H

#include <stdint.h>
#include <string.h>

#include "base/error.h"

typedef struct {
    int64_t key; /* a bl_time, a count of cycles, or bl_event_key(seconds) */
    uint64_t order;
    union {
        uint64_t number;
        void *pointer;
    } payload;
} bl_scheduled;

/* A zeroed list is empty. */
typedef struct {
    bl_scheduled *entries;
    size_t count;
    size_t capacity;
} bl_event_list;

/* Doubles from +0 to infinity sort as their bit patterns do, so they serve as keys unrounded. */
static inline int64_t bl_event_key(double time)
{
    int64_t key = 0;
    memcpy(&key, &time, sizeof key);
    return key & INT64_MAX;
}

static inline double bl_event_key_time(int64_t key)
{
    double time = 0;
    memcpy(&time, &key, sizeof time);
    return time;
}

/* The earliest entry, or NULL. Valid until the list changes. */
static inline const bl_scheduled *bl_event_list_first(const bl_event_list *list)
{
    return list->count > 0 ? &list->entries[0] : NULL;
}

BL_MUST_CHECK bl_status bl_event_list_push(bl_event_list *list, bl_scheduled entry,
                                           bl_error *error);

/* These two need a list that is not empty. Replacing costs half of a pop and a push. */
bl_scheduled bl_event_list_pop(bl_event_list *list);
void bl_event_list_replace_first(bl_event_list *list, bl_scheduled entry);

void bl_event_list_release(bl_event_list *list);

#endif
