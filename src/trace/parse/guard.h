/*
 * A spreadsheet runs a cell that starts with =, +, - or @ as a formula, unless an apostrophe comes
 * first. Saving adds one to such a name and loading takes it off. So that this loses nothing, a
 * name that only looks guarded gets one too, as does a blank one, which would read as missing.
 */
#ifndef BL_TRACE_PARSE_GUARD_H
#define BL_TRACE_PARSE_GUARD_H

#include "trace/parse/slice.h"

static inline bool bl_guard_is_needed(bl_slice name)
{
    for (size_t at = 0; at < name.length; at++) {
        const char byte = name.text[at];
        if (byte != '\'' && byte != '\n' && !bl_is_space(byte)) {
            return byte == '=' || byte == '+' || byte == '-' || byte == '@';
        }
    }
    return true;
}

static inline bl_slice bl_guard_remove(bl_slice cell)
{
    if (bl_slice_at(cell, 0) == '\'' && bl_guard_is_needed(cell)) {
        bl_slice_take(&cell, 1);
    }
    return cell;
}

#endif
