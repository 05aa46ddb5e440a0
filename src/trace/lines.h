/*
 * An input as blocks of whole lines. UTF-16, UTF-32 and a named encoding are converted to UTF-8,
 * every line ends in a line feed, and BL_SCAN_WIDTH readable bytes follow whatever is handed out.
 */
#ifndef BL_TRACE_LINES_H
#define BL_TRACE_LINES_H

#include <iconv.h>

#include "trace/input.h"
#include "trace/parse/buffer.h"

enum { BL_LINE_MAX = 16 << 20 };

typedef struct {
    bl_input *input;
    const char *encoding; /* NULL if nothing is converted; set before opening, or found then */
    bool tolerant;        /* a damaged stream ends the text early, without failing */

    bool converting;
    iconv_t converter;
    bl_buffer raw;
    bl_buffer pending;
    bool lone_returns; /* lines end in a carriage return alone */
    bool ended;
    bool unterminated; /* the last line had no end of its own */
    bool cut_short;    /* damage was tolerated */
} bl_lines;

/* With `input`, `encoding` and `tolerant` set and the rest zero. Release it even if this fails. */
BL_MUST_CHECK bl_status bl_lines_open(bl_lines *lines, bl_error *error);
void bl_lines_release(bl_lines *lines);

/* The lines that come next, enough to tell a format by. They are still to be taken, unless dropped.
 */
BL_MUST_CHECK bl_status bl_lines_sample(bl_lines *lines, bl_slice *sample, bl_error *error);
void bl_lines_drop(bl_lines *lines, size_t length);

/* The length of the whole records at the start of `lines`. */
typedef size_t bl_record_cutter(const void *state, bl_slice lines);

/* Replaces the contents of `block`, leaving it empty at the end. Without `cut`, records are lines.
 */
BL_MUST_CHECK bl_status bl_lines_take(bl_lines *lines, bl_record_cutter *cut, const void *state,
                                      bl_buffer *block, bl_error *error);

#endif
