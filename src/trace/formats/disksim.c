/*
 * DiskSim's ASCII traces: milliseconds, device, block, size in blocks, and hexadecimal flags whose
 * lowest bit marks a read. MQSim writes the same with nanoseconds.
 */
#include "trace/formats/delimited.h"

static const bl_fixed_table table = {
    .headings = "time device block blocks type",
    .shape = "ncccx",
    .unit = BL_UNIT_MS,
};

/* Five numbers between commas could be anything. */
static bool recognise(bl_slice sample)
{
    bl_slice rest = sample;
    bl_slice line = bl_slice_line(&rest);
    while (rest.length > 0 && (line.length == 0 || line.text[0] == '#')) {
        line = bl_slice_line(&rest);
    }
    return !bl_slice_has(line, ",") && !bl_slice_has(line, ";") &&
           bl_fixed_table_fits(&table, sample);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    BL_TRY(bl_delimited_begin(reading, &table, error));
    ((bl_delimited *)reading->state)->layout.ops_are_flags = true;
    return BL_OK;
}

const bl_format bl_disksim_format = {
    .name = "disksim",
    .summary = "DiskSim's ASCII block traces",
    .recognise = recognise,
    .begin = begin,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};
