/*
 * A compute node makes requests one after another, for its own disk or for the I/O node. With all
 * its remote requests outstanding it stalls, and makes no more of either kind until a reply comes.
 */
#include "raid/model.h"

static bl_status plan_request(const bl_raid_model *model, bl_compute_node *node, uint64_t number,
                              bl_warp_step *step)
{
    if (number >= model->settings->requests) {
        return BL_OK;
    }
    bl_raid_demand demand;
    BL_TRY(bl_raid_feed_get(&node->feed, number, &demand, step->error));
    const unsigned flags =
        (demand.remote ? BL_REQUEST_REMOTE : 0) | (demand.write ? BL_REQUEST_WRITE : 0);
    const bl_raid_request request = {
        .number = number, .track = demand.track, .flags = (uint16_t)flags};
    bl_raid_send(step, step->event->process, step->event->time + demand.gap, request, BL_AT_ISSUE);
    return BL_OK;
}

static void send_out(const bl_raid_model *model, bl_compute_node *node, bl_raid_request request,
                     bl_warp_step *step)
{
    node->state.outstanding++;
    /* Most tracks are cold, and this one will be wanted a few events from now. */
    __builtin_prefetch(&model->io.cache.tracks[request.track]);
    request.created = step->event->time;
    const bl_time crossing = bl_raid_network_time(model, request.number, BL_DRAW_OUTWARD);
    bl_raid_send(step, BL_RAID_IO_NODE, request.created + crossing, request, BL_AT_ARRIVAL);
}

static bl_time use_local_disk(const bl_raid_model *model, bl_compute_node *node, uint64_t number,
                              bl_time now)
{
    bl_random random = bl_raid_stream(model->settings, number, 0, BL_DRAW_DISK);
    const bl_time service =
        bl_raid_ticks(bl_random_exponential(&random, model->settings->local_time));
    /* Nothing waits for this queue, so nothing else would stop an overloaded one overflowing. */
    if (node->state.disk_free > BL_TIME_MAX) {
        return BL_TIME_MAX;
    }
    return bl_raid_queue(&node->state.disk_free, now, service) - now;
}

static bl_status issue(const bl_raid_model *model, bl_compute_node *node, bl_raid_request request,
                       bl_warp_step *step)
{
    bl_node_note note = {0};
    if (!(request.flags & BL_REQUEST_REMOTE)) {
        note.local_response = use_local_disk(model, node, request.number, step->event->time);
    } else if (node->state.outstanding < model->settings->outstanding) {
        send_out(model, node, request, step);
    } else {
        bl_warp_save(step, &node->held, sizeof node->held);
        node->held = request;
        node->state.stalled = note.stalled = true;
    }
    bl_warp_leave_note(step, &note, sizeof note);
    return note.stalled ? BL_OK
                        : plan_request(model, node, request.number + model->settings->nodes, step);
}

static bl_status take_reply(const bl_raid_model *model, bl_compute_node *node, bl_warp_step *step)
{
    bl_warp_leave_note(step, &(bl_node_note){0}, sizeof(bl_node_note));
    node->state.outstanding--;
    if (!node->state.stalled) {
        return BL_OK;
    }
    node->state.stalled = false;
    send_out(model, node, node->held, step);
    return plan_request(model, node, node->held.number + model->settings->nodes, step);
}

bl_status bl_compute_node_handle(bl_raid_model *model, bl_warp_step *step)
{
    bl_compute_node *node = &model->nodes[step->event->process - 1];
    const bl_raid_request request = bl_raid_request_of(step->event);
    bl_warp_save(step, &node->state, sizeof node->state);
    if (request.stage == BL_AT_START) {
        return plan_request(model, node, node->feed.node, step);
    }
    return request.stage == BL_AT_ISSUE ? issue(model, node, request, step)
                                        : take_reply(model, node, step);
}
