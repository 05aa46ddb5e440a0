/* Lines of text about a run: its event log, or what its output actions said. */
#ifndef BL_SPEC_JOURNAL_H
#define BL_SPEC_JOURNAL_H

#include "spec/specification.h"

typedef struct {
    uint64_t step;
    double time;
    uint32_t cluster;
} bl_spec_moment;

typedef struct {
    bl_spec_moment moment;
    char *text;
    double value; /* NaN unless the line is an output of a number */
} bl_spec_line;

/* Lines beyond `limit` are only counted. */
typedef struct {
    size_t limit;
    bl_spec_line *lines;
    size_t count;
    size_t capacity;
    uint64_t dropped;
    bool out_of_memory;
} bl_spec_journal;

void bl_spec_journal_add(bl_spec_journal *journal, bl_spec_moment moment, double value,
                         const char *format, ...) BL_PRINTF(4, 5);

/* A line for each attribute and length that differs between two copies of a run's cells. */
void bl_spec_journal_add_changes(bl_spec_journal *journal, bl_spec_moment moment,
                                 const bl_spec *spec, const double *before, const double *after);

void bl_spec_journal_release(bl_spec_journal *journal);

typedef struct {
    char text[256];
} bl_spec_label;

/* "line", or "line[2]" for a member of an array. */
bl_spec_label bl_spec_member_label(const bl_spec_entity *entity, uint32_t member);

#endif
