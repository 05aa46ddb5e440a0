/* What a file's events carry besides their time: operation, size, offset and site. */
#ifndef BL_WORKLOAD_MARKS_H
#define BL_WORKLOAD_MARKS_H

#include "trace/trace.h"
#include "workload/law.h"

typedef struct {
    uint32_t value; /* an operation or a site, as the workload's vocabulary numbers it */
    double end;     /* the weight of this option and of all before it */
} bl_option;

/* Stands for the sites too rare to list: any site of the workload. */
#define BL_ANY_SITE (BL_NO_SITE - 1)

/* A choice that persists: an event keeps the last one with some chance, or else draws afresh. */
typedef struct {
    bl_option *options;
    size_t count; /* 0 if the events make no such choice */
    double stay_within;
    double stay_between; /* for the first event of a burst */
} bl_choice;

/* Sizes are told apart for reads, writes and all else. */
enum { BL_SIZE_CLASSES = BL_OP_OTHER + 1 };

typedef struct {
    int64_t least;
    int64_t most;
    int64_t step;      /* 0 if the events have no offset */
    double sequential; /* the chance of starting where the last event ended */
} bl_offsets;

/* Zeroed marks give bare events. */
typedef struct {
    bl_choice ops;
    bl_choice sites;
    bl_law *bytes[BL_SIZE_CLASSES];  /* NULL where events have no size */
    double unsized[BL_SIZE_CLASSES]; /* the share that have none even so */
    int64_t block;                   /* every size is a multiple of it */
    bl_offsets offsets;
} bl_marks;

/* In both, the marks to fill start zeroed, and are released by the caller even on failure. */
BL_MUST_CHECK bl_status bl_marks_copy(const bl_marks *from, bl_marks *to, bl_error *error);

/* Gaps up to `cut` are within bursts. Operations and sites keep the trace's numbers. */
BL_MUST_CHECK bl_status bl_marks_fit(const bl_events *events, const bl_file *file, bl_time cut,
                                     bl_marks *marks, bl_error *error);

void bl_marks_release(bl_marks *marks);

/* Draws the marks of one stream of events. */
typedef struct {
    bl_random random;
    uint32_t site_count;
    uint32_t op;
    uint32_t site;
    int64_t next_offset; /* BL_NO_BYTES if there is none to go on from */
} bl_marker;

bl_marker bl_marker_start(const bl_marks *marks, uint32_t site_count, bl_random random);
void bl_marker_mark(bl_marker *marker, const bl_marks *marks, const bool *opens_burst,
                    bl_event *events, size_t count);

#endif
