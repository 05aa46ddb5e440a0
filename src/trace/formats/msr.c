/*
 * The MSR Cambridge block traces (Narayanan, Donnelly and Rowstron, 2008). Times are Windows
 * filetimes, and offsets and sizes are bytes.
 */
#include "trace/formats/delimited.h"

static const bl_fixed_table table = {
    .headings = "Timestamp Hostname DiskNumber Type Offset Size ResponseTime",
    .shape = "ctcoccc",
    .unit = BL_UNIT_FILETIME,
};

static bool recognise(bl_slice sample)
{
    return bl_fixed_table_fits(&table, sample);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    return bl_delimited_begin(reading, &table, error);
}

const bl_format bl_msr_format = {
    .name = "msr",
    .summary = "MSR Cambridge block traces",
    .recognise = recognise,
    .begin = begin,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};
