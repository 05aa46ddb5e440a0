#include "trace/trace.h"

#include <stdlib.h>

#include "trace/store.h"

void bl_trace_free(bl_trace *trace)
{
    if (trace == NULL) {
        return;
    }
    bl_vocabulary_release(&trace->vocabulary);
    free(trace->time);
    free(trace->file);
    free(trace->op);
    free(trace->size);
    free(trace->offset);
    free(trace->site);
    free(trace->file_starts);
    free(trace->file_times);
    free(trace->file_rows);
    free(trace);
}

const bl_vocabulary *bl_trace_vocabulary(const bl_trace *trace)
{
    return &trace->vocabulary;
}

bl_events bl_trace_events(const bl_trace *trace)
{
    return (bl_events){trace->count, trace->time,   trace->file, trace->op,
                       trace->size,  trace->offset, trace->site};
}

bl_event bl_trace_event(const bl_trace *trace, size_t row)
{
    return (bl_event){
        .time = trace->time[row],
        .size = trace->size != NULL ? trace->size[row] : BL_NO_BYTES,
        .offset = trace->offset != NULL ? trace->offset[row] : BL_NO_BYTES,
        .file = trace->file[row],
        .site = trace->site != NULL ? trace->site[row] : BL_NO_SITE,
        .op = trace->op != NULL ? trace->op[row] : (uint8_t)BL_OP_OTHER,
    };
}

bl_time bl_trace_window(const bl_trace *trace)
{
    return trace->window;
}

bl_time bl_trace_origin(const bl_trace *trace)
{
    return trace->origin;
}

uint32_t bl_trace_file_count(const bl_trace *trace)
{
    return bl_names_count(trace->vocabulary.files);
}

bl_file bl_trace_file(const bl_trace *trace, uint32_t number)
{
    const size_t start = trace->file_starts[number];
    return (bl_file){
        .name = bl_names_text(trace->vocabulary.files, number),
        .count = trace->file_starts[number + 1] - start,
        .times = trace->file_times + start,
        .rows = trace->file_rows + start,
        .window = trace->window,
    };
}
