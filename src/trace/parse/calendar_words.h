/* The words that appear in dates, in any letter case. */
#ifndef BL_TRACE_PARSE_CALENDAR_WORDS_H
#define BL_TRACE_PARSE_CALENDAR_WORDS_H

#include "trace/parse/slice.h"

typedef enum {
    BL_WORD_UNKNOWN,
    BL_WORD_FILLER,   /* a weekday, "at", the T of ISO 8601 */
    BL_WORD_MONTH,    /* the value is from 1 to 12 */
    BL_WORD_HALF_DAY, /* the value is the hour at which it starts */
    BL_WORD_ZONE      /* the value is in minutes east of UTC */
} bl_word_kind;

typedef struct {
    bl_word_kind kind;
    int value;
} bl_calendar_word;

/* Before a clock's digits no word is a zone. */
bl_calendar_word bl_calendar_word_find(bl_slice word, bool after_clock);

#endif
