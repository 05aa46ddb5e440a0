/*
 * A walk through every population from none to all, in the order of an odometer. A step needs only
 * the populations with one customer fewer, so results live in a ring of slots that is shorter than
 * the lattice by the size of its largest class.
 */
#ifndef BL_QUEUEING_LATTICE_H
#define BL_QUEUEING_LATTICE_H

#include "queueing/closed.h"

/* More classes than this have too many populations for any solver's limit. */
enum { BL_LATTICE_CLASSES_MAX = 48 };

typedef struct {
    const bl_closed *closed;
    uint32_t at[BL_LATTICE_CLASSES_MAX];
    size_t stride[BL_LATTICE_CLASSES_MAX];
    size_t slots;
    size_t slot; /* of the present population */
    uint64_t visited;
} bl_lattice;

/* As doubles, since they are asked for in order to refuse what would overflow. */
double bl_lattice_points(const bl_closed *closed);
double bl_lattice_slots(const bl_closed *closed);

/* Stands at the empty population, in slot 0. */
bl_lattice bl_lattice_start(const bl_closed *closed);

/* False, and stays, at the full population. */
bool bl_lattice_next(bl_lattice *lattice);

/* The slot of the population with one fewer of class `c`; the present one for class_count. */
static inline size_t bl_lattice_before(const bl_lattice *lattice, size_t c)
{
    const size_t stride = lattice->stride[c];
    return lattice->slot - stride + (lattice->slot < stride ? lattice->slots : 0);
}

/* Reports progress and checks the task, on every step whose number has no bit of `mask`. */
BL_MUST_CHECK bl_status bl_lattice_poll(const bl_lattice *lattice, uint64_t mask,
                                        const bl_task *task, bl_error *error);

#endif
