/* The statistics. They are kept as events are committed, so nothing here is ever undone. */
#include "raid/model.h"

typedef struct {
    const bl_raid_model *model;
    bl_raid_measures *measures;
    bl_time now;
    bl_raid_request request;
} entry;

static void record_issue(const entry *self, const bl_node_note *note)
{
    bl_raid_measures *measures = self->measures;
    measures->stalls += note->stalled;
    if (!(self->request.flags & BL_REQUEST_REMOTE)) {
        bl_time_sum_add(&measures->local, note->local_response);
    }
    measures->last_requests[self->request.number % self->model->settings->nodes] =
        (uint64_t)self->now;
}

static void record_reply(const entry *self)
{
    bl_raid_measures *measures = self->measures;
    const bl_raid_request *request = &self->request;
    const bool hit = !(request->flags & (BL_REQUEST_WRITE | BL_REQUEST_MISSED));
    const bl_delivery_class first_try = hit ? BL_DELIVERY_HIT : BL_DELIVERY_DISK;
    bl_time_histogram_add(
        &measures->delivery[request->attempt > 0 ? BL_DELIVERY_RETRIED : first_try],
        self->now - request->created);
    *(request->flags & BL_REQUEST_WRITE ? &measures->writes : &measures->reads) += 1;
    measures->hits += hit;
    measures->retries += request->attempt;
    measures->failures += (request->flags & BL_REQUEST_FAILED) != 0;
}

static void add_edac(bl_code_counts *counts, const bl_pass_outcome *outcome)
{
    counts->corrected += outcome->edac_corrected;
    counts->detected += outcome->edac_detected;
    counts->missed += outcome->edac_missed;
}

static void record_codes(const entry *self, const bl_pass_outcome *outcome)
{
    bl_raid_measures *measures = self->measures;
    measures->codes[BL_CODE_PARITY].detected += outcome->parity_detected;
    measures->codes[BL_CODE_PARITY].missed += outcome->parity_missed;
    measures->codes[BL_CODE_SECTOR_CRC].detected += outcome->sector_crc_detected;
    measures->codes[BL_CODE_SECTOR_CRC].missed += outcome->sector_crc_missed;
    measures->codes[BL_CODE_FRONT_CRC].detected += outcome->verdict == BL_VERDICT_FRONT_CRC;
    measures->codes[BL_CODE_FRONT_CRC].missed += outcome->escaped;
    measures->resent += outcome->resent;
    measures->rebuilds += outcome->verdict == BL_VERDICT_SECTOR_CRC;
    if (self->request.stage == BL_AT_READ_CHECK) {
        bl_raid_epoch *epoch =
            &measures
                 ->epochs[self->request.number * BL_RAID_EPOCHS / self->model->settings->requests];
        bl_time_sum_add(&epoch->times, self->now);
        add_edac(&epoch->edac, outcome);
        add_edac(&measures->codes[BL_CODE_EDAC], outcome);
    }
}

/* A fault that is caught in its own pass waits only for the rest of its sector or track. */
static void record_new_faults(const entry *self, const bl_pass_outcome *outcome,
                              unsigned components)
{
    for (bl_raid_component component = 0; component < BL_RAID_COMPONENTS; component++) {
        bl_component_measures *measures = &self->measures->components[component];
        measures->faults += components >> component & 1 ? outcome->faults[component] : 0;
        if (outcome->waits[component] > 0) {
            const bl_raid_settings *settings = self->model->settings;
            const double rate =
                BL_CACHE_COMPONENTS >> component & 1 ? settings->bus2_rate : settings->bus1_rate;
            const double bytes = (double)(outcome->waits[component] * settings->symbol_bits) / 8;
            bl_time_histogram_add(&measures->latency, bl_raid_ticks(bytes / rate));
        }
    }
}

static void record_found(const entry *self, bl_track_copy copy, unsigned components)
{
    for (; copy.pass != 0 && components != 0; components &= components - 1) {
        bl_time_histogram_add(&self->measures->components[__builtin_ctz(components)].latency,
                              self->now - copy.time);
    }
}

static void record_overwritten(const entry *self, bl_track_copy copy, unsigned components)
{
    for (; copy.pass != 0 && components != 0; components &= components - 1) {
        const bl_raid_component component = (bl_raid_component)__builtin_ctz(components);
        const unsigned faults = bl_pass_faults(&self->model->path, copy.pass, component);
        self->measures->components[component].overwritten += faults;
        record_found(self, copy, faults > 0 ? 1U << component : 0);
    }
}

static void record_check(const entry *self, const bl_check_note *note,
                         const bl_pass_outcome *outcome)
{
    const bool reading = self->request.stage == BL_AT_READ_CHECK;
    record_codes(self, outcome);
    record_new_faults(self, outcome,
                      reading || note->cached ? ~0U : ~(unsigned)BL_CACHE_COMPONENTS);
    if (reading) {
        record_found(self, note->in_cache, outcome->stored_faults);
    } else {
        record_overwritten(self, note->in_cache, BL_CACHE_COMPONENTS);
    }
    if (self->request.stage == BL_AT_STAGE_CHECK) {
        record_found(self, note->on_disk, outcome->stored_faults);
    } else {
        record_overwritten(self, note->on_disk, BL_DISK_COMPONENTS);
    }
    if (note->spoilt_at > 0) {
        bl_time_histogram_add(&self->measures->components[BL_RAID_BUS_1].latency,
                              self->now - note->spoilt_at);
    }
}

/* NOLINTBEGIN(readability-non-const-parameter): `tally` is written as the measures. */
void bl_raid_commit(void *context, const bl_warp_event *event, const bl_warp_note *note,
                    const bl_warp_outcome *outcome, uint64_t *tally)
{
    bl_raid_model *model = context;
    const entry self = {model, (bl_raid_measures *)tally, event->time, bl_raid_request_of(event)};
    if (self.request.stage == BL_AT_REPLY) {
        record_reply(&self);
    } else if (self.request.stage == BL_AT_ISSUE) {
        bl_node_note issued;
        memcpy(&issued, note, sizeof issued);
        record_issue(&self, &issued);
        bl_raid_feed_commit(&model->nodes[event->process - 1].feed);
    } else {
        bl_check_note checked;
        bl_pass_outcome found;
        memcpy(&checked, note, sizeof checked);
        memcpy(&found, outcome, sizeof found);
        record_check(&self, &checked, &found);
    }
}
/* NOLINTEND(readability-non-const-parameter) */
