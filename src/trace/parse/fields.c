#include "trace/parse/fields.h"

#include "trace/parse/scan.h"

enum { LONGEST_QUOTED = 1 << 20 };

typedef enum { QUOTE_CLOSED, QUOTE_BROKEN, QUOTE_STILL_OPEN } quote_fate;

static bool is_padding(const bl_dialect *dialect, char byte)
{
    return bl_is_space(byte) &&
           (byte != dialect->separator || dialect->separator == BL_SEPARATOR_BLANKS);
}

static bool ends_field(const bl_dialect *dialect, char byte)
{
    return byte == dialect->separator || byte == '\n' ||
           (dialect->separator == BL_SEPARATOR_BLANKS && bl_is_space(byte));
}

static const char *skip_padding(const bl_dialect *dialect, const char *at)
{
    while (is_padding(dialect, *at)) {
        at++;
    }
    return at;
}

/* `text` starts at an opening quote. A closing one must be the last thing in its field. */
static quote_fate find_close(const bl_dialect *dialect, bl_slice text, const char **close)
{
    const bool beyond_limit = text.length > LONGEST_QUOTED;
    const char *end = text.text + (beyond_limit ? LONGEST_QUOTED : text.length);
    for (const char *at = text.text + 1; at < end; at += 2) {
        at = memchr(at, '"', (size_t)(end - at));
        if (at == NULL) {
            break;
        }
        if (at[1] != '"') {
            *close = at;
            return ends_field(dialect, at[1]) || ends_field(dialect, *skip_padding(dialect, at + 1))
                       ? QUOTE_CLOSED
                       : QUOTE_BROKEN;
        }
    }
    return beyond_limit ? QUOTE_BROKEN : QUOTE_STILL_OPEN;
}

static bl_status undouble_quotes(bl_slice *field, bl_arena *arena, bl_error *error)
{
    if (memchr(field->text, '"', field->length) == NULL) {
        return BL_OK;
    }
    char *copy = bl_arena_take(arena, field->length);
    if (copy == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    size_t length = 0;
    for (size_t at = 0; at < field->length; at += field->text[at] == '"' ? 2 : 1) {
        copy[length++] = field->text[at];
    }
    *field = (bl_slice){copy, length};
    return BL_OK;
}

/* Leaves `text` at what ends the field. */
static bl_status take_field(const bl_dialect *dialect, bl_slice *text, bl_arena *arena,
                            bl_slice *field, bl_error *error)
{
    const char *end = bl_slice_end(*text);
    const char *at = skip_padding(dialect, text->text);
    *text = bl_slice_between(at, end);
    if (*at != '"' || dialect->no_quotes) {
        while (!ends_field(dialect, *at)) {
            at++;
        }
        *field = bl_slice_trim(bl_slice_between(text->text, at));
        *text = bl_slice_between(skip_padding(dialect, at), end);
        return BL_OK;
    }
    const char *close = NULL;
    if (find_close(dialect, *text, &close) != QUOTE_CLOSED) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "the quote opened here never closes at the end of a field (the option "
                       "no_quotes reads quotes as text)");
    }
    *field = bl_slice_between(at + 1, close);
    *text = bl_slice_between(skip_padding(dialect, close + 1), end);
    return undouble_quotes(field, arena, error);
}

static bl_status take_any(const bl_dialect *dialect, bl_slice *text, bl_arena *arena,
                          bl_fields *fields, bl_error *error)
{
    for (fields->count = 0; fields->count < BL_FIELDS_MAX;) {
        BL_TRY(take_field(dialect, text, arena, &fields->at[fields->count++], error));
        if (text->text[0] == '\n') {
            return BL_OK;
        }
        bl_slice_take(text, dialect->separator != BL_SEPARATOR_BLANKS);
    }
    return BL_FAIL(error, BL_BAD_INPUT, "a row holds at most %d fields", BL_FIELDS_MAX);
}

/* The common case, a line without quotes: its fields end where the scan finds its marks. */
static bool take_plain(char separator, bl_slice *text, bl_fields *fields)
{
    const char *start = text->text;
    size_t count = 0;
    for (const char *run = start; count + BL_SCAN_WIDTH <= BL_FIELDS_MAX; run += BL_SCAN_WIDTH) {
        for (uint64_t marks = bl_scan(run, separator, '\n', '"'); marks != 0; marks &= marks - 1) {
            const char *mark = run + __builtin_ctzll(marks);
            if (*mark == '"') {
                return false;
            }
            fields->at[count++] = bl_slice_trim(bl_slice_between(start, mark));
            start = mark + 1;
            if (*mark == '\n') {
                fields->count = count;
                *text = bl_slice_between(start, bl_slice_end(*text));
                return true;
            }
        }
    }
    return false;
}

bl_status bl_fields_take(const bl_dialect *dialect, bl_slice *text, bl_arena *arena,
                         bl_fields *fields, bl_error *error)
{
    if (dialect->separator != BL_SEPARATOR_BLANKS && take_plain(dialect->separator, text, fields)) {
        return BL_OK;
    }
    const bl_status status = take_any(dialect, text, arena, fields, error);
    bl_slice_until(text, '\n');
    return status;
}

static bool opens_field(const bl_dialect *dialect, const char *start, const char *quote)
{
    while (quote > start && !ends_field(dialect, quote[-1]) && is_padding(dialect, quote[-1])) {
        quote--;
    }
    return quote == start || ends_field(dialect, quote[-1]);
}

/* Follows the quotes just as bl_fields_take will, so that both agree on where records end. */
size_t bl_fields_whole(const bl_dialect *dialect, bl_slice lines)
{
    const char *record = lines.text;
    for (bl_slice rest = lines; !dialect->no_quotes;) {
        const bl_slice before = bl_slice_take(&rest, bl_slice_find(rest, "\""));
        if (rest.length == 0) {
            break;
        }
        const size_t line_end = bl_slice_find_last(before, "\n");
        record = line_end < before.length ? before.text + line_end + 1 : record;
        const char *close = rest.text;
        const quote_fate fate = opens_field(dialect, lines.text, rest.text)
                                    ? find_close(dialect, rest, &close)
                                    : QUOTE_CLOSED;
        if (fate == QUOTE_STILL_OPEN) {
            return (size_t)(record - lines.text);
        }
        bl_slice_take(&rest, fate == QUOTE_CLOSED ? (size_t)(close + 1 - rest.text)
                                                  : bl_slice_find(rest, "\n"));
    }
    return lines.length;
}

const char *bl_dialect_name(const bl_dialect *dialect)
{
    switch (dialect->separator) {
    case ',':
        return "commas";
    case ';':
        return "semicolons";
    case '\t':
        return "tabs";
    case '|':
        return "bars";
    case BL_SEPARATOR_BLANKS:
        return "spaces";
    default:
        return "the separator given";
    }
}
