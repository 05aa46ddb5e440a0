#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

enum { LONGEST_COMPARED = 255 };

size_t bl_text_decode(const char *text, size_t length, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = length > 0 ? (unsigned char)text[0] : 0xff;
    if (lead < 0x80) {
        *character = lead;
        return 1;
    }
    const size_t size = 2U + (lead >= 0xe0) + (lead >= 0xf0);
    if (lead < 0xc2 || lead > 0xf4 || size > length) {
        return 0;
    }
    uint32_t code = lead & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        const unsigned char next = (unsigned char)text[i];
        if ((next & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (next & 0x3fU);
    }
    *character = code;
    return code < least[size] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : size;
}

bool bl_text_is_valid(const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        const size_t size = bl_text_decode(text + at, length - at, &character);
        if (size == 0 || character == 0) {
            return false;
        }
        at += size;
    }
    return true;
}

/* Controls move the cursor, and the direction marks reorder the text around them. */
static bool is_disruptive(uint32_t character)
{
    return character < 0x20 || (character >= 0x7f && character < 0xa0) || character == 0x200e ||
           character == 0x200f || (character >= 0x2028 && character <= 0x202e) ||
           (character >= 0x2066 && character <= 0x2069);
}

static int escape(char *shown, size_t capacity, uint32_t character)
{
    static const char controls[] = "\n\r\t";
    const char *named = character > 0 && character < 0x20 ? strchr(controls, (int)character) : NULL;
    if (named != NULL) {
        return snprintf(shown, capacity, "\\%c", "nrt"[named - controls]);
    }
    if (character < 0x80) {
        return snprintf(shown, capacity, "\\x%02x", (unsigned)character);
    }
    if (character <= 0xffff) {
        return snprintf(shown, capacity, "\\u%04x", (unsigned)character);
    }
    return snprintf(shown, capacity, "\\U%08x", (unsigned)character);
}

bl_glyph bl_text_glyph(const char *text, size_t length, bool ascii)
{
    uint32_t character = 0;
    const size_t size = bl_text_decode(text, length, &character);
    bl_glyph glyph = {.consumed = (uint8_t)(size > 0 ? size : 1)};
    if (size == 0) {
        glyph.width =
            (uint8_t)snprintf(glyph.shown, sizeof glyph.shown, "\\x%02x", (unsigned char)text[0]);
    } else if (is_disruptive(character) || (ascii && size > 1)) {
        glyph.width = (uint8_t)escape(glyph.shown, sizeof glyph.shown, character);
    } else {
        const int width = size > 1 ? wcwidth((wchar_t)character) : 1;
        memcpy(glyph.shown, text, size);
        glyph.width = (uint8_t)(width < 0 ? 1 : width);
    }
    return glyph;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_COMPARED + 1];
    for (size_t j = 0; j <= b_length; j++) {
        rows[0][j] = j;
    }
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i - 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = smaller(smaller(row[j - 1], above[j]) + 1,
                             above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                row[j] = smaller(row[j], rows[(i - 2) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

void bl_suggestion_offer(bl_suggestion *suggestion, const char *candidate)
{
    const size_t word_length = strlen(suggestion->word);
    const size_t length = strlen(candidate);
    const size_t allowed = smaller(1 + word_length / 5, 3);
    if (word_length > LONGEST_COMPARED || length > LONGEST_COMPARED ||
        length > word_length + allowed || word_length > length + allowed) {
        return;
    }
    const size_t distance = edit_distance(suggestion->word, word_length, candidate, length);
    if (distance <= allowed && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
