/* Making a valid name of bytes that are not UTF-8. */
#ifndef BL_TRACE_PARSE_REPAIR_H
#define BL_TRACE_PARSE_REPAIR_H

#include "trace/parse/buffer.h"

/*
 * Adds `text` to `out`, with each stray byte read as Windows-1252, which takes in Latin-1. NUL and
 * the five bytes that it leaves undefined become \xNN, so different names stay different.
 */
BL_MUST_CHECK bl_status bl_repair_text(bl_slice text, bl_buffer *out, bl_error *error);

/* Writes a character as UTF-8 where there is room for four bytes, and returns its end. */
char *bl_put_character(char *at, uint32_t character);

#endif
