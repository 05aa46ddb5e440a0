#include "base/event_list.h"

#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"

static inline bool precedes(const bl_scheduled *a, const bl_scheduled *b)
{
    return a->key != b->key ? a->key < b->key : a->order < b->order;
}

static inline void rise(bl_scheduled *entries, size_t hole, bl_scheduled entry)
{
    while (hole > 0 && precedes(&entry, &entries[(hole - 1) / 2])) {
        entries[hole] = entries[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    entries[hole] = entry;
}

bl_status bl_event_list_push(bl_event_list *list, bl_scheduled entry, bl_error *error)
{
    if (list->count == list->capacity) {
        bl_scheduled *entries =
            bl_reserve(list->entries, &list->capacity, list->count + 1, sizeof *entries);
        if (entries == NULL) {
            return BL_FAIL_MEMORY(error);
        }
        list->entries = entries;
    }
    rise(list->entries, list->count++, entry);
    return BL_OK;
}

/* A new entry usually belongs near the leaves, so the hole sinks all the way without asking. */
void bl_event_list_replace_first(bl_event_list *list, bl_scheduled entry)
{
    bl_scheduled *const entries = list->entries;
    const size_t count = list->count;
    size_t hole = 0;
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        if (child + 1 < count) {
            child += precedes(&entries[child + 1], &entries[child]);
        }
        entries[hole] = entries[child];
        hole = child;
    }
    rise(entries, hole, entry);
}

bl_scheduled bl_event_list_pop(bl_event_list *list)
{
    const bl_scheduled first = list->entries[0];
    if (--list->count > 0) {
        bl_event_list_replace_first(list, list->entries[list->count]);
    }
    return first;
}

void bl_event_list_release(bl_event_list *list)
{
    free(list->entries);
    *list = (bl_event_list){0};
}
