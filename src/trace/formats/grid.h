/* The first rows of a table, split into cells, from which its layout is worked out. */
#ifndef BL_TRACE_FORMATS_GRID_H
#define BL_TRACE_FORMATS_GRID_H

#include "trace/load.h"
#include "trace/parse/fields.h"

enum { BL_GRID_ROWS = 500 };

typedef struct {
    bl_slice text; /* with its line end */
    const bl_slice *cells;
    size_t count;
} bl_grid_row;

/* A zeroed grid is empty. It borrows from the text that it was made of. */
typedef struct {
    bl_grid_row headings; /* no cells if there is no header */
    bl_grid_row rows[BL_GRID_ROWS];
    size_t count;
    size_t width;
    bl_arena arena;

    /* Of delimited text: */
    bl_dialect dialect;
    size_t preamble; /* bytes before the first row */
    size_t titles;   /* lines among them that are neither blank nor the header */
    bool comma_is_likely;
} bl_grid;

/* Empty beyond the row's end. */
static inline bl_slice bl_grid_cell(const bl_grid_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : BL_EMPTY;
}

/* Points `row` at a copy of the fields. */
BL_MUST_CHECK bl_status bl_grid_keep(bl_grid *grid, const bl_fields *fields, bl_grid_row *row,
                                     bl_error *error);

/* Finds the separator, the titles and the header of delimited text. Release the grid anyway. */
BL_MUST_CHECK bl_status bl_grid_survey(bl_grid *grid, bl_slice sample,
                                       const bl_load_options *options, bl_error *error);
void bl_grid_release(bl_grid *grid);

/* Whether a line holds nothing but separators, or the dashes that rule off a header. */
bool bl_line_is_filler(bl_slice line);

/* Whether it starts with # or //, though not with a spreadsheet's error such as #DIV/0!. */
bool bl_line_is_comment(bl_slice line);

#endif
