#include "trace/parse/slice.h"

bool bl_slice_chop(bl_slice *slice, const char *suffix)
{
    const size_t length = strlen(suffix);
    if (slice->length < length || memcmp(bl_slice_end(*slice) - length, suffix, length) != 0) {
        return false;
    }
    slice->length -= length;
    return true;
}

size_t bl_slice_find(bl_slice slice, const char *part)
{
    const char *end = bl_slice_end(slice);
    for (const char *at = slice.text; (at = memchr(at, part[0], (size_t)(end - at))) != NULL;
         at++) {
        if (bl_slice_starts(bl_slice_between(at, end), part)) {
            return (size_t)(at - slice.text);
        }
    }
    return slice.length;
}

size_t bl_slice_find_last(bl_slice slice, const char *part)
{
    for (size_t place = slice.length; place-- > 0;) {
        if (slice.text[place] == part[0] &&
            bl_slice_starts((bl_slice){slice.text + place, slice.length - place}, part)) {
            return place;
        }
    }
    return slice.length;
}

bl_slice bl_slice_until(bl_slice *slice, char stop)
{
    const char *found = memchr(slice->text, stop, slice->length);
    const bl_slice head =
        bl_slice_take(slice, found != NULL ? (size_t)(found - slice->text) : slice->length);
    bl_slice_take(slice, 1);
    return head;
}

bl_slice bl_slice_word(bl_slice *slice)
{
    while (bl_is_space(bl_slice_at(*slice, 0))) {
        bl_slice_take(slice, 1);
    }
    size_t length = 0;
    while (length < slice->length && !bl_is_space(slice->text[length])) {
        length++;
    }
    return bl_slice_take(slice, length);
}

bl_slice bl_slice_line(bl_slice *slice)
{
    return bl_slice_trim(bl_slice_until(slice, '\n'));
}

bool bl_slice_pass(bl_slice *slice, const char *part)
{
    const size_t place = bl_slice_find(*slice, part);
    if (place == slice->length) {
        return false;
    }
    bl_slice_take(slice, place + strlen(part));
    return true;
}

size_t bl_slice_among(bl_slice slice, const char *words)
{
    for (size_t place = 1; *words != '\0'; place++) {
        size_t length = 0;
        bool same = true;
        for (; words[length] != ' ' && words[length] != '\0'; length++) {
            same = same && bl_lower(bl_slice_at(slice, length)) == words[length];
        }
        if (same && length == slice.length) {
            return place;
        }
        words += length + (words[length] == ' ');
    }
    return 0;
}
