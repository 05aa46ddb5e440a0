#include "spec/agenda.h"

#include <stdlib.h>

#include "base/memory.h"

bl_status bl_spec_agenda_grow(bl_spec_agenda *agenda, bl_error *error)
{
    if (agenda->slot_count == BL_SPEC_ITEMS_MAX) {
        return BL_FAIL(error, BL_TOO_LARGE, "more than %d alarms are set at once",
                       BL_SPEC_ITEMS_MAX);
    }
    char *slots = bl_reserve(agenda->slots, &agenda->capacity, agenda->slot_count + 1,
                             bl_spec_slot_size(agenda));
    if (slots == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    agenda->slots = slots;
    bl_spec_agenda_free_slot(agenda, agenda->slot_count++);
    return BL_OK;
}

static bl_status enlist(bl_spec_agenda *agenda, double time, uint32_t number, bl_error *error)
{
    const uint64_t order = bl_spec_agenda_slot(agenda, number)->order;
    return bl_event_list_push(&agenda->list, (bl_scheduled){bl_event_key(time), order, {number}},
                              error);
}

static bl_status enlist_soonest(bl_spec_agenda *agenda, bl_error *error)
{
    while (agenda->soonest_count > 0) {
        const size_t last = --agenda->soonest_count;
        BL_TRY(enlist(agenda, agenda->times[last], agenda->numbers[last], error));
    }
    return BL_OK;
}

bl_status bl_spec_agenda_spill(bl_spec_agenda *agenda, double time, uint32_t number,
                               bl_error *error)
{
    if (agenda->soonest_count == BL_SPEC_SOONEST_MAX) {
        BL_TRY(enlist_soonest(agenda, error));
    }
    if (bl_event_key(time) >= bl_event_list_first(&agenda->list)->key) {
        return enlist(agenda, time, number, error);
    }
    bl_spec_agenda_insert(agenda, time, number);
    return BL_OK;
}

static bool matches(const bl_spec_slot *slot, bl_spec_ring ring, const bl_spec_node *fields,
                    const double *arguments)
{
    bool same = slot->ring.alarm == ring.alarm && slot->ring.member == ring.member;
    for (const bl_spec_node *field = fields; same && field != NULL; field = field->next) {
        const uint32_t place = bl_spec_member_number(field->variable);
        same = slot->arguments[place] == arguments[place];
    }
    return same;
}

/*
 * Left in the list until due, cancelled timeouts could fill memory. So the list is built again in
 * place, which is safe because a push never writes past the entry being read.
 */
bl_status bl_spec_agenda_cancel(bl_spec_agenda *agenda, bl_spec_ring ring,
                                const bl_spec_node *fields, const double *arguments,
                                bl_error *error)
{
    BL_TRY(enlist_soonest(agenda, error));
    const size_t count = agenda->list.count;
    agenda->list.count = 0;
    for (size_t i = 0; i < count; i++) {
        const bl_scheduled entry = agenda->list.entries[i];
        if (matches(bl_spec_agenda_slot(agenda, entry.payload.number), ring, fields, arguments)) {
            bl_spec_agenda_free_slot(agenda, entry.payload.number);
        } else {
            BL_TRY(bl_event_list_push(&agenda->list, entry, error));
        }
    }
    return BL_OK;
}

void bl_spec_agenda_release(bl_spec_agenda *agenda)
{
    bl_event_list_release(&agenda->list);
    free(agenda->slots);
}
