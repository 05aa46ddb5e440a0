/* Stretches of borrowed text, and taking them apart from the front. Nothing here ends in NUL. */
#ifndef BL_TRACE_PARSE_SLICE_H
#define BL_TRACE_PARSE_SLICE_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

/* `text` is never NULL, so that it can be given to memchr and its kin. */
typedef struct {
    const char *text;
    size_t length;
} bl_slice;

#define BL_EMPTY ((bl_slice){"", 0})

/* The arguments for "%.*s", cut to a length that suits a message. */
#define BL_SHOWN(slice) (int)((slice).length < 60 ? (slice).length : 60), (slice).text

static inline bool bl_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool bl_is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

static inline bool bl_is_space(char byte)
{
    return (unsigned char)byte <= ' ' && (byte == ' ' || byte == '\t' || byte == '\r');
}

static inline char bl_lower(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

static inline bl_slice bl_slice_of(const char *text)
{
    return (bl_slice){text, strlen(text)};
}

static inline bl_slice bl_slice_between(const char *start, const char *end)
{
    return (bl_slice){start, (size_t)(end - start)};
}

static inline const char *bl_slice_end(bl_slice slice)
{
    return slice.text + slice.length;
}

/* The byte at `place`, or NUL beyond the end. */
static inline char bl_slice_at(bl_slice slice, size_t place)
{
    return (char)(place < slice.length ? slice.text[place] : '\0');
}

static inline bool bl_slice_same(bl_slice a, bl_slice b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static inline bool bl_slice_is(bl_slice slice, const char *text)
{
    return bl_slice_same(slice, bl_slice_of(text));
}

static inline bool bl_slice_starts(bl_slice slice, const char *prefix)
{
    return slice.length >= strlen(prefix) && memcmp(slice.text, prefix, strlen(prefix)) == 0;
}

/* Removes the first `count` bytes, or all there are, and returns them. */
static inline bl_slice bl_slice_take(bl_slice *slice, size_t count)
{
    const bl_slice head = {slice->text, count < slice->length ? count : slice->length};
    *slice = (bl_slice){slice->text + head.length, slice->length - head.length};
    return head;
}

/* Removes `prefix` if it is there. */
static inline bool bl_slice_skip(bl_slice *slice, const char *prefix)
{
    const bool found = bl_slice_starts(*slice, prefix);
    bl_slice_take(slice, found ? strlen(prefix) : 0);
    return found;
}

static inline bl_slice bl_slice_trim(bl_slice slice)
{
    while (slice.length > 0 && bl_is_space(slice.text[0])) {
        bl_slice_take(&slice, 1);
    }
    while (slice.length > 0 && bl_is_space(slice.text[slice.length - 1])) {
        slice.length--;
    }
    return slice;
}

/* Removes `suffix` if it is there. */
bool bl_slice_chop(bl_slice *slice, const char *suffix);

/* Where `part` first or last starts; the slice's length if nowhere. */
size_t bl_slice_find(bl_slice slice, const char *part);
size_t bl_slice_find_last(bl_slice slice, const char *part);

static inline bool bl_slice_has(bl_slice slice, const char *part)
{
    return bl_slice_find(slice, part) < slice.length;
}

/* These remove and return the text before `stop`, the next word, or the next line, trimmed. */
bl_slice bl_slice_until(bl_slice *slice, char stop);
bl_slice bl_slice_word(bl_slice *slice);
bl_slice bl_slice_line(bl_slice *slice);

/* Removes everything up to the end of `part`, or nothing if it is not there. */
bool bl_slice_pass(bl_slice *slice, const char *part);

/* The place, from 1, among lower-case `words` with spaces between, in any case; otherwise 0. */
size_t bl_slice_among(bl_slice slice, const char *words);

#endif
