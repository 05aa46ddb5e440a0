/* Executing events so that they can be undone, undoing them, and committing them. */
#include "warp/worker.h"

static bl_status make_pending(bl_warp_worker *self, bl_warp_record *record)
{
    const bl_scheduled entry = {record->event.time, record->event.lineage, {.pointer = record}};
    return bl_event_list_push(&self->pending, entry, &self->error);
}

static bl_warp_record *new_record(bl_warp_worker *self, const bl_warp_event *event)
{
    bl_warp_record *record = bl_pool_take(&self->records);
    if (record != NULL) {
        record->event = *event;
        record->detail = NULL;
        record->offspring = (bl_warp_offspring){0};
        record->executed = record->cancelled = record->imported = false;
    }
    return record;
}

static void forget_import(bl_warp_record *record)
{
    *record->import_link = record->next_import;
    if (record->next_import != NULL) {
        record->next_import->import_link = record->import_link;
    }
    record->imported = false;
}

static void free_record(bl_warp_worker *self, bl_warp_record *record)
{
    if (record->imported) {
        forget_import(record);
    }
    if (record->detail != NULL) {
        bl_warp_detail_drop(self, record->detail);
    }
    bl_pool_give(&self->records, record);
}

bl_status bl_warp_accept(bl_warp_worker *self, const bl_warp_event *event, bool imported)
{
    bl_warp_record *record = new_record(self, event);
    if (record == NULL) {
        return BL_FAIL_MEMORY(&self->error);
    }
    if (imported) {
        bl_warp_record **first = &self->processes[event->process].imports;
        record->imported = true;
        record->import_link = first;
        record->next_import = *first;
        if (*first != NULL) {
            (*first)->import_link = &record->next_import;
        }
        *first = record;
    }
    self->gvt.changes++;
    return make_pending(self, record);
}

static bl_status export(bl_warp_worker *self, bl_warp_letter kind, const bl_warp_event *event)
{
    if (event->time < self->gvt.least_sent) {
        self->gvt.least_sent = event->time;
    }
    return bl_warp_post(self, self->processes[event->process].owner, kind, event, sizeof *event);
}

/* Takes the record of this very message out of a family, if it is there. */
static bl_warp_record *take_twin(bl_warp_record **family, const bl_warp_event *event)
{
    for (; *family != NULL; family = &(*family)->sibling) {
        bl_warp_record *twin = *family;
        if (memcmp(&twin->event, event, sizeof *event) == 0) {
            *family = twin->sibling;
            return twin;
        }
    }
    return NULL;
}

/* `before` is what the parent sent before it was rolled back. A repeat need not be sent again. */
static bl_status dispatch(bl_warp_worker *self, bl_warp_offspring *now, bl_warp_offspring *before,
                          const bl_warp_event *event)
{
    const bool stays = self->processes[event->process].owner == self->transport->rank;
    bl_warp_record *twin = take_twin(stays ? &before->children : &before->exports, event);
    bl_warp_record *child = twin != NULL ? twin : new_record(self, event);
    if (child == NULL) {
        return BL_FAIL_MEMORY(&self->error);
    }
    bl_warp_record **family = stays ? &now->children : &now->exports;
    child->sibling = *family;
    *family = child;
    if (twin != NULL) {
        return BL_OK;
    }
    bl_warp_observe(self, BL_WARP_SEND, event);
    return stays ? make_pending(self, child) : export(self, BL_WARP_LETTER_EVENT, event);
}

/* A list of the doomed, rather than recursion, as a cascade can be as long as the history. */
static void doom(bl_warp_worker *self, bl_warp_record *record)
{
    bl_warp_observe(self, BL_WARP_ANNIHILATE, &record->event);
    record->cancelled = true;
    record->sibling = self->doomed;
    self->doomed = record;
}

static bl_status unsend(bl_warp_worker *self, bl_warp_offspring *offspring)
{
    while (offspring->children != NULL) {
        bl_warp_record *child = offspring->children;
        offspring->children = child->sibling;
        doom(self, child);
    }
    while (offspring->exports != NULL) {
        bl_warp_record *copy = offspring->exports;
        offspring->exports = copy->sibling;
        self->counts.anti_messages++;
        bl_warp_observe(self, BL_WARP_ANTI_MESSAGE, &copy->event);
        BL_TRY(export(self, BL_WARP_LETTER_ANTI_MESSAGE, &copy->event));
        bl_pool_give(&self->records, copy);
    }
    return BL_OK;
}

static void enter_history(bl_warp_worker *self, bl_warp_process *process, bl_warp_record *record)
{
    record->executed = true;
    record->earlier = process->latest;
    process->latest = record;
    process->depth++;
    record->older = self->newest;
    record->newer = NULL;
    *(self->newest != NULL ? &self->newest->newer : &self->oldest) = record;
    self->newest = record;
    self->uncommitted++;
    self->gvt.changes++;
}

/* The record is the process's latest or its oldest. */
static void leave_history(bl_warp_worker *self, bl_warp_process *process, bl_warp_record *record)
{
    record->executed = false;
    if (--process->depth == 0) {
        process->latest = NULL;
    } else if (process->latest == record) {
        process->latest = record->earlier;
    }
    *(record->older != NULL ? &record->older->newer : &self->oldest) = record->newer;
    *(record->newer != NULL ? &record->newer->older : &self->newest) = record->older;
    self->uncommitted--;
}

bl_warp_record *bl_warp_next(bl_warp_worker *self)
{
    while (self->pending.count > 0) {
        bl_warp_record *first = bl_event_list_first(&self->pending)->payload.pointer;
        if (!first->cancelled) {
            return first;
        }
        bl_event_list_pop(&self->pending);
        free_record(self, first);
    }
    return NULL;
}

static void restore_state(const bl_warp_record *record)
{
    for (const unsigned char *end = record->undo + record->undo_length; end > record->undo;) {
        bl_warp_saved saved;
        memcpy(&saved, end - sizeof saved, sizeof saved);
        end -= BL_WARP_SAVED(saved.size);
        memcpy(saved.address, end, saved.size);
    }
}

static bl_status rewind_process(bl_warp_worker *self, const bl_warp_event *event)
{
    bl_warp_process *process = &self->processes[event->process];
    self->counts.rollbacks++;
    self->gvt.changes++;
    bl_warp_observe(self, BL_WARP_ROLLBACK, event);
    while (process->latest != NULL && !bl_warp_precedes(&process->latest->event, event)) {
        bl_warp_record *record = process->latest;
        self->counts.undone++;
        bl_warp_observe(self, BL_WARP_UNDO, &record->event);
        restore_state(record);
        process->last_lineage -= record->foundings;
        if (record->detail != NULL) {
            bl_warp_detail_undo(self, record);
        }
        leave_history(self, process, record);
        BL_TRY(make_pending(self, record));
        if (!self->options->lazy) {
            BL_TRY(unsend(self, &record->offspring));
        }
    }
    return BL_OK;
}

static bl_status undo_doomed(bl_warp_worker *self)
{
    while (self->doomed != NULL) {
        bl_warp_record *victim = self->doomed;
        self->doomed = victim->sibling;
        if (victim->executed) {
            BL_TRY(rewind_process(self, &victim->event));
        }
        BL_TRY(unsend(self, &victim->offspring));
    }
    return BL_OK;
}

bl_status bl_warp_roll_back(bl_warp_worker *self, const bl_warp_event *event)
{
    BL_TRY(rewind_process(self, event));
    return undo_doomed(self);
}

/* The transport keeps order, so the twin has always come first. */
bl_status bl_warp_annihilate(bl_warp_worker *self, const bl_warp_event *twin)
{
    bl_warp_record *record = self->processes[twin->process].imports;
    while (record != NULL && memcmp(&record->event, twin, sizeof *twin) != 0) {
        record = record->next_import;
    }
    if (record == NULL) {
        return BL_FAIL(&self->error, BL_INVALID, "an anti-message found no event to cancel");
    }
    self->gvt.changes++;
    forget_import(record);
    doom(self, record);
    return undo_doomed(self);
}

static bl_status run_routine(bl_warp_worker *self, bl_warp_process *process, bl_warp_record *record)
{
    bl_warp_step *step = &self->step;
    self->running = record;
    step->event = &record->event;
    step->note = &record->note;
    step->undo = record->undo;
    step->undo_room = self->model->undo_size;
    BL_TRY(bl_warp_handle(self->model, step, &process->last_lineage));
    record->undo_length = (uint32_t)(step->undo - record->undo);
    record->foundings = (uint8_t)(step->sent_count > 0 ? step->sent_count - 1 : 0);
    record->noted = step->noted;
    if (self->running != NULL && record->detail != NULL) {
        /* Before a rollback it had a job, and this time it has none. */
        bl_warp_detail_drop(self, record->detail);
        record->detail = NULL;
    }
    return self->deferral.starved ? BL_FAIL_MEMORY(&self->error) : BL_OK;
}

static bl_status send_offspring(bl_warp_worker *self, bl_warp_record *parent)
{
    bl_warp_offspring before = parent->offspring;
    parent->offspring = (bl_warp_offspring){0};
    for (unsigned i = 0; i < self->step.sent_count; i++) {
        BL_TRY(dispatch(self, &parent->offspring, &before, &self->step.sent[i]));
    }
    if (before.children == NULL && before.exports == NULL) {
        return BL_OK;
    }
    BL_TRY(unsend(self, &before));
    return undo_doomed(self);
}

bl_status bl_warp_execute(bl_warp_worker *self, bl_warp_record *next)
{
    bl_warp_process *process = &self->processes[next->event.process];
    bl_event_list_pop(&self->pending);
    if (process->latest != NULL && bl_warp_precedes(&next->event, &process->latest->event)) {
        bl_warp_observe(self, BL_WARP_STRAGGLER, &next->event);
        BL_TRY(bl_warp_roll_back(self, &next->event));
    }
    bl_warp_observe(self, BL_WARP_EXECUTE, &next->event);
    enter_history(self, process, next);
    BL_TRY(run_routine(self, process, next));
    return send_offspring(self, next);
}

void bl_warp_collect_fossils(bl_warp_worker *self)
{
    while (self->oldest != NULL && self->oldest->event.time < self->gvt.time) {
        bl_warp_record *record = self->oldest;
        bl_warp_observe(self, BL_WARP_COMMIT, &record->event);
        bl_warp_count_committed(&self->counts, &record->event);
        if (record->noted) {
            self->model->commit(self->model->self, &record->event, &record->note,
                                record->detail != NULL ? &record->detail->outcome : NULL,
                                self->tally);
        }
        while (record->offspring.exports != NULL) {
            bl_warp_record *copy = record->offspring.exports;
            record->offspring.exports = copy->sibling;
            bl_pool_give(&self->records, copy);
        }
        leave_history(self, &self->processes[record->event.process], record);
        free_record(self, record);
    }
}
