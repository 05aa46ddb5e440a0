#include "replica/updates.h"

#include "base/hash.h"

bl_status bl_replication_check(const bl_replication *replication, const bl_vocabulary *vocabulary,
                               bl_error *error)
{
    if (replication->writes_only && !(vocabulary->columns & BL_COLUMN_OP)) {
        return BL_FAIL(error, BL_INVALID, "writes cannot be counted: no operations are recorded");
    }
    if (replication->by_site && !(vocabulary->columns & BL_COLUMN_SITE)) {
        return BL_FAIL(error, BL_INVALID, "the writer's site is unknown: no sites are recorded");
    }
    return BL_OK;
}

static bl_status open_source(bl_updates *updates, bl_error *error)
{
    const bl_conflict_run *run = updates->run;
    const uint64_t seed =
        updates->sources == 0 ? run->seed : bl_hash_add(run->seed, updates->sources);
    updates->sources++;
    updates->now = 0;
    updates->last_site = BL_NO_SITE;
    BL_TRY(run->arrivals.open(&run->arrivals, BL_TIME_MAX, seed, &updates->source, error));
    return bl_replication_check(&run->replication, updates->source->vocabulary, error);
}

bl_status bl_updates_read(bl_updates *updates, bl_error *error)
{
    if (updates->source == NULL) {
        BL_TRY(open_source(updates, error));
    }
    bl_event events[BL_UPDATE_BATCH];
    size_t count = 0;
    BL_TRY(updates->source->read(updates->source, events, BL_UPDATE_BATCH, &count, error));
    updates->count = 0;
    /* An empty source counts as work too, so that every limit is reached. */
    updates->events += count > 0 ? count : BL_UPDATE_BATCH;
    for (const bl_event *event = events; event < events + count; event++) {
        updates->pending += bl_time_seconds(event->time - updates->now);
        updates->now = event->time;
        if (!updates->run->replication.writes_only || event->op == BL_OP_WRITE) {
            const bool same_site = event->site != BL_NO_SITE && event->site == updates->last_site;
            updates->batch[updates->count++] = (bl_update){updates->pending, same_site};
            updates->pending = 0;
            updates->last_site = event->site;
        }
    }
    if (count == 0) {
        updates->pending += bl_time_seconds(BL_TIME_MAX - updates->now);
        bl_updates_release(updates);
    }
    return BL_OK;
}

void bl_updates_release(bl_updates *updates)
{
    bl_source_free(updates->source);
    updates->source = NULL;
}
