/*
 * Reading the parts of a stored workload. Private to workload/. Each reader takes a value that may
 * be NULL, in which case it leaves its result alone, and the name that errors call the value by.
 */
#ifndef BL_WORKLOAD_FIELDS_H
#define BL_WORKLOAD_FIELDS_H

#include "workload/stored.h"

typedef struct {
    json_t *value;
    const char *name;
} bl_field;

static inline bl_field bl_member(json_t *object, const char *key)
{
    return (bl_field){json_object_get(object, key), key};
}

/* Puts the field's name in front of the error, if `status` is one. Returns `status`. */
BL_MUST_CHECK bl_status bl_field_blame(bl_field field, bl_status status, bl_error *error);

BL_MUST_CHECK bl_status bl_field_require(bl_field field, bl_error *error);

/* An object with no key outside `keys`, which ends in NULL. */
BL_MUST_CHECK bl_status bl_field_object(bl_field field, const char *const *keys, bl_error *error);
BL_MUST_CHECK bl_status bl_field_list(bl_field field, size_t least, size_t most, bl_error *error);

BL_MUST_CHECK bl_status bl_field_number(bl_field field, double least, double most, double *result,
                                        bl_error *error);
BL_MUST_CHECK bl_status bl_field_integer(bl_field field, int64_t least, int64_t most,
                                         int64_t *result, bl_error *error);
BL_MUST_CHECK bl_status bl_field_time(bl_field field, bl_time least, bl_time *result,
                                      bl_error *error);
BL_MUST_CHECK bl_status bl_field_text(bl_field field, const char **result, bl_error *error);

/* One of `count` names that lie `stride` bytes apart; NULL ones are passed over. */
BL_MUST_CHECK bl_status bl_field_choice(bl_field field, const char *const *first, size_t stride,
                                        size_t count, size_t *result, bl_error *error);

#define BL_NAMES_IN(first_name, rows) (first_name), sizeof(rows)[0], BL_COUNT(rows)

/* A law whose values lie from `least` to `most`. A bare number is a constant. */
BL_MUST_CHECK bl_status bl_field_law(bl_field field, double least, double most, bl_law **result,
                                     bl_error *error);

/* Reads the marks among a file's members, adding their names and columns to the vocabulary. */
BL_MUST_CHECK bl_status bl_read_marks(json_t *file, bl_vocabulary *vocabulary, bl_marks *marks,
                                      bl_error *error);

#endif
