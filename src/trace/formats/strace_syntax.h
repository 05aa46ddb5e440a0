/* Taking apart the lines that strace(1) writes, with any of -f, -t, -r, -T, -y, -Y, -n, -i and -x.
 */
#ifndef BL_TRACE_FORMATS_STRACE_SYNTAX_H
#define BL_TRACE_FORMATS_STRACE_SYNTAX_H

#include "trace/parse/buffer.h"

enum { BL_CALL_ARGUMENTS = 6 };

typedef struct {
    bl_slice process; /* its number; empty without -f */
    bl_slice time;    /* empty without -t or -r */
    bl_slice name;    /* of the system call; empty for a signal or an exit */
    bool resumed;
    bool exited;
    bl_slice rest; /* after the opening parenthesis, or after "resumed>" */
} bl_strace_line;

/* False for a line that strace did not write, such as the traced program's own output. */
bool bl_strace_line_parse(bl_slice text, bl_strace_line *line);

typedef struct {
    bl_slice arguments[BL_CALL_ARGUMENTS]; /* empty beyond the last */
    bl_slice result;
} bl_call;

/* Splits what follows the opening parenthesis. False if the result has not come yet. */
bool bl_call_parse(bl_slice text, bl_call *call);

/* The number in 3 or 3</etc/passwd>; -1 for anything else, such as AT_FDCWD. */
int64_t bl_argument_number(bl_slice argument);

/* What -y puts between angle brackets, still escaped. False if there are none. */
bool bl_argument_annotation(bl_slice argument, bl_slice *annotation);

/* What is between the quotes, still escaped. False for NULL or an address. */
bool bl_argument_string(bl_slice argument, bl_slice *string);

/* Adds the bytes that C's escapes stand for. */
BL_MUST_CHECK bl_status bl_strace_unescape(bl_slice text, bl_buffer *out, bl_error *error);

#endif
