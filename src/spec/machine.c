#include "spec/machine.h"

#include <stdlib.h>

#include "base/memory.h"

enum { FIRST_CAPACITY = 4 };

static uint32_t queue_cell_count(const bl_spec *spec)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_entity *entity = &spec->entities[i];
        count = entity->kind == BL_ENTITY_QUEUE ? entity->length->cell + entity->count : count;
    }
    return count;
}

bl_status bl_spec_machine_init(bl_spec_machine *machine, const bl_spec_program *program)
{
    const bl_spec *spec = machine->spec;
    machine->cells = bl_duplicate(program->cells, program->cell_count, sizeof *program->cells);
    machine->queues = bl_allocate(queue_cell_count(spec), sizeof *machine->queues);
    machine->gauges = bl_allocate(spec->entity_count, sizeof *machine->gauges);
    if (machine->cells == NULL || machine->queues == NULL || machine->gauges == NULL) {
        return BL_FAIL_MEMORY(machine->error);
    }
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        const bl_spec_entity *entity = &spec->entities[i];
        if ((entity->kind == BL_ENTITY_ALARM || entity->kind == BL_ENTITY_ARRIVALS) &&
            entity->member_count > machine->agenda.width) {
            machine->agenda.width = entity->member_count;
        }
    }

    return BL_OK;
}

void bl_spec_machine_release(bl_spec_machine *machine)
{
    const uint32_t count = machine->queues != NULL ? queue_cell_count(machine->spec) : 0;
    for (uint32_t i = 0; i < count; i++) {
        free(machine->queues[i].items);
    }
    bl_spec_agenda_release(&machine->agenda);
    free(machine->gauges);
    free(machine->queues);
    free(machine->cells);
}

/* The queue is full, so the items that had wrapped round move up behind the rest. */
bl_status bl_spec_queue_grow(bl_spec_queue *queue, const bl_spec_entity *entity, bl_error *error)
{
    if (queue->capacity == BL_SPEC_ITEMS_MAX) {
        return BL_FAIL(error, BL_TOO_LARGE, "%s holds %d items; it fills faster than it empties",
                       entity->name, BL_SPEC_ITEMS_MAX);
    }
    const size_t width = (size_t)entity->member_count + 1;
    const uint32_t capacity = queue->capacity > 0 ? 2 * queue->capacity : FIRST_CAPACITY;
    double *items = bl_resize(queue->items, capacity * width, sizeof *items);
    if (items == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    memcpy(items + queue->capacity * width, items, queue->head * width * sizeof *items);
    queue->items = items;
    queue->capacity = capacity;
    return BL_OK;
}
