#include "workload/fields.h"

#include <string.h>

#include "base/text.h"

bl_status bl_field_blame(bl_field field, bl_status status, bl_error *error)
{
    if (status != BL_OK && status != BL_CANCELLED) {
        bl_error_prefix(error, "%.300s", field.name);
    }
    return status;
}

bl_status bl_field_require(bl_field field, bl_error *error)
{
    return field.value != NULL ? BL_OK : BL_FAIL(error, BL_BAD_INPUT, "%s is missing", field.name);
}

static const char *name_at(const char *const *first, size_t stride, size_t index)
{
    return *(const char *const *)(const void *)((const char *)first + index * stride);
}

static bl_status find_name(const char *word, const char *what, const char *const *first,
                           size_t stride, size_t count, size_t *result, bl_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const char *name = name_at(first, stride, i);
        if (name != NULL && strcmp(word, name) == 0) {
            *result = i;
            return BL_OK;
        }
    }
    bl_suggestion suggestion = {.word = word};
    bl_error_set(error, "unknown %s '%.80s'; choose from", what, word);
    for (size_t i = 0, listed = 0; i < count; i++) {
        const char *name = name_at(first, stride, i);
        if (name != NULL) {
            bl_suggestion_offer(&suggestion, name);
            bl_error_append(error, "%s %s", listed++ > 0 ? "," : "", name);
        }
    }
    if (suggestion.best != NULL) {
        bl_error_set(error, "unknown %s '%.80s'; did you mean '%s'?", what, word, suggestion.best);
    }
    return BL_BAD_INPUT;
}

bl_status bl_field_object(bl_field field, const char *const *keys, bl_error *error)
{
    if (field.value != NULL && !json_is_object(field.value)) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s must have named fields", field.name);
    }
    size_t count = 0;
    while (keys[count] != NULL) {
        count++;
    }
    for (void *at = json_object_iter(field.value); at != NULL;
         at = json_object_iter_next(field.value, at)) {
        size_t found = 0;
        BL_TRY(
            find_name(json_object_iter_key(at), "field", keys, sizeof *keys, count, &found, error));
    }
    return BL_OK;
}

bl_status bl_field_list(bl_field field, size_t least, size_t most, bl_error *error)
{
    const size_t count = json_array_size(field.value);
    if (field.value == NULL || (json_is_array(field.value) && count >= least && count <= most)) {
        return BL_OK;
    }
    return count > most
               ? BL_FAIL(error, BL_BAD_INPUT, "%s must list at most %zu items", field.name, most)
               : BL_FAIL(error, BL_BAD_INPUT, "%s must be a list of at least %zu item%s",
                         field.name, least, least == 1 ? "" : "s");
}

bl_status bl_field_number(bl_field field, double least, double most, double *result,
                          bl_error *error)
{
    if (field.value == NULL) {
        return BL_OK;
    }
    const double value = json_number_value(field.value);
    if (!json_is_number(field.value) || value < least || value > most) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s must be a number from %g to %g", field.name, least,
                       most);
    }
    *result = value;
    return BL_OK;
}

bl_status bl_field_integer(bl_field field, int64_t least, int64_t most, int64_t *result,
                           bl_error *error)
{
    if (field.value == NULL) {
        return BL_OK;
    }
    const double real = json_real_value(field.value);
    const bool whole = json_is_real(field.value) ? real == floor(real) && fabs(real) <= 0x1p62
                                                 : json_is_integer(field.value);
    const int64_t value =
        whole && json_is_real(field.value) ? (int64_t)real : json_integer_value(field.value);
    if (!whole || value < least || value > most) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s must be a whole number from %lld to %lld",
                       field.name, (long long)least, (long long)most);
    }
    *result = value;
    return BL_OK;
}

bl_status bl_field_time(bl_field field, bl_time least, bl_time *result, bl_error *error)
{
    double seconds = 0;
    BL_TRY(bl_field_number(field, bl_time_seconds(least), BL_SECONDS_MAX, &seconds, error));
    *result = field.value != NULL ? bl_time_from_seconds(seconds) : *result;
    return BL_OK;
}

bl_status bl_field_text(bl_field field, const char **result, bl_error *error)
{
    if (field.value == NULL) {
        return BL_OK;
    }
    const char *text = json_string_value(field.value);
    if (text == NULL || strlen(text) != json_string_length(field.value)) {
        return BL_FAIL(error, BL_BAD_INPUT, "%s must be text", field.name);
    }
    *result = text;
    return BL_OK;
}

bl_status bl_field_choice(bl_field field, const char *const *first, size_t stride, size_t count,
                          size_t *result, bl_error *error)
{
    const char *word = NULL;
    BL_TRY(bl_field_text(field, &word, error));
    return word != NULL ? find_name(word, field.name, first, stride, count, result, error) : BL_OK;
}
