#include "trace/formats/strace_processes.h"

#include <stdlib.h>

#include "base/memory.h"

static size_t count_numbers(const bl_processes *processes)
{
    return processes->numbers != NULL ? bl_names_count(processes->numbers) : 0;
}

/* The unnumbered process may be listed under its number too, once that is known. */
static bl_process *process_at(const bl_processes *processes, size_t place)
{
    if (place == count_numbers(processes)) {
        return processes->unnumbered;
    }
    return processes->by_number[place] != processes->unnumbered ? processes->by_number[place]
                                                                : NULL;
}

static void free_process(bl_process *process)
{
    if (process != NULL) {
        bl_descriptors_drop(process->descriptors);
        bl_buffer_release(&process->text);
        free(process);
    }
}

void bl_processes_release(bl_processes *processes)
{
    const size_t count = count_numbers(processes);
    for (size_t i = 0; i < count; i++) {
        if (processes->by_number[i] != processes->unnumbered) {
            free_process(processes->by_number[i]);
        }
    }
    free_process(processes->unnumbered);
    free(processes->by_number);
    bl_names_free(processes->numbers);
}

uint64_t bl_processes_waiting(const bl_processes *processes)
{
    uint64_t waiting = 0;
    for (size_t i = 0; i <= count_numbers(processes); i++) {
        const bl_process *process = process_at(processes, i);
        waiting += process != NULL && process->is_waiting && process->kind != NULL;
    }
    return waiting;
}

static bl_status find_slot(bl_processes *self, bl_slice number, bl_process ***slot, bl_error *error)
{
    const size_t known = count_numbers(self);
    self->numbers = self->numbers != NULL ? self->numbers : bl_names_new();
    bl_process **grown =
        bl_reserve(self->by_number, &self->capacity, known + 1, sizeof(bl_process *));
    self->by_number = grown != NULL ? grown : self->by_number;
    if (self->numbers == NULL || grown == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    grown[known] = NULL;
    uint32_t place = 0;
    BL_TRY(bl_names_intern(self->numbers, number.text, number.length, &place, error));
    *slot = &grown[place];
    return BL_OK;
}

static bool is_running(const bl_process *process)
{
    return process != NULL && process->descriptors != NULL;
}

/* The parent's text is that of the call which makes the child. */
static bl_status start(bl_process **slot, const bl_process *parent, bl_error *error)
{
    *slot = *slot != NULL ? *slot : bl_allocate(1, sizeof **slot);
    if (*slot == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    if (parent != NULL && bl_slice_has(bl_buffer_text(&parent->text), "CLONE_FILES")) {
        (*slot)->descriptors = parent->descriptors;
        parent->descriptors->users++;
        return BL_OK;
    }
    (*slot)->descriptors = bl_descriptors_new(parent != NULL ? parent->descriptors : NULL);
    return (*slot)->descriptors != NULL ? BL_OK : BL_FAIL_MEMORY(error);
}

/* The link that points to `parent`, or the last one if it is not in the queue. */
static bl_process **find_link(bl_processes *processes, const bl_process *parent)
{
    bl_process **link = &processes->parents;
    while (*link != NULL && *link != parent) {
        link = &(*link)->next_parent;
    }
    return link;
}

static void stop_expecting(bl_processes *processes, bl_process *parent)
{
    bl_process **link = find_link(processes, parent);
    *link = *link != NULL ? parent->next_parent : NULL;
    parent->next_parent = NULL;
}

void bl_processes_expect_child(bl_processes *processes, bl_process *parent)
{
    *find_link(processes, parent) = parent;
}

static bl_status admit(bl_processes *self, bl_process **slot, bool resumed, bl_error *error)
{
    bl_process *parent = resumed ? NULL : self->parents;
    if (parent != NULL) {
        stop_expecting(self, parent);
    } else if (*slot == NULL && is_running(self->unnumbered) && !self->unnumbered_is_named) {
        /* On a terminal, the first process gets its number only once there is a second. */
        self->unnumbered_is_named = true;
        *slot = self->unnumbered;
        return BL_OK;
    }
    return start(slot, parent, error);
}

bl_status bl_processes_find(bl_processes *processes, bl_slice number, bool resumed,
                            bl_process **result, bl_error *error)
{
    bl_process **slot = &processes->unnumbered;
    if (number.length > 0) {
        BL_TRY(find_slot(processes, number, &slot, error));
    }
    if (!is_running(*slot)) {
        BL_TRY(number.length > 0 ? admit(processes, slot, resumed, error)
                                 : start(slot, NULL, error));
    }
    *result = *slot;
    return BL_OK;
}

bl_status bl_processes_add_child(bl_processes *processes, bl_process *parent, bl_slice number,
                                 bl_error *error)
{
    stop_expecting(processes, parent);
    if (number.length == 0) {
        return BL_OK;
    }
    bl_process **slot = NULL;
    BL_TRY(find_slot(processes, number, &slot, error));
    return is_running(*slot) ? BL_OK : start(slot, parent, error);
}

void bl_processes_end(bl_processes *processes, bl_process *process)
{
    stop_expecting(processes, process);
    bl_descriptors_drop(process->descriptors);
    bl_buffer_release(&process->text);
    *process = (bl_process){0};
}
