#include "trace/lines.h"

#include <errno.h>

#include "trace/parse/scan.h"

enum { SAMPLE_SIZE = 2 * BL_BLOCK_SIZE, MOST_UTF8_PER_BYTE = 4 };

/* By a byte-order mark, or by where the zero bytes of two ASCII characters fall. */
static const char *wide_encoding(bl_slice head)
{
    static const struct {
        const char *name;
        const char *mark;
        size_t mark_length;
        unsigned zeros;
    } encodings[] = {
        {"UTF-32LE", "\xff\xfe\0\0", 4, 0xe},
        {"UTF-32BE", "\0\0\xfe\xff", 4, 0x7},
        {"UTF-16LE", "\xff\xfe", 2, 0xa},
        {"UTF-16BE", "\xfe\xff", 2, 0x5},
    };
    unsigned zeros = 0;
    for (unsigned i = 0; i < 4 && i < head.length; i++) {
        zeros |= (unsigned)(head.text[i] == '\0') << i;
    }
    for (size_t i = 0; i < BL_COUNT(encodings) && head.length >= 2; i++) {
        const bl_slice mark = {encodings[i].mark, encodings[i].mark_length};
        bl_slice rest = head;
        if (bl_slice_same(bl_slice_take(&rest, mark.length), mark) || zeros == encodings[i].zeros) {
            return encodings[i].name;
        }
    }
    return NULL;
}

static bl_status read_bytes(bl_lines *lines, bl_buffer *into, bl_error *error)
{
    BL_TRY(bl_buffer_reserve(into, BL_BLOCK_SIZE, error));
    size_t count = 0;
    const bl_status status =
        bl_input_read(lines->input, into->bytes + into->length, BL_BLOCK_SIZE, &count, error);
    into->length += count;
    lines->ended = count < BL_BLOCK_SIZE || status != BL_OK;
    lines->cut_short = status == BL_BAD_INPUT && lines->tolerant;
    return lines->cut_short ? BL_OK : status;
}

static bl_status convert(bl_lines *lines, bl_buffer *into, bl_error *error)
{
    BL_TRY(read_bytes(lines, &lines->raw, error));
    size_t room = MOST_UTF8_PER_BYTE * lines->raw.length;
    BL_TRY(bl_buffer_reserve(into, room, error));
    char *from = lines->raw.bytes;
    char *to = into->bytes + into->length;
    size_t left = lines->raw.length;
    const bool stopped = iconv(lines->converter, &from, &left, &to, &room) == (size_t)-1;
    /* EINVAL is a character that the next bytes will complete. */
    if (stopped && (errno != EINVAL || (lines->ended && !lines->cut_short))) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the text is not valid %s; the option encoding names another",
                       lines->encoding);
    }
    into->length = (size_t)(to - into->bytes);
    bl_buffer_drop(&lines->raw, lines->raw.length - left);
    return BL_OK;
}

static size_t whole_lines(bl_slice text)
{
    const size_t last = bl_slice_find_last(text, "\n");
    return last < text.length ? last + 1 : 0;
}

/* DOS marks the end with Ctrl-Z. A line that damage cut off cannot be trusted. */
static void end_last_line(bl_lines *lines, bl_buffer *text)
{
    bl_slice all = bl_buffer_text(text);
    bl_slice_chop(&all, "\x1a");
    text->length = lines->cut_short ? whole_lines(all) : all.length;
    if (text->length > whole_lines(all)) {
        text->bytes[text->length++] = '\n';
        lines->unterminated = true;
    }
}

static bl_status extend(bl_lines *lines, bl_buffer *text, bl_error *error)
{
    const size_t start = text->length;
    BL_TRY((lines->converting ? convert : read_bytes)(lines, text, error));
    BL_TRY(bl_buffer_reserve(text, 1 + BL_SCAN_WIDTH, error));
    memset(text->bytes + text->length, 0, 1 + BL_SCAN_WIDTH);
    for (size_t at = start; lines->lone_returns && at < text->length; at++) {
        text->bytes[at] = (char)(text->bytes[at] == '\r' ? '\n' : text->bytes[at]);
    }
    if (lines->ended) {
        end_last_line(lines, text);
    }
    return BL_OK;
}

/* Extends `text` to at least half a block that holds a whole record, and finds where those end. */
static bl_status gather(bl_lines *lines, bl_record_cutter *cut, const void *state, bl_buffer *text,
                        size_t *whole, bl_error *error)
{
    for (*whole = 0; !lines->ended;) {
        if (text->length >= BL_BLOCK_SIZE / 2) {
            const bl_slice front = {text->bytes, whole_lines(bl_buffer_text(text))};
            *whole = cut != NULL ? cut(state, front) : front.length;
        }
        if (*whole > 0) {
            return BL_OK;
        }
        if (text->length > BL_LINE_MAX) {
            return BL_FAIL(error, BL_TOO_LARGE, "a line holds at most %d MiB", BL_LINE_MAX >> 20);
        }
        BL_TRY(extend(lines, text, error));
    }
    *whole = text->length;
    return BL_OK;
}

/* Old Macintosh files, which Excel wrote until lately, have no line feed but perhaps the last. */
static void settle_line_ends(bl_lines *lines)
{
    bl_slice text = bl_buffer_text(&lines->pending);
    const bl_slice first_line = bl_slice_line(&text);
    lines->lone_returns =
        bl_slice_has(first_line, "\r") &&
        (text.length == 0 || bl_slice_find(first_line, "\r") < first_line.length / 8);
    for (size_t at = 0; lines->lone_returns && at < lines->pending.length; at++) {
        lines->pending.bytes[at] =
            (char)(lines->pending.bytes[at] == '\r' ? '\n' : lines->pending.bytes[at]);
    }
}

bl_status bl_lines_open(bl_lines *lines, bl_error *error)
{
    if (lines->encoding == NULL) {
        lines->encoding = wide_encoding(bl_input_head(lines->input));
    }
    if (lines->encoding != NULL) {
        lines->converter = iconv_open("UTF-8", lines->encoding);
        lines->converting = (intptr_t)lines->converter != -1;
        if (!lines->converting) {
            return BL_FAIL(error, BL_INVALID, "unknown encoding '%.60s'; iconv --list names them",
                           lines->encoding);
        }
    }
    BL_TRY(extend(lines, &lines->pending, error));
    bl_slice text = bl_buffer_text(&lines->pending);
    while (bl_slice_skip(&text, "\ufeff")) {
    }
    bl_lines_drop(lines, lines->pending.length - text.length);
    settle_line_ends(lines);
    return BL_OK;
}

void bl_lines_release(bl_lines *lines)
{
    if (lines->converting) {
        iconv_close(lines->converter);
    }
    bl_buffer_release(&lines->raw);
    bl_buffer_release(&lines->pending);
}

bl_status bl_lines_sample(bl_lines *lines, bl_slice *sample, bl_error *error)
{
    while (!lines->ended && lines->pending.length < SAMPLE_SIZE) {
        BL_TRY(extend(lines, &lines->pending, error));
    }
    size_t whole = 0;
    BL_TRY(gather(lines, NULL, NULL, &lines->pending, &whole, error));
    *sample = (bl_slice){lines->pending.bytes, whole};
    return BL_OK;
}

void bl_lines_drop(bl_lines *lines, size_t length)
{
    bl_buffer_drop(&lines->pending, length);
}

bl_status bl_lines_take(bl_lines *lines, bl_record_cutter *cut, const void *state, bl_buffer *block,
                        bl_error *error)
{
    block->length = 0;
    BL_TRY(bl_buffer_reserve(block, lines->pending.length + BL_SCAN_WIDTH, error));
    BL_TRY(bl_buffer_add(block, bl_buffer_text(&lines->pending), error));
    size_t whole = 0;
    BL_TRY(gather(lines, cut, state, block, &whole, error));
    const bl_slice rest = {block->bytes + whole, block->length - whole};
    block->length = whole;
    lines->pending.length = 0;
    return bl_buffer_add(&lines->pending, rest, error);
}
