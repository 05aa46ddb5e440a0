/* A trace or workload in the place of a model's own gaps between arrivals. */
#ifndef BL_SPEC_SPEC_FEED_H
#define BL_SPEC_SPEC_FEED_H

#include "spec/agenda.h"
#include "trace/source.h"

typedef struct {
    const bl_spec_entity *entity;
    bl_arrivals arrivals;
    uint64_t limit; /* the most events to take from it */
} bl_spec_feed;

/* A feed as one replication reads it. */
typedef struct {
    const bl_spec_feed *feed;
    bl_cursor cursor;
    uint64_t taken;
} bl_spec_reader;

/* Sets the alarm for the next event, if there is one. */
BL_MUST_CHECK bl_status bl_spec_reader_advance(bl_spec_reader *reader, bl_spec_agenda *agenda,
                                               uint32_t setter, bl_error *error);

#endif
