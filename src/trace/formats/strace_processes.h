/* The processes and threads of a trace, each inheriting its descriptors from the one that made it.
 */
#ifndef BL_TRACE_FORMATS_STRACE_PROCESSES_H
#define BL_TRACE_FORMATS_STRACE_PROCESSES_H

#include "base/time.h"
#include "trace/formats/strace_calls.h"

typedef struct bl_process bl_process;
struct bl_process {
    bl_descriptors *descriptors; /* NULL once it has exited */

    /* A call that has not returned yet. */
    bool is_waiting;
    const bl_call_kind *kind; /* NULL for one that makes a process */
    bl_time since;
    bl_buffer text;

    bl_process *next_parent; /* in the queue of those whose child has not appeared yet */
};

/* Zeroed at the start. */
typedef struct {
    bl_names *numbers;
    bl_process **by_number;
    size_t capacity;
    bl_process *unnumbered; /* the one whose lines have no number */
    bool unnumbered_is_named;
    bl_process *parents;
} bl_processes;

void bl_processes_release(bl_processes *processes);

/* The process that a line belongs to. `resumed` says that the line cannot be its first. */
BL_MUST_CHECK bl_status bl_processes_find(bl_processes *processes, bl_slice number, bool resumed,
                                          bl_process **result, bl_error *error);

/* A child may appear between these two, before its parent's call has said its number. */
void bl_processes_expect_child(bl_processes *processes, bl_process *parent);
BL_MUST_CHECK bl_status bl_processes_add_child(bl_processes *processes, bl_process *parent,
                                               bl_slice number, bl_error *error);

void bl_processes_end(bl_processes *processes, bl_process *process);

/* How many are in a call on a file that has not returned. */
uint64_t bl_processes_waiting(const bl_processes *processes);

#endif
