/*
 * One queue of the simulator. The jobs in service all advance at one speed, so a single virtual
 * clock measures the work done on each, and a heap of finishing times on that clock never reorders.
 */
#ifndef BL_QUEUEING_NODE_H
#define BL_QUEUEING_NODE_H

#include "base/event_list.h"
#include "queueing/network.h"

/* Zeroed but for the first two members, a node is empty. */
typedef struct {
    const bl_station *station;
    size_t seats; /* how many can be in service at once */
    bl_event_list serving;
    bl_event_list waiting;
    uint64_t arrivals;
    double work_done; /* the virtual clock */
    double updated;
} bl_node;

/* `job` is the caller's, and comes back from bl_node_finish. */
BL_MUST_CHECK bl_status bl_node_admit(bl_node *node, double now, uint32_t job, double work,
                                      bl_error *error);

/* When the next job will finish if nobody comes. The node must not be empty. */
double bl_node_due(const bl_node *node);

/* Removes that job. */
uint32_t bl_node_finish(bl_node *node, double now);

void bl_node_release(bl_node *node);

#endif
