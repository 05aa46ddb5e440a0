/* The reader of delimited tables, which formats with fixed columns share. */
#ifndef BL_TRACE_FORMATS_DELIMITED_H
#define BL_TRACE_FORMATS_DELIMITED_H

#include "trace/formats/layout.h"

typedef struct {
    bl_dialect dialect;
    bl_layout layout;
    size_t width;    /* fields that a row may fill */
    size_t needed;   /* fields up to the last that has a role */
    uint64_t header; /* a hash of its text, to know it when it comes again */
} bl_delimited;

/* A format whose files have no header: the one that they would have, and what their cells hold. */
typedef struct {
    const char *headings; /* with spaces between */
    const char *shape;    /* a letter a column: count, number, hex (x), op or text */
    bool open_ended;      /* further columns may follow */
    bl_time_unit_number unit;
} bl_fixed_table;

/* Whether most of the sample's rows have the table's shape, under its own header or none. */
bool bl_fixed_table_fits(const bl_fixed_table *table, bl_slice sample);

/* These take a bl_delimited as their state. `table` is NULL where the input describes itself. */
BL_MUST_CHECK bl_status bl_delimited_begin(bl_reading *reading, const bl_fixed_table *table,
                                           bl_error *error);
BL_MUST_CHECK bl_status bl_delimited_read(void *state, bl_slice *text, bl_batch *batch,
                                          bl_error *error);
size_t bl_delimited_cut(const void *state, bl_slice lines);

/* The members that the descriptors of all such formats share. */
#define BL_DELIMITED_MEMBERS                                                                       \
    .state_size = sizeof(bl_delimited), .has_columns = true, .cut = bl_delimited_cut

#endif
