/* Users' text: decoding it, showing it harmlessly, and guessing what a mistyped word meant. */
#ifndef BL_BASE_TEXT_H
#define BL_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The bytes that the first UTF-8 character takes, or 0 if they are no valid character. */
size_t bl_text_decode(const char *text, size_t length, uint32_t *character);

/* Valid UTF-8 without NUL, as every name in a trace must be. */
bool bl_text_is_valid(const char *text, size_t length);

/* One character as a terminal may be given it: itself, or an escape such as \n, \x1b, \u202e. */
typedef struct {
    char shown[12];
    uint8_t consumed; /* bytes of the input, at least 1 */
    uint8_t width;    /* terminal columns of `shown` */
} bl_glyph;

/* `length` is at least 1. With `ascii`, every other character is escaped too. */
bl_glyph bl_text_glyph(const char *text, size_t length, bool ascii);

/* Offer it every candidate; `best` is then the closest one, or NULL if none is close. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} bl_suggestion;

void bl_suggestion_offer(bl_suggestion *suggestion, const char *candidate);

#endif
