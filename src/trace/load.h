/* Reading traces as people have them. The format is recognised by content; options overrule it. */
#ifndef BL_TRACE_LOAD_H
#define BL_TRACE_LOAD_H

#include "base/task.h"
#include "trace/parse/clock.h"
#include "trace/trace.h"

typedef struct bl_format bl_format;

/* What a column of a table can hold. */
typedef enum {
    BL_ROLE_TIME,
    BL_ROLE_DATE,
    BL_ROLE_FILE,
    BL_ROLE_OP,
    BL_ROLE_SIZE,
    BL_ROLE_OFFSET,
    BL_ROLE_SITE,
    BL_ROLE_DEVICE,
    BL_ROLES
} bl_role;

/* "time", "date" and so on: the names of the options that choose those columns. */
extern const char *const bl_role_names[BL_ROLES];

typedef enum { BL_HEADER_GUESS, BL_HEADER_PRESENT, BL_HEADER_ABSENT } bl_header_option;

/* Zero always means "work it out". */
typedef struct {
    const bl_format *format;
    void *format_context; /* for a format that the caller defines */
    const char *encoding; /* as iconv names it */
    uint64_t skip_lines;
    bool skip_bad;

    const char *columns[BL_ROLES]; /* a heading, a number from 1, or "none" */
    bl_header_option header;
    char separator;
    bool no_quotes;

    const bl_time_unit *time_unit;
    bl_mark decimal;
    bl_calendar calendar;
    bool same_day; /* times of day never pass midnight */

    int64_t extent;     /* bytes of a device that make one file */
    int64_t block_size; /* bytes in the unit of an offset */
    const char *rows;   /* which of a format's repeated accounts of an event to read */
} bl_load_options;

typedef struct {
    const char *format; /* a static name; "mixed" where inputs differ */
    uint64_t skipped;   /* bad rows passed over */
    bl_error assumed;   /* one line for the user: what was guessed, and what was left out */
} bl_load_report;

/* Merges the inputs by time. A path may be "-", a pipe, compressed, or a tar or zip archive. */
BL_MUST_CHECK bl_status bl_trace_load(const char *const *paths, size_t count,
                                      const bl_load_options *options, const bl_task *task,
                                      bl_trace **result, bl_load_report *report, bl_error *error);

#endif
