/* The interface between loading and the formats that it reads. Each format is one descriptor. */
#ifndef BL_TRACE_FORMATS_READER_H
#define BL_TRACE_FORMATS_READER_H

#include "trace/batch.h"
#include "trace/lines.h"
#include "trace/load.h"

/* One input being read. `begin` is given the first group of members, and may set the second. */
typedef struct {
    const bl_load_options *options;
    bl_slice name;   /* the input's own, without directories */
    bl_slice sample; /* its first lines, valid until `begin` returns */
    bl_input *input;
    void *state; /* zeroed, of the format's state_size */

    const char *format_name;
    size_t preamble; /* bytes of titles and headings, which hold no events */
    bool is_block_trace;
    bool ignores_case; /* of files' names */
    bool chose_rows;
    bl_omissions left_out;
    bl_error notes; /* what was assumed: phrases that each start with "; " or ", " */
} bl_reading;

/*
 * A reader adds an event's row to the batch, or leaves a record out with a reason, or fails it
 * with BL_BAD_INPUT, which the user may choose to skip. It has one of the three ways to read.
 */
struct bl_format {
    const char *name;
    const char *summary;
    size_t state_size;
    bool serial;      /* reading changes the state, so takes the records in order */
    bool has_columns; /* the options about columns and units apply */

    /* From the sample; for a format that pulls, from the input's first bytes. */
    bool (*recognise)(bl_slice sample);
    bl_status (*begin)(bl_reading *reading, bl_error *error); /* optional */
    void (*release)(void *state);                             /* optional */

    /* Is given each line that is not blank, trimmed. */
    bl_status (*read_line)(void *state, bl_slice line, bl_batch *batch, bl_error *error);

    /* Removes one record from the front of `text`, even if it fails. */
    bl_status (*read_record)(void *state, bl_slice *text, bl_batch *batch, bl_error *error);
    bl_record_cutter *cut;

    /* Reads one record of a binary input itself, or sets *ended. */
    bl_status (*pull)(void *state, bl_batch *batch, bool *ended, bl_error *error);

    /* Optional: after the last record, adds to the notes or refuses what was read. */
    bl_status (*end)(bl_reading *reading, bl_error *error);
};

/* In the order in which they are tried, ending in NULL. */
extern const bl_format *const bl_formats[];

/* The first that recognises the sample, among the binary formats or among those of text. */
const bl_format *bl_format_recognise(bl_slice sample, bool binary);

/* For `recognise`: whether any of the first lines passes a test. */
bool bl_sample_has(bl_slice sample, bool (*test)(bl_slice line));

/* For `begin`: the place from 1 of the option `rows` among `choices`, or 0 if it is not set. */
BL_MUST_CHECK bl_status bl_reading_choose_rows(bl_reading *reading, const char *choices,
                                               size_t *choice, bl_error *error);

/* Fails with BL_BAD_INPUT, quoting the line. */
BL_MUST_CHECK bl_status bl_fail_line(bl_slice line, const char *expected, bl_error *error);

extern const bl_format bl_alibaba_format;
extern const bl_format bl_blkparse_format;
extern const bl_format bl_clf_format;
extern const bl_format bl_csv_format;
extern const bl_format bl_disksim_format;
extern const bl_format bl_dxt_format;
extern const bl_format bl_fio_format;
extern const bl_format bl_jsonl_format;
extern const bl_format bl_msr_format;
extern const bl_format bl_pcap_format;
extern const bl_format bl_procmon_format;
extern const bl_format bl_spc_format;
extern const bl_format bl_strace_format;
extern const bl_format bl_times_format;
extern const bl_format bl_tsv_format;
extern const bl_format bl_xferlog_format;

#endif
