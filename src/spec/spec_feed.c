#include "spec/spec_feed.h"

bl_status bl_spec_reader_advance(bl_spec_reader *reader, bl_spec_agenda *agenda, uint32_t setter,
                                 bl_error *error)
{
    const bl_event *event = NULL;
    if (reader->taken < reader->feed->limit) {
        BL_TRY(bl_cursor_next(&reader->cursor, &event, error));
    }
    if (event == NULL) {
        return BL_OK;
    }
    const double arguments[BL_SPEC_MEMBERS_MAX] = {
        [BL_ARRIVAL_FILE] = (double)event->file + 1,
        [BL_ARRIVAL_SIZE] = event->size != BL_NO_BYTES ? (double)event->size : 0,
        [BL_ARRIVAL_WRITE] = event->op == BL_OP_WRITE,
    };
    reader->taken++;
    return bl_spec_agenda_set(agenda, bl_time_seconds(event->time),
                              (bl_spec_ring){reader->feed->entity, 1, setter}, arguments, error);
}
