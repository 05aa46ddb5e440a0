/* The alarms that are set, with their arguments. Those due together ring in the order of setting.
 */
#ifndef BL_SPEC_AGENDA_H
#define BL_SPEC_AGENDA_H

#include <math.h>

#include "base/event_list.h"
#include "spec/specification.h"

/* The most alarms that may be set, and the most items in one queue. */
enum { BL_SPEC_ITEMS_MAX = 1 << 23, BL_SPEC_SOONEST_MAX = 4 };

typedef struct {
    const bl_spec_entity *alarm;
    uint32_t member;
    uint32_t setter; /* a cluster */
} bl_spec_ring;

/* A place for a ring. A free one keeps the number of the next free one, plus 1, in `member`. */
typedef struct {
    bl_spec_ring ring;
    uint64_t order;
    double arguments[];
} bl_spec_slot;

/* Zeroed but for `width`, it is empty. */
typedef struct {
    size_t width; /* the most arguments of any alarm */
    /* The few soonest, latest first, stay out of the list: a small model never needs it. */
    double times[BL_SPEC_SOONEST_MAX];
    uint32_t numbers[BL_SPEC_SOONEST_MAX];
    size_t soonest_count;

    bl_event_list list;
    uint64_t order;
    char *slots;
    size_t slot_count;
    size_t capacity;
    uint32_t first_free; /* plus 1 */
} bl_spec_agenda;

/* Adds a free slot. */
BL_MUST_CHECK bl_status bl_spec_agenda_grow(bl_spec_agenda *agenda, bl_error *error);

/* For a ring that does not simply fit among the soonest. */
BL_MUST_CHECK bl_status bl_spec_agenda_spill(bl_spec_agenda *agenda, double time, uint32_t number,
                                             bl_error *error);

static inline size_t bl_spec_slot_size(const bl_spec_agenda *agenda)
{
    return sizeof(bl_spec_slot) + agenda->width * sizeof(double);
}

static inline bl_spec_slot *bl_spec_agenda_slot(const bl_spec_agenda *agenda, uint64_t number)
{
    return (bl_spec_slot *)(void *)(agenda->slots + number * bl_spec_slot_size(agenda));
}

static inline void bl_spec_agenda_free_slot(bl_spec_agenda *agenda, uint64_t number)
{
    bl_spec_agenda_slot(agenda, number)->ring.member = agenda->first_free;
    agenda->first_free = (uint32_t)number + 1;
}

static inline void bl_spec_agenda_insert(bl_spec_agenda *agenda, double time, uint32_t number)
{
    size_t place = agenda->soonest_count++;
    for (; place > 0 && agenda->times[place - 1] <= time; place--) {
        agenda->times[place] = agenda->times[place - 1];
        agenda->numbers[place] = agenda->numbers[place - 1];
    }
    agenda->times[place] = time;
    agenda->numbers[place] = number;
}

BL_MUST_CHECK static inline bl_status bl_spec_agenda_set(bl_spec_agenda *agenda, double time,
                                                         bl_spec_ring ring, const double *arguments,
                                                         bl_error *error)
{
    if (agenda->first_free == 0) {
        BL_TRY(bl_spec_agenda_grow(agenda, error));
    }
    const uint32_t number = agenda->first_free - 1;
    bl_spec_slot *slot = bl_spec_agenda_slot(agenda, number);
    agenda->first_free = slot->ring.member;
    slot->ring = ring;
    slot->order = agenda->order++;
    for (uint32_t i = 0; i < ring.alarm->carried; i++) {
        slot->arguments[i] = arguments[i];
    }
    if (agenda->list.count > 0 || agenda->soonest_count == BL_SPEC_SOONEST_MAX) {
        return bl_spec_agenda_spill(agenda, time, number, error);
    }
    bl_spec_agenda_insert(agenda, time, number);
    return BL_OK;
}

/* When the first ring is due: infinite if there is none. */
static inline double bl_spec_agenda_next(const bl_spec_agenda *agenda)
{
    if (agenda->soonest_count > 0) {
        return agenda->times[agenda->soonest_count - 1];
    }
    const bl_scheduled *first = bl_event_list_first(&agenda->list);
    return first != NULL ? bl_event_key_time(first->key) : HUGE_VAL;
}

/* Removes the first ring, and copies its arguments to its alarm's members among `cells`. */
static inline bl_spec_ring bl_spec_agenda_take(bl_spec_agenda *agenda, double *cells)
{
    const uint64_t number = agenda->soonest_count > 0
                                ? agenda->numbers[--agenda->soonest_count]
                                : bl_event_list_pop(&agenda->list).payload.number;
    const bl_spec_slot *slot = bl_spec_agenda_slot(agenda, number);
    const bl_spec_ring ring = slot->ring;
    double *members = cells + ring.alarm->members[0].cell;
    for (uint32_t i = 0; i < ring.alarm->carried; i++) {
        members[i] = slot->arguments[i];
    }
    if (ring.alarm->index != NULL) {
        cells[ring.alarm->index->cell] = ring.member;
    }
    bl_spec_agenda_free_slot(agenda, number);
    return ring;
}

/* Removes the rings of one alarm whose arguments are as given, for those in the list `fields`. */
BL_MUST_CHECK bl_status bl_spec_agenda_cancel(bl_spec_agenda *agenda, bl_spec_ring ring,
                                              const bl_spec_node *fields, const double *arguments,
                                              bl_error *error);

void bl_spec_agenda_release(bl_spec_agenda *agenda);

#endif
