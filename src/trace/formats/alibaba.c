/* Alibaba's block traces of 2020. Times are microseconds since 1970; the rest is in bytes. */
#include "trace/formats/delimited.h"

static const bl_fixed_table table = {
    .headings = "device_id opcode offset length timestamp",
    .shape = "coccc",
    .unit = BL_UNIT_US,
};

static bool recognise(bl_slice sample)
{
    return bl_fixed_table_fits(&table, sample);
}

static bl_status begin(bl_reading *reading, bl_error *error)
{
    return bl_delimited_begin(reading, &table, error);
}

const bl_format bl_alibaba_format = {
    .name = "alibaba",
    .summary = "Alibaba block traces",
    .recognise = recognise,
    .begin = begin,
    .read_record = bl_delimited_read,
    BL_DELIMITED_MEMBERS,
};
