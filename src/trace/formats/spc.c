/*
 * The Storage Performance Council's trace format, as in the UMass traces. Times are seconds and
 * sizes bytes. The format leaves the size of a block to each trace; 512 bytes is usual.
 */
#include "trace/formats/delimited.h"

static const bl_fixed_table table = {
    .headings = "ASU LBA Size Opcode Timestamp",
    .shape = "cccon",
    .open_ended = true,
    .unit = BL_UNIT_S,
};

static bool recognise(bl_slice sample)
{
    return bl_fixed_table_fits(&table, sample);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    return bl_delimited_begin(reading, &table, error);
}

const bl_format bl_spc_format = {
    .name = "spc",
    .summary = "Storage Performance Council block traces",
    .recognise = recognise,
    .begin = begin,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};
