#include "trace/parse/buffer.h"

#include <stdlib.h>

#include "base/memory.h"

bl_status bl_buffer_reserve(bl_buffer *buffer, size_t more, bl_error *error)
{
    char *bytes = bl_reserve(buffer->bytes, &buffer->capacity, buffer->length + more, 1);
    if (bytes == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    buffer->bytes = bytes;
    return BL_OK;
}

bl_status bl_buffer_add(bl_buffer *buffer, bl_slice text, bl_error *error)
{
    BL_TRY(bl_buffer_reserve(buffer, text.length, error));
    memcpy(buffer->bytes + buffer->length, text.text, text.length);
    buffer->length += text.length;
    return BL_OK;
}

bl_status bl_buffer_add_count(bl_buffer *buffer, uint64_t count, bl_error *error)
{
    BL_TRY(bl_buffer_reserve(buffer, BL_DIGITS_MAX, error));
    buffer->length = (size_t)(bl_put_count(buffer->bytes + buffer->length, count) - buffer->bytes);
    return BL_OK;
}

void bl_buffer_drop(bl_buffer *buffer, size_t count)
{
    if (count > 0) {
        buffer->length -= count;
        memmove(buffer->bytes, buffer->bytes + count, buffer->length);
    }
}

void bl_buffer_release(bl_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (bl_buffer){0};
}
