/*
 * The array controller: the light parts of its event routines. A request goes leg by leg over the
 * channel, the buses and the disks. At the end of each pass the routine asks for the verdict of the
 * heavy part (passes.h), and goes on, retries, or gives up.
 */
#include "raid/model.h"

_Static_assert(sizeof(bl_pass) == sizeof(bl_warp_job), "a pass is a job");

typedef struct {
    bl_raid_model *model;
    bl_warp_step *step;
    bl_time now;
    bl_raid_request request;
    bl_track *track;
} visit;

size_t bl_io_node_undo_size(const bl_raid_settings *settings)
{
    return BL_WARP_SAVED(sizeof(bl_track)) + BL_TRACK_CACHE_UNDO +
           (settings->disks + 1) * BL_WARP_SAVED(sizeof(bl_time));
}

static bl_time occupy(const visit *self, bl_time *free, bl_time service)
{
    bl_warp_save(self->step, free, sizeof *free);
    return bl_raid_queue(free, self->now, service);
}

static bl_time occupy_link(const visit *self, bl_raid_link link)
{
    return occupy(self, &self->model->io.links_free[link], self->model->link_times[link]);
}

/* Uses `count` disks at once, from the track's own or `skipped` after it, until the last is done.
 */
static bl_time occupy_disks(const visit *self, uint64_t skipped, uint64_t count)
{
    const bl_raid_settings *settings = self->model->settings;
    bl_random random =
        bl_raid_stream(settings, self->request.number, self->request.attempt, BL_DRAW_DISK);
    bl_time latest = self->now;
    for (uint64_t place = skipped; place < skipped + count; place++) {
        const double seek = 2 * settings->seek_time * bl_random_uniform(&random);
        const double service = seek + settings->rotation_time * bl_random_uniform(&random) +
                               (double)settings->track_size / settings->disk_rate;
        bl_time *free =
            &self->model->io.disks_free[(self->request.track + place) % settings->disks];
        const bl_time end = occupy(self, free, bl_raid_ticks(service));
        latest = end > latest ? end : latest;
    }
    return latest;
}

static void go_on(const visit *self, bl_time time, bl_raid_stage stage)
{
    bl_raid_send(self->step, BL_RAID_IO_NODE, time, self->request, stage);
}

static void travel(const visit *self, bl_raid_stage leg)
{
    static const bl_raid_link links[] = {
        [BL_AT_WRITE_CHANNEL] = BL_LINK_CHANNEL, [BL_AT_WRITE_BUS_1] = BL_LINK_BUS_1,
        [BL_AT_STAGE_BUS_1] = BL_LINK_BUS_1,     [BL_AT_STAGE_BUS_2] = BL_LINK_BUS_2,
        [BL_AT_READ_BUS_2] = BL_LINK_BUS_2,      [BL_AT_READ_BUS_1] = BL_LINK_BUS_1,
        [BL_AT_READ_CHANNEL] = BL_LINK_CHANNEL,
    };
    if (leg != BL_AT_STAGE_DISK) {
        go_on(self, occupy_link(self, links[leg]), leg + 1);
    } else if (self->request.flags & BL_REQUEST_REBUILD) {
        go_on(self, occupy_disks(self, 1, self->model->settings->disks - 1), leg + 1);
    } else {
        go_on(self, occupy_disks(self, 0, 1), leg + 1);
    }
}

static void reply(const visit *self, bl_time time)
{
    const uint64_t number = self->request.number;
    bl_raid_send(self->step, (uint32_t)(1 + number % self->model->settings->nodes),
                 time + bl_raid_network_time(self->model, number, BL_DRAW_RETURN), self->request,
                 BL_AT_REPLY);
}

static void arrive(visit *self)
{
    if (self->request.flags & BL_REQUEST_WRITE) {
        travel(self, BL_AT_WRITE_CHANNEL);
    } else if (self->track->cached) {
        bl_track_cache_use(&self->model->io.cache, self->request.track, self->step);
        travel(self, BL_AT_READ_BUS_2);
    } else {
        self->request.flags |= BL_REQUEST_MISSED;
        travel(self, BL_AT_STAGE_DISK);
    }
}

static void change_condition(bl_track *track, unsigned cleared, unsigned set)
{
    track->condition = (uint8_t)((track->condition & ~cleared) | set);
}

/* A track that cannot be read is reported lost, and is taken to be restored from elsewhere. */
static void retry(visit *self, bl_raid_stage from)
{
    const bl_raid_settings *settings = self->model->settings;
    if (self->request.attempt < settings->retries) {
        self->request.attempt++;
        go_on(self, self->now + bl_raid_ticks(settings->recovery_time), from);
        return;
    }
    if (!(self->request.flags & BL_REQUEST_WRITE)) {
        change_condition(self->track, BL_TRACK_CONDITIONS, 0);
    }
    self->request.flags |= BL_REQUEST_FAILED;
    reply(self, self->now);
}

static uint64_t pass_name(const visit *self, bl_pass_kind kind)
{
    return bl_pass_name(self->request.number, self->request.attempt, kind);
}

/* A job names only the copies that matter to it, so that more outcomes outlive a rollback. */
static bl_verdict examine(const visit *self, bl_pass_kind kind, unsigned relevant)
{
    const bl_track *track = self->track;
    const unsigned condition = track->condition & relevant;
    const bl_pass pass = {
        .name = pass_name(self, kind),
        .written =
            condition & (BL_TRACK_UNVERIFIED | BL_TRACK_WRITE_SPOILT) ? track->on_disk.pass : 0,
        .stored =
            condition & (BL_TRACK_UNSCRUBBED | BL_TRACK_STAGE_SPOILT) ? track->in_cache.pass : 0,
        .condition = condition,
    };
    bl_warp_job job;
    memcpy(&job, &pass, sizeof job);
    return (bl_verdict)bl_warp_examine(self->step, &job);
}

static bl_track_copy unseen_in_cache(const bl_track *track)
{
    const bool unseen = (track->condition & BL_TRACK_UNSCRUBBED) && !track->faults_timed;
    return unseen ? track->in_cache : (bl_track_copy){0};
}

static bl_track_copy unseen_on_disk(const bl_track *track)
{
    return track->condition & BL_TRACK_UNVERIFIED ? track->on_disk : (bl_track_copy){0};
}

/* Puts the pass's copy in the cache, and notes the copy that it displaces. */
static void store(const visit *self, bl_pass_kind kind, bl_check_note *note)
{
    bl_track *track = self->track;
    const bl_track *displaced = track->cached ? track : NULL;
    const bl_track *evicted =
        bl_track_cache_use(&self->model->io.cache, self->request.track, self->step);
    displaced = evicted != NULL ? evicted : displaced;
    if (displaced != NULL) {
        note->in_cache = unseen_in_cache(displaced);
    }
    note->cached = true;
    track->in_cache = (bl_track_copy){pass_name(self, kind), self->now};
    track->faults_timed = false;
    change_condition(track, BL_TRACK_STAGE_SPOILT, BL_TRACK_UNSCRUBBED);
}

/* Write-through: the cache and the disks are written at once, and the reply waits for both. */
static void check_write(visit *self, bl_check_note *note)
{
    const bl_verdict verdict = examine(self, BL_PASS_WRITE, 0);
    if (verdict == BL_VERDICT_PARITY) {
        retry(self, BL_AT_WRITE_CHANNEL);
        return;
    }
    bl_track *track = self->track;
    bl_time cached = self->now;
    if (track->cached) {
        store(self, BL_PASS_WRITE, note);
        cached = occupy_link(self, BL_LINK_BUS_2);
    }
    note->on_disk = unseen_on_disk(track);
    track->on_disk = (bl_track_copy){pass_name(self, BL_PASS_WRITE), self->now};
    track->spoilage_timed = false;
    change_condition(track, BL_TRACK_WRITE_SPOILT | BL_TRACK_STAGE_SPOILT,
                     BL_TRACK_UNVERIFIED |
                         (verdict == BL_VERDICT_SPOILT ? BL_TRACK_WRITE_SPOILT : 0));
    const bl_time written = occupy_disks(self, 0, 2);
    reply(self, written > cached ? written : cached);
}

static void check_stage(visit *self, bl_check_note *note)
{
    bl_track *track = self->track;
    const bl_verdict verdict = examine(self, BL_PASS_STAGE, BL_TRACK_UNVERIFIED);
    note->on_disk = unseen_on_disk(track);
    if (verdict != BL_VERDICT_SPOILT) {
        /* The copy on disk was sound, or is about to be rebuilt. */
        change_condition(track, BL_TRACK_UNVERIFIED, 0);
    }
    if (verdict == BL_VERDICT_SECTOR_CRC || verdict == BL_VERDICT_PARITY) {
        self->request.flags |= verdict == BL_VERDICT_SECTOR_CRC ? BL_REQUEST_REBUILD : 0;
        retry(self, BL_AT_STAGE_DISK);
        return;
    }
    store(self, BL_PASS_STAGE, note);
    if (verdict == BL_VERDICT_SPOILT) {
        change_condition(track, 0, BL_TRACK_STAGE_SPOILT);
        track->spoilage_timed = false;
    }
    self->request.flags &= (uint16_t) ~(BL_REQUEST_REREAD | BL_REQUEST_REBUILD);
    travel(self, BL_AT_READ_BUS_2);
}

static void note_spoilage(bl_track *track, bl_check_note *note)
{
    if (!track->spoilage_timed && (track->condition & BL_TRACK_WRITE_SPOILT)) {
        note->spoilt_at = track->on_disk.time;
    } else if (!track->spoilage_timed && (track->condition & BL_TRACK_STAGE_SPOILT)) {
        note->spoilt_at = track->in_cache.time;
    }
    track->spoilage_timed = true;
}

/* A sound read writes its corrections back. A copy that fails twice is staged afresh. */
static void check_read(visit *self, bl_check_note *note)
{
    bl_track *track = self->track;
    const unsigned irrelevant = track->condition & BL_TRACK_STAGE_SPOILT ? 0 : BL_TRACK_UNVERIFIED;
    const bl_verdict verdict = examine(self, BL_PASS_READ, ~irrelevant);
    note->in_cache = unseen_in_cache(track);
    track->faults_timed = true;
    if (verdict == BL_VERDICT_SOUND) {
        change_condition(track, BL_TRACK_UNSCRUBBED, 0);
        reply(self, self->now);
        return;
    }
    if (verdict == BL_VERDICT_FRONT_CRC) {
        note_spoilage(track, note);
    }
    const bool failed_before = self->request.flags & BL_REQUEST_REREAD;
    self->request.flags |= BL_REQUEST_REREAD;
    retry(self, failed_before ? BL_AT_STAGE_DISK : BL_AT_READ_BUS_2);
}

static void check(visit *self, void (*decide)(visit *self, bl_check_note *note))
{
    bl_check_note note = {0};
    bl_warp_save(self->step, self->track, sizeof *self->track);
    decide(self, &note);
    bl_warp_leave_note(self->step, &note, sizeof note);
}

void bl_io_node_handle(bl_raid_model *model, bl_warp_step *step)
{
    const bl_raid_request request = bl_raid_request_of(step->event);
    visit self = {model, step, step->event->time, request, &model->io.cache.tracks[request.track]};
    switch (request.stage) {
    case BL_AT_START:
        break;
    case BL_AT_ARRIVAL:
        arrive(&self);
        break;
    case BL_AT_WRITE_CHECK:
        check(&self, check_write);
        break;
    case BL_AT_STAGE_CHECK:
        check(&self, check_stage);
        break;
    case BL_AT_READ_CHECK:
        check(&self, check_read);
        break;
    default:
        travel(&self, (bl_raid_stage)request.stage);
    }
}
