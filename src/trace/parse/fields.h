/*
 * Records of delimited text, quoted as in RFC 4180. The text given is whole lines, each ending in
 * a line feed, and is followed by BL_SCAN_WIDTH readable bytes.
 */
#ifndef BL_TRACE_PARSE_FIELDS_H
#define BL_TRACE_PARSE_FIELDS_H

#include "trace/parse/arena.h"

enum {
    BL_FIELDS_MAX = 1024,
    BL_SEPARATOR_BLANKS = ' ', /* any run of spaces and tabs */
    BL_SEPARATOR_NONE = '\n'   /* the line is one field */
};

typedef struct {
    char separator;
    bool no_quotes; /* a quotation mark is text like any other */
} bl_dialect;

/* Without their quotes, or the spaces around them. */
typedef struct {
    size_t count;
    bl_slice at[BL_FIELDS_MAX];
} bl_fields;

/* Removes one record. A malformed one is BL_BAD_INPUT, and ends with the line of its fault. */
BL_MUST_CHECK bl_status bl_fields_take(const bl_dialect *dialect, bl_slice *text, bl_arena *arena,
                                       bl_fields *fields, bl_error *error);

/* The length of the whole records at the start of `lines`: a quoted field may go on after them. */
size_t bl_fields_whole(const bl_dialect *dialect, bl_slice lines);

/* "commas", "tabs" and so on. */
const char *bl_dialect_name(const bl_dialect *dialect);

#endif
