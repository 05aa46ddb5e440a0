#include "trace/parse/repair.h"

#include <stdio.h>

#include "base/text.h"

char *bl_put_character(char *at, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
    const unsigned followers =
        0U + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *at++ = (char)(leads[followers] | character >> 6 * followers);
    for (unsigned i = followers; i-- > 0;) {
        *at++ = (char)(0x80 | (character >> 6 * i & 0x3f));
    }
    return at;
}

/* iconv converts a whole stream or stops, and here the strays lie among valid UTF-8. */
static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t beyond_latin_1[] = {
        0x20ac, 0,      0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0,      0x017d, 0,      0,      0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0,      0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? beyond_latin_1[byte - 0x80] : byte;
}

static bl_status add_stray(unsigned char byte, bl_buffer *out, bl_error *error)
{
    char text[sizeof "\\xNN"] = "";
    if (from_windows_1252(byte) != 0) {
        bl_put_character(text, from_windows_1252(byte));
    } else {
        snprintf(text, sizeof text, "\\x%02x", byte);
    }
    return bl_buffer_add(out, bl_slice_of(text), error);
}

bl_status bl_repair_text(bl_slice text, bl_buffer *out, bl_error *error)
{
    while (text.length > 0) {
        uint32_t character = 0;
        const size_t size = bl_text_decode(text.text, text.length, &character);
        if (size > 0 && character != 0) {
            BL_TRY(bl_buffer_add(out, bl_slice_take(&text, size), error));
        } else {
            BL_TRY(add_stray((unsigned char)bl_slice_take(&text, 1).text[0], out, error));
        }
    }
    return BL_OK;
}
