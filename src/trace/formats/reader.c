#include "trace/formats/reader.h"

enum { LINES_TRIED = 100 };

/* Those that announce themselves come first, and any delimited text last. */
const bl_format *const bl_formats[] = {
    &bl_pcap_format,
    &bl_fio_format,
    &bl_dxt_format,
    &bl_jsonl_format,
    &bl_procmon_format,
    &bl_strace_format,
    &bl_blkparse_format,
    &bl_clf_format,
    &bl_xferlog_format,
    &bl_msr_format,
    &bl_spc_format,
    &bl_alibaba_format,
    &bl_disksim_format,
    &bl_csv_format,
    &bl_tsv_format,
    &bl_times_format,
    NULL,
};

const bl_format *bl_format_recognise(bl_slice sample, bool binary)
{
    for (const bl_format *const *format = bl_formats; *format != NULL; format++) {
        if (((*format)->pull != NULL) == binary && (*format)->recognise != NULL &&
            (*format)->recognise(sample)) {
            return *format;
        }
    }
    return binary ? NULL : &bl_csv_format;
}

bool bl_sample_has(bl_slice sample, bool (*test)(bl_slice line))
{
    for (size_t tried = 0; tried < LINES_TRIED && sample.length > 0;) {
        const bl_slice line = bl_slice_line(&sample);
        if (test(line)) {
            return true;
        }
        tried += line.length > 0 && line.text[0] != '#';
    }
    return false;
}

bl_status bl_reading_choose_rows(bl_reading *reading, const char *choices, size_t *choice,
                                 bl_error *error)
{
    const char *rows = reading->options->rows;
    reading->chose_rows = true;
    *choice = rows != NULL ? bl_slice_among(bl_slice_of(rows), choices) : 0;
    if (rows != NULL && *choice == 0) {
        return BL_FAIL(error, BL_INVALID, "for %s, the option rows is one of: %s",
                       reading->format_name, choices);
    }
    return BL_OK;
}

bl_status bl_fail_line(bl_slice line, const char *expected, bl_error *error)
{
    return BL_FAIL(error, BL_BAD_INPUT, "'%.*s' is not %s", BL_SHOWN(line), expected);
}
