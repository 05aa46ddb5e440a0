/* Which column of a table holds what, and reading a row's cells accordingly. */
#ifndef BL_TRACE_FORMATS_LAYOUT_H
#define BL_TRACE_FORMATS_LAYOUT_H

#include "trace/formats/grid.h"
#include "trace/formats/reader.h"

#define BL_NO_COLUMN SIZE_MAX

enum { BL_SECTOR = 512 };

typedef struct {
    size_t columns[BL_ROLES]; /* from 0, or BL_NO_COLUMN */
    bl_clock clock;
    int64_t size_unit;
    int64_t offset_unit;
    bl_slice only_file;  /* the name where no column gives one */
    bool is_block_trace; /* so every row needs an offset */
    bool site_owns_device;
    bool ops_are_flags; /* hexadecimal, with the lowest bit set for a read */
    bool guarded;       /* names may carry the apostrophe of parse/guard.h */
} bl_layout;

/* Gives each role its column: by the options, then by the headings, then by the cells (roles.c). */
BL_MUST_CHECK bl_status bl_roles_assign(size_t columns[BL_ROLES], const bl_grid *grid,
                                        const bl_load_options *options, bl_error *error);

/* Works out the layout and notes it. `usual_unit` is the format's own, or NULL. */
BL_MUST_CHECK bl_status bl_layout_guess(bl_layout *layout, const bl_grid *grid,
                                        const bl_time_unit *usual_unit, bl_reading *reading,
                                        bl_error *error);

/* Adds the row's event to the batch. */
BL_MUST_CHECK bl_status bl_layout_read(const bl_layout *layout, const bl_grid_row *cells,
                                       bl_batch *batch, bl_error *error);

/* Whether a cell says that there is no value: it is empty, or -, NA, null and the like. */
bool bl_cell_is_missing(bl_slice cell);

#endif
