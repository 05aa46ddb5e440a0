/* One access to one file, and the names that its numbers stand for. */
#ifndef BL_TRACE_EVENT_H
#define BL_TRACE_EVENT_H

#include "base/names.h"
#include "base/time.h"

/* Every vocabulary starts with these three; further operations keep their own names. */
enum { BL_OP_READ, BL_OP_WRITE, BL_OP_OTHER, BL_OPS_MAX = 256 };

/* The optional columns, as bits. */
typedef enum {
    BL_COLUMN_OP = 1,
    BL_COLUMN_SIZE = 2,
    BL_COLUMN_OFFSET = 4,
    BL_COLUMN_SITE = 8
} bl_column;

#define BL_NO_BYTES INT64_C(-1)
#define BL_NO_SITE UINT32_MAX

typedef struct {
    bl_time time;
    int64_t size;   /* or BL_NO_BYTES */
    int64_t offset; /* or BL_NO_BYTES */
    uint32_t file;
    uint32_t site; /* or BL_NO_SITE */
    uint8_t op;
} bl_event;

/* An event with nothing known but its time and file. */
static inline bl_event bl_event_at(bl_time time, uint32_t file)
{
    return (bl_event){time, BL_NO_BYTES, BL_NO_BYTES, file, BL_NO_SITE, BL_OP_OTHER};
}

typedef struct {
    bl_names *files;
    bl_names *ops;
    bl_names *sites;
    unsigned columns; /* the bl_column bits that events carry */
} bl_vocabulary;

/* Release the vocabulary even if this fails. */
BL_MUST_CHECK bl_status bl_vocabulary_init(bl_vocabulary *vocabulary, bl_error *error);
void bl_vocabulary_release(bl_vocabulary *vocabulary);

/* The number of an operation's name. Past BL_OPS_MAX different ones it is BL_TOO_LARGE. */
BL_MUST_CHECK bl_status bl_vocabulary_op(bl_vocabulary *vocabulary, const char *text, size_t length,
                                         uint8_t *op, bl_error *error);

#endif
