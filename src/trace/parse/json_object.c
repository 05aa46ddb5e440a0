#include "trace/parse/json_object.h"

#include "trace/parse/number.h"
#include "trace/parse/repair.h"

enum { LONGEST_PATH = 256 };

typedef struct {
    bl_slice text;
    bl_arena *arena;
    bl_member_function *visit;
    void *context;
    unsigned depth;
    unsigned hidden; /* how many arrays and overlong keys enclose this place */
    size_t path_length;
    char path[LONGEST_PATH];
} walk;

static bl_status take_value(walk *self, bl_error *error);

static char peek(walk *self)
{
    while (bl_is_space(bl_slice_at(self->text, 0)) || bl_slice_at(self->text, 0) == '\n') {
        bl_slice_take(&self->text, 1);
    }
    return bl_slice_at(self->text, 0);
}

static bool accept(walk *self, char wanted)
{
    const bool found = peek(self) == wanted;
    bl_slice_take(&self->text, found);
    return found;
}

static bl_status fail(const walk *self, const char *wanted, bl_error *error)
{
    bl_slice rest = self->text;
    const bl_slice found = bl_slice_line(&rest);
    if (found.length == 0) {
        return BL_FAIL(error, BL_BAD_INPUT, "the JSON ends where it needs %s", wanted);
    }
    return BL_FAIL(error, BL_BAD_INPUT, "the JSON needs %s before '%.*s'", wanted, BL_SHOWN(found));
}

static bool take_code_unit(bl_slice *text, uint32_t *unit)
{
    if (!bl_slice_skip(text, "\\u")) {
        return false;
    }
    *unit = 0;
    for (size_t i = 0; i < 4; i++) {
        const int digit = bl_hex_digit(bl_slice_at(bl_slice_take(text, 1), 0));
        if (digit < 0) {
            return false;
        }
        *unit = *unit << 4 | (uint32_t)digit;
    }
    return true;
}

/* An escape that stands for no character, as half a surrogate pair does, is kept as it is written.
 */
static char *put_escaped(char *at, bl_slice *text)
{
    static const char letters[] = "\"\\/bfnrt";
    const char *named = memchr(letters, bl_slice_at(*text, 1), sizeof letters - 1);
    if (named != NULL) {
        bl_slice_take(text, 2);
        *at = "\"\\/\b\f\n\r\t"[named - letters];
        return at + 1;
    }
    bl_slice rest = *text;
    uint32_t unit = 0;
    uint32_t low = 0;
    bool valid = take_code_unit(&rest, &unit);
    if (valid && unit >= 0xd800 && unit < 0xe000) {
        valid = unit < 0xdc00 && take_code_unit(&rest, &low) && low >= 0xdc00 && low < 0xe000;
        unit = 0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (valid) {
        *text = rest;
        return bl_put_character(at, unit);
    }
    *at = bl_slice_take(text, 1).text[0];
    return at + 1;
}

static bl_status unescape(bl_arena *arena, bl_slice *string, bl_error *error)
{
    char *copy = bl_arena_take(arena, string->length);
    if (copy == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    char *at = copy;
    for (bl_slice rest = *string; rest.length > 0;) {
        if (rest.text[0] == '\\') {
            at = put_escaped(at, &rest);
        } else {
            *at++ = bl_slice_take(&rest, 1).text[0];
        }
    }
    *string = bl_slice_between(copy, at);
    return BL_OK;
}

static bl_status take_string(walk *self, bl_slice *string, bl_error *error)
{
    if (!accept(self, '"')) {
        return fail(self, "a key in double quotes", error);
    }
    bool escaped = false;
    size_t length = 0;
    for (; length < self->text.length && self->text.text[length] != '"' &&
           self->text.text[length] != '\n';
         length++) {
        if (self->text.text[length] == '\\' && bl_slice_at(self->text, length + 1) != '\n') {
            escaped = true;
            length++;
        }
    }
    *string = bl_slice_take(&self->text, length);
    if (!bl_slice_skip(&self->text, "\"")) {
        return fail(self, "a closing quote", error);
    }
    return escaped ? unescape(self->arena, string, error) : BL_OK;
}

static bl_status take_member(walk *self, bl_error *error)
{
    bl_slice key;
    BL_TRY(take_string(self, &key, error));
    if (!accept(self, ':')) {
        return fail(self, "a colon", error);
    }
    const size_t outer = self->path_length;
    const bool overlong = outer + 1 + key.length > LONGEST_PATH;
    if (!overlong) {
        self->path[outer] = '.';
        memcpy(self->path + outer + (outer > 0), key.text, key.length);
        self->path_length += (outer > 0) + key.length;
    }
    self->hidden += overlong;
    BL_TRY(take_value(self, error));
    self->hidden -= overlong;
    self->path_length = outer;
    return BL_OK;
}

/* After the opening bracket or brace. */
static bl_status take_items(walk *self, char close, bl_error *error)
{
    if (++self->depth > BL_JSON_DEPTH_MAX) {
        return BL_FAIL(error, BL_BAD_INPUT, "JSON nests at most %d deep", BL_JSON_DEPTH_MAX);
    }
    const bool is_array = close == ']';
    self->hidden += is_array;
    for (bool more = peek(self) != close; more; more = accept(self, ',')) {
        BL_TRY((is_array ? take_value : take_member)(self, error));
    }
    self->hidden -= is_array;
    self->depth--;
    return accept(self, close) ? BL_OK
                               : fail(self, is_array ? "a comma or ]" : "a comma or }", error);
}

/* Only the values that are used get checked, by what uses them. */
static bl_slice take_bare(walk *self)
{
    size_t length = 0;
    for (char byte; (byte = bl_slice_at(self->text, length)) != '\0'; length++) {
        if (!bl_is_digit(byte) && !bl_is_letter(byte) && byte != '.' && byte != '-' &&
            byte != '+') {
            break;
        }
    }
    return bl_slice_take(&self->text, length);
}

static bl_status take_value(walk *self, bl_error *error)
{
    if (accept(self, '{')) {
        return take_items(self, '}', error);
    }
    if (accept(self, '[')) {
        return take_items(self, ']', error);
    }
    bl_slice value = take_bare(self);
    if (value.length > 0) {
        value = bl_slice_is(value, "null") ? BL_EMPTY : value;
    } else if (peek(self) == '"') {
        BL_TRY(take_string(self, &value, error));
    } else {
        return fail(self, "a value", error);
    }
    const bl_slice key = {self->path, self->path_length};
    return self->hidden > 0 ? BL_OK : self->visit(self->context, key, value, error);
}

bl_status bl_json_object_take(bl_slice *text, bl_arena *arena, bl_member_function *visit,
                              void *context, bl_error *error)
{
    walk self = {.text = *text, .arena = arena, .visit = visit, .context = context};
    BL_TRY(accept(&self, '{') ? take_items(&self, '}', error) : fail(&self, "an object", error));
    *text = self.text;
    return BL_OK;
}
