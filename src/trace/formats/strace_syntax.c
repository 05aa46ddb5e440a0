#include "trace/formats/strace_syntax.h"

#include "trace/parse/number.h"

/* Ten digits with nothing after them are seconds since 1970. */
enum { LONGEST_PROCESS_NUMBER = 8 };

static bl_slice take_span(bl_slice *text, const char *marks)
{
    size_t length = 0;
    for (char byte; (byte = bl_slice_at(*text, length)) != '\0'; length++) {
        if (!bl_is_digit(byte) && strchr(marks, byte) == NULL) {
            break;
        }
    }
    return bl_slice_take(text, length);
}

static bl_slice take_name(bl_slice *text)
{
    size_t length = 0;
    for (char byte; (byte = bl_slice_at(*text, length)) != '\0'; length++) {
        if (!(byte >= 'a' && byte <= 'z') && byte != '_' && !(length > 0 && bl_is_digit(byte))) {
            break;
        }
    }
    return bl_slice_take(text, length);
}

/* "123 " in a file, or "[pid 123] " on a terminal; -Y adds the command, as in 123<make>. */
static bl_slice take_process(bl_slice *text)
{
    bl_slice rest = *text;
    const bool bracketed = bl_slice_skip(&rest, "[pid ");
    rest = bl_slice_trim(rest);
    const bl_slice number = take_span(&rest, "");
    if (bl_slice_starts(rest, "<")) {
        bl_slice_until(&rest, '>');
    }
    if (number.length == 0 || number.length > LONGEST_PROCESS_NUMBER ||
        !(bracketed ? bl_slice_skip(&rest, "]") : bl_is_space(bl_slice_at(rest, 0)))) {
        return BL_EMPTY;
    }
    *text = bl_slice_trim(rest);
    return number;
}

/* -r beside -t adds "(+ 0.000123)", -n the call's number and -i an address, both in brackets. */
static void skip_asides(bl_slice *text)
{
    for (*text = bl_slice_trim(*text);
         bl_slice_starts(*text, "(+") || bl_slice_starts(*text, "[");) {
        bl_slice_until(text, text->text[0] == '(' ? ')' : ']');
        *text = bl_slice_trim(*text);
    }
}

bool bl_strace_line_parse(bl_slice text, bl_strace_line *line)
{
    *line = (bl_strace_line){.name = BL_EMPTY};
    line->process = take_process(&text);
    line->time = take_span(&text, ".:");
    if (line->time.length > 0 && !bl_is_space(bl_slice_at(text, 0))) {
        return false;
    }
    skip_asides(&text);
    line->exited = bl_slice_starts(text, "+++ ");
    line->rest = text;
    if (line->exited || bl_slice_starts(text, "--- ")) {
        return bl_slice_chop(&text, " +++") || bl_slice_chop(&text, " ---");
    }
    line->resumed = bl_slice_skip(&text, "<... ");
    line->name = take_name(&text);
    const bool opened = bl_slice_skip(&text, line->resumed ? " resumed>" : "(");
    line->rest = text;
    return line->name.length > 0 && opened;
}

/* These two give the place of the last byte of what starts at `at`. */
static size_t end_of_string(bl_slice text, size_t at)
{
    for (at++; at < text.length && text.text[at] != '"'; at++) {
        at += text.text[at] == '\\';
    }
    return at;
}

/* A path has its own angle brackets escaped, but a socket's addresses have an arrow. */
static size_t end_of_annotation(bl_slice text, size_t at)
{
    const bool is_path = bl_slice_at(text, at + 1) == '/';
    for (at++;
         at < text.length && (text.text[at] != '>' || (!is_path && text.text[at - 1] == '-'));) {
        at++;
    }
    return at;
}

static bool opens_annotation(bl_slice text, size_t at)
{
    return text.text[at] == '<' && at > 0 && bl_slice_at(text, at + 1) != '<' &&
           (bl_is_digit(text.text[at - 1]) || text.text[at - 1] == 'D');
}

/* The place of the comma or parenthesis that ends the first argument; past the end if none. */
static size_t end_of_argument(bl_slice text)
{
    size_t depth = 0;
    size_t at = 0;
    for (; at < text.length; at++) {
        const char byte = text.text[at];
        if (byte == '"') {
            at = end_of_string(text, at);
        } else if (opens_annotation(text, at)) {
            at = end_of_annotation(text, at);
        } else if (depth == 0 && (byte == ',' || byte == ')')) {
            break;
        } else if (byte == '(' || byte == '[' || byte == '{') {
            depth++;
        } else if (depth > 0 && (byte == ')' || byte == ']' || byte == '}')) {
            depth--;
        }
    }
    return at;
}

bool bl_call_parse(bl_slice text, bl_call *call)
{
    bool closed = false;
    for (size_t count = 0; count < BL_CALL_ARGUMENTS || (!closed && text.length > 0); count++) {
        const bl_slice argument = closed ? BL_EMPTY : bl_slice_take(&text, end_of_argument(text));
        closed = closed || bl_slice_is(bl_slice_take(&text, 1), ")");
        if (count < BL_CALL_ARGUMENTS) {
            call->arguments[count] = bl_slice_trim(argument);
        }
    }
    text = bl_slice_trim(text);
    const bool returned = closed && bl_slice_skip(&text, "= ");
    call->result = text;
    return returned;
}

int64_t bl_argument_number(bl_slice argument)
{
    int64_t number = 0;
    return bl_count_parse(take_span(&argument, "xabcdef"), &number) ? number : -1;
}

bool bl_argument_annotation(bl_slice argument, bl_slice *annotation)
{
    if (!bl_slice_skip(&argument, "AT_FDCWD")) {
        take_span(&argument, "-");
    }
    if (!bl_slice_skip(&argument, "<")) {
        return false;
    }
    /* -yy nests a device's numbers, as in 3</dev/null<char 1:3>>. */
    bl_slice inside = bl_slice_until(&argument, '>');
    *annotation = bl_slice_until(&inside, '<');
    bl_slice_chop(annotation, " (deleted)");
    return true;
}

bool bl_argument_string(bl_slice argument, bl_slice *string)
{
    if (!bl_slice_starts(argument, "\"")) {
        return false;
    }
    *string = bl_slice_take(&argument, end_of_string(argument, 0));
    bl_slice_take(string, 1);
    return true;
}

/* After the backslash. */
static char take_escape(bl_slice *text)
{
    static const char letters[] = "tnvfr";
    const unsigned base = bl_slice_skip(text, "x") ? 16 : 8;
    unsigned value = 0;
    size_t digits = 0;
    for (; digits < (base == 16 ? 2 : 3) && (unsigned)bl_hex_digit(bl_slice_at(*text, 0)) < base;
         digits++) {
        value = value * base + (unsigned)bl_hex_digit(bl_slice_take(text, 1).text[0]);
    }
    if (digits > 0) {
        return (char)value;
    }
    const char letter = bl_slice_at(bl_slice_take(text, 1), 0);
    const char *named = memchr(letters, letter, sizeof letters - 1);
    return (char)(named != NULL ? '\t' + (named - letters) : letter);
}

bl_status bl_strace_unescape(bl_slice text, bl_buffer *out, bl_error *error)
{
    BL_TRY(bl_buffer_reserve(out, text.length, error));
    while (text.length > 0) {
        const char byte = bl_slice_take(&text, 1).text[0];
        out->bytes[out->length++] = (char)(byte == '\\' ? take_escape(&text) : byte);
    }
    return BL_OK;
}
