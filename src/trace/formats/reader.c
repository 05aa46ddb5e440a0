#include "trace/formats/reader.h"

enum { LINES_TRIED = 100 };

/* Those that announce themselves come first, and any delimited text last. */
const bl_format *const bl_formats[] = {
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
