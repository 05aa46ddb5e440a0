#include "queueing/lattice.h"

static double points_of_first(const bl_closed *closed, size_t classes)
{
    double points = 1;
    for (size_t c = 0; c < classes; c++) {
        points *= closed->population[c] + 1.0;
    }
    return points;
}

double bl_lattice_points(const bl_closed *closed)
{
    return points_of_first(closed, closed->class_count);
}

double bl_lattice_slots(const bl_closed *closed)
{
    return closed->class_count > 0 ? points_of_first(closed, closed->class_count - 1) + 1 : 1;
}

bl_lattice bl_lattice_start(const bl_closed *closed)
{
    bl_lattice lattice = {.closed = closed, .slots = (size_t)bl_lattice_slots(closed)};
    for (size_t c = 0; c < closed->class_count; c++) {
        lattice.stride[c] = (size_t)points_of_first(closed, c);
    }
    return lattice;
}

bool bl_lattice_next(bl_lattice *lattice)
{
    const bl_closed *closed = lattice->closed;
    size_t c = 0;
    while (c < closed->class_count && lattice->at[c] == closed->population[c]) {
        c++;
    }
    if (c == closed->class_count) {
        return false;
    }
    lattice->at[c]++;
    while (c > 0) {
        lattice->at[--c] = 0;
    }
    lattice->slot = lattice->slot + 1 < lattice->slots ? lattice->slot + 1 : 0;
    lattice->visited++;
    return true;
}

bl_status bl_lattice_poll(const bl_lattice *lattice, uint64_t mask, const bl_task *task,
                          bl_error *error)
{
    if ((lattice->visited & mask) != 0) {
        return BL_OK;
    }
    const double done = (double)lattice->visited / bl_lattice_points(lattice->closed);
    return bl_task_step(task, "solving", done, error);
}
