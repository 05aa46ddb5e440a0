/* Any delimited text. It is what remains when no other format recognises an input. */
#include "trace/formats/delimited.h"

static bl_status begin_split_at(char separator, bl_reading *reading, bl_error *error)
{
    const bl_load_options *given = reading->options;
    bl_load_options options = *given;
    options.separator = (char)(given->separator != '\0' ? given->separator : separator);
    reading->options = &options;
    const bl_status status = bl_delimited_begin(reading, NULL, error);
    reading->options = given;
    return status;
}

static bl_status begin_csv(bl_reading *reading, bl_error *error)
{
    return bl_delimited_begin(reading, NULL, error);
}

static bl_status begin_tsv(bl_reading *reading, bl_error *error)
{
    return begin_split_at('\t', reading, error);
}

static bl_status begin_times(bl_reading *reading, bl_error *error)
{
    return begin_split_at(BL_SEPARATOR_NONE, reading, error);
}

const bl_format bl_csv_format = {
    .name = "csv",
    .summary = "a table split at commas, semicolons, tabs, bars or spaces",
    .begin = begin_csv,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};

const bl_format bl_tsv_format = {
    .name = "tsv",
    .summary = "a table split at tabs",
    .begin = begin_tsv,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};

const bl_format bl_times_format = {
    .name = "times",
    .summary = "a bare column of times, all of one file",
    .begin = begin_times,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};
