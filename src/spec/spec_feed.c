/* Arrivals from a trace or a workload. */
#include "spec/execution.h"

bl_status bl_spec_reader_advance(bl_spec_reader *reader, bl_spec_machine *machine)
{
    if (reader->next == reader->count) {
        reader->next = 0;
        BL_TRY(reader->source->read(reader->source, reader->events, BL_FEED_BATCH, &reader->count,
                                    machine->error));
    }
    if (reader->count == 0 || reader->taken == reader->feed->limit) {
        return BL_OK;
    }
    const bl_event *event = &reader->events[reader->next++];
    double arguments[BL_SPEC_MEMBERS_MAX];
    arguments[BL_ARRIVAL_FILE] = (double)event->file + 1;
    arguments[BL_ARRIVAL_SIZE] = event->size != BL_NO_BYTES ? (double)event->size : 0;
    arguments[BL_ARRIVAL_WRITE] = event->op == BL_OP_WRITE;
    reader->taken++;
    return bl_spec_agenda_set(&machine->agenda, bl_time_seconds(event->time),
                              (bl_spec_ring){reader->feed->entity, 1, machine->moment.cluster},
                              arguments, machine->error);
}
