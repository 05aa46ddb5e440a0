/* What readers make of a block of input: rows whose names are still text, and what they left out.
 */
#ifndef BL_TRACE_BATCH_H
#define BL_TRACE_BATCH_H

#include "trace/event.h"
#include "trace/parse/arena.h"
#include "trace/parse/calendar.h"

enum { BL_ROWS_PER_RECORD = 2, BL_REASONS_MAX = 12 };

/* Its slices point into the block, the batch's arena, or memory that outlives the batch. */
typedef struct {
    bl_stamp stamp;
    int64_t size;     /* or BL_NO_BYTES */
    int64_t offset;   /* or BL_NO_BYTES */
    bl_slice file;    /* in a block trace, the device */
    bl_slice site;    /* no site if its text is NULL */
    bl_slice op_name; /* of an operation that is neither a read nor a write, or empty */
    uint32_t place;   /* where its record starts in the block */
    uint16_t twin;    /* how many rows back one with the same file is, or 0 */
    uint8_t op;
} bl_row;

/* Sound records that are no events, counted by a static reason such as "failed calls". */
typedef struct {
    const char *reasons[BL_REASONS_MAX];
    uint64_t counts[BL_REASONS_MAX];
} bl_omissions;

void bl_omissions_add(bl_omissions *omissions, const char *reason, uint64_t count);

/* A zeroed batch is empty. */
typedef struct {
    bl_row *rows;
    size_t count;
    size_t capacity;
    bl_arena arena;
    bl_omissions left_out;
    uint32_t place;    /* of the record being read */
    bool unterminated; /* its last record ended with the input, perhaps too soon */
} bl_batch;

/* Makes room for the rows of one more record. */
BL_MUST_CHECK bl_status bl_batch_reserve(bl_batch *batch, bl_error *error);
void bl_batch_clear(bl_batch *batch);
void bl_batch_release(bl_batch *batch);

/* A new row with nothing known. If the reader then fails, its record's rows are taken back. */
static inline bl_row *bl_batch_add(bl_batch *batch)
{
    bl_row *row = &batch->rows[batch->count++];
    row->size = BL_NO_BYTES;
    row->offset = BL_NO_BYTES;
    row->file = BL_EMPTY;
    row->site = (bl_slice){NULL, 0};
    row->op_name = BL_EMPTY;
    row->place = batch->place;
    row->twin = 0;
    row->op = BL_OP_OTHER;
    return row;
}

/* Sets the twins that are cheap to find, so that the serial work of numbering names can skip them.
 */
void bl_batch_find_twins(bl_batch *batch);

/* Always succeeds, so that a reader can return it. */
bl_status bl_batch_leave_out(bl_batch *batch, const char *reason);

/* Sets the operation from a word such as R, Write, GET or the SCSI code 2a. */
void bl_row_set_op(bl_row *row, bl_slice word);

#endif
