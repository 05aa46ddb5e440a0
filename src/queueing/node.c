#include "queueing/node.h"

static double speed(const bl_node *node)
{
    const size_t present = node->serving.count + node->waiting.count;
    return bl_station_rate(node->station, present) / (double)node->serving.count;
}

static bl_scheduled seat(const bl_node *node, uint64_t job, double work)
{
    return (bl_scheduled){bl_event_key(node->work_done + work), job, {.number = job}};
}

bl_status bl_node_admit(bl_node *node, double now, uint32_t job, double work, bl_error *error)
{
    /* Restarting the clock whenever the node is empty keeps its digits. */
    node->work_done =
        node->serving.count > 0 ? node->work_done + (now - node->updated) * speed(node) : 0;
    node->updated = now;
    if (node->serving.count < node->seats) {
        return bl_event_list_push(&node->serving, seat(node, job, work), error);
    }
    /* Keys never tie here, so `order` is free to carry the work. */
    const bl_scheduled place = {
        (int64_t)node->arrivals++, (uint64_t)bl_event_key(work), {.number = job}};
    return bl_event_list_push(&node->waiting, place, error);
}

double bl_node_due(const bl_node *node)
{
    const double left = bl_event_key_time(node->serving.entries[0].key) - node->work_done;
    return node->updated + (left > 0 ? left / speed(node) : 0);
}

uint32_t bl_node_finish(bl_node *node, double now)
{
    const bl_scheduled done = node->serving.entries[0];
    node->work_done = bl_event_key_time(done.key);
    node->updated = now;
    if (node->waiting.count > 0) {
        const bl_scheduled next = bl_event_list_pop(&node->waiting);
        const double work = bl_event_key_time((int64_t)next.order);
        bl_event_list_replace_first(&node->serving, seat(node, next.payload.number, work));
    } else {
        bl_event_list_pop(&node->serving);
    }
    return (uint32_t)done.payload.number;
}

void bl_node_release(bl_node *node)
{
    bl_event_list_release(&node->serving);
    bl_event_list_release(&node->waiting);
}
