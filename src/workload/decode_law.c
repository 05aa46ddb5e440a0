/* Reading laws, and the marks that are made of them. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "workload/fields.h"

/* Weights within these bounds add up without one being lost to rounding. */
#define WEIGHT_MIN 1e-6
#define WEIGHT_MAX ((double)BL_EVENTS_MAX)

#define BYTES_MAX 0x1p63

typedef struct {
    double least;
    double most;
} bounds;

static bl_status read_bin(json_t *row, bounds range, bl_bin *bin, bl_error *error)
{
    double weight = 0;
    if (json_array_size(row) != 2 && json_array_size(row) != 3) {
        return BL_FAIL(error, BL_BAD_INPUT,
                       "a table's rows are {weight, value} or {weight, low, high}");
    }
    BL_TRY(bl_field_number((bl_field){json_array_get(row, 0), "a weight"}, WEIGHT_MIN, WEIGHT_MAX,
                           &weight, error));
    BL_TRY(bl_field_number((bl_field){json_array_get(row, 1), "a value"}, range.least, range.most,
                           &bin->low, error));
    bin->high = bin->low;
    bin->end += weight;
    /* A fitted bin may reach a little past the values that it stands for. */
    return bl_field_number((bl_field){json_array_get(row, 2), "a row's high end"}, bin->low,
                           2 * range.most, &bin->high, error);
}

static bl_status read_table(bl_field field, bounds range, bl_law **law, bl_error *error)
{
    BL_TRY(bl_field_list(field, 1, UINT32_MAX, error));
    const size_t count = json_array_size(field.value);
    bl_bin *bins = bl_allocate(count, sizeof *bins);
    bl_status status = bins != NULL ? BL_OK : BL_FAIL_MEMORY(error);
    for (size_t i = 0; status == BL_OK && i < count; i++) {
        bins[i].end = i > 0 ? bins[i - 1].end : 0;
        status = read_bin(json_array_get(field.value, i), range, &bins[i], error);
    }
    if (status == BL_OK && bins[count - 1].end > WEIGHT_MAX) {
        status = BL_FAIL(error, BL_BAD_INPUT, "the weights add up to more than %g", WEIGHT_MAX);
    }
    if (status == BL_OK) {
        *law = bl_law_table(bins, count, BL_WHY_UNSTATED);
    }
    free(bins);
    return status;
}

static bl_status read_curve(json_t *json, bounds range, double count, bl_law **law, bl_error *error)
{
    static const char *const keys[] = {"family", "gamma", "delta", "xi",
                                       "lambda", "lower", "upper", NULL};
    bl_johnson curve;
    BL_TRY(bl_field_object((bl_field){json, "johnson"}, keys, error));
    BL_TRY(bl_johnson_from_json(json, &curve, error));
    curve.lower = fmax(curve.lower, range.least);
    curve.upper = fmin(curve.upper, range.most);
    if (bl_johnson_check(&curve, error) != BL_OK) {
        return BL_BAD_INPUT;
    }
    *law = bl_law_johnson(&curve, count);
    return BL_OK;
}

/* Leaves *law NULL if memory ran out. */
static bl_status read_form(json_t *json, bounds range, bl_law **law, bl_error *error)
{
    const bl_field table = bl_member(json, "table");
    const bl_field johnson = bl_member(json, "johnson");
    const bl_field exponential = bl_member(json, "exponential");
    if ((table.value != NULL) + (johnson.value != NULL) + (exponential.value != NULL) != 1) {
        return BL_FAIL(error, BL_BAD_INPUT, "give a number, or one of table, johnson, exponential");
    }
    double count = 1;
    BL_TRY(bl_field_number(bl_member(json, "count"), 1, WEIGHT_MAX, &count, error));
    if (table.value != NULL) {
        return read_table(table, range, law, error);
    }
    if (johnson.value != NULL) {
        return read_curve(johnson.value, range, count, law, error);
    }
    double mean = 0;
    BL_TRY(bl_field_number(exponential, range.least, range.most, &mean, error));
    *law = bl_law_exponential(mean, count);
    return BL_OK;
}

static bl_status read_law(json_t *json, bounds range, bl_law **law, bl_error *error)
{
    static const char *const keys[] = {"table", "johnson",  "exponential", "count",
                                       "why",   "fallback", "unsized",     NULL};
    size_t why = BL_WHY_UNSTATED;
    size_t fallback = BL_FALLBACK_NONE;
    if (json_is_object(json)) {
        BL_TRY(bl_field_object((bl_field){json, "a distribution"}, keys, error));
    }
    BL_TRY(bl_field_choice(bl_member(json, "why"),
                           BL_NAMES_IN(&bl_law_why_texts[0].name, bl_law_why_texts), &why, error));
    BL_TRY(
        bl_field_choice(bl_member(json, "fallback"),
                        BL_NAMES_IN(&bl_johnson_fallback_texts[0].name, bl_johnson_fallback_texts),
                        &fallback, error));
    BL_TRY(read_form(json, range, law, error));
    if (*law != NULL) {
        (*law)->why = (bl_law_why)why;
        (*law)->fallback = (bl_johnson_fallback)fallback;
    }
    return BL_OK;
}

bl_status bl_field_law(bl_field field, double least, double most, bl_law **result, bl_error *error)
{
    if (field.value == NULL) {
        return BL_OK;
    }
    if (json_is_number(field.value)) {
        double value = 0;
        BL_TRY(bl_field_number(field, least, most, &value, error));
        *result = bl_law_constant(value, 1);
    } else {
        BL_TRY(bl_field_blame(field, read_law(field.value, (bounds){least, most}, result, error),
                              error));
    }
    return *result != NULL ? BL_OK : BL_FAIL_MEMORY(error);
}

static bl_status read_option(json_t *row, bool is_site, bl_vocabulary *vocabulary,
                             bl_option *option, bl_error *error)
{
    if (json_array_size(row) != 2) {
        return BL_FAIL(error, BL_BAD_INPUT, "each of the weights is {name, weight}");
    }
    double weight = 0;
    BL_TRY(bl_field_number((bl_field){json_array_get(row, 1), "a weight"}, WEIGHT_MIN, WEIGHT_MAX,
                           &weight, error));
    option->end += weight;
    json_t *named = json_array_get(row, 0);
    if (is_site && json_is_boolean(named)) {
        option->value = json_is_true(named) ? BL_ANY_SITE : BL_NO_SITE;
        return BL_OK;
    }
    const char *name = "";
    BL_TRY(bl_field_text((bl_field){named, "a name"}, &name, error));
    if (is_site) {
        return bl_names_intern(vocabulary->sites, name, strlen(name), &option->value, error);
    }
    uint8_t op = 0;
    BL_TRY(bl_vocabulary_op(vocabulary, name, strlen(name), &op, error));
    option->value = op;
    return BL_OK;
}

static bl_status read_choice(json_t *json, bool is_site, bl_vocabulary *vocabulary,
                             bl_choice *choice, bl_error *error)
{
    static const char *const keys[] = {"weights", "stay_within", "stay_between", NULL};
    const bl_field weights = bl_member(json, "weights");
    BL_TRY(bl_field_object((bl_field){json, "it"}, keys, error));
    BL_TRY(bl_field_require(weights, error));
    BL_TRY(bl_field_list(weights, 1, UINT16_MAX, error));
    BL_TRY(bl_field_number(bl_member(json, "stay_within"), 0, 1, &choice->stay_within, error));
    BL_TRY(bl_field_number(bl_member(json, "stay_between"), 0, 1, &choice->stay_between, error));
    choice->count = json_array_size(weights.value);
    choice->options = bl_allocate(choice->count, sizeof *choice->options);
    if (choice->options == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < choice->count; i++) {
        choice->options[i].end = i > 0 ? choice->options[i - 1].end : 0;
        BL_TRY(read_option(json_array_get(weights.value, i), is_site, vocabulary,
                           &choice->options[i], error));
    }
    return BL_OK;
}

static bl_status read_bytes(json_t *json, bl_marks *marks, bl_error *error)
{
    static const char *const keys[] = {"read", "write", "other", "block", NULL};
    marks->block = 1;
    BL_TRY(bl_field_object((bl_field){json, "it"}, keys, error));
    BL_TRY(bl_field_integer(bl_member(json, "block"), 1, INT64_MAX, &marks->block, error));
    for (size_t class = 0; class < BL_SIZE_CLASSES; class ++) {
        const bl_field law = bl_member(json, bl_size_class_names[class]);
        BL_TRY(bl_field_law(law, 0, BYTES_MAX, &marks->bytes[class], error));
        BL_TRY(
            bl_field_number(bl_member(law.value, "unsized"), 0, 1, &marks->unsized[class], error));
    }
    return BL_OK;
}

static bl_status read_offsets(json_t *json, bl_offsets *offsets, bl_error *error)
{
    static const char *const keys[] = {"least", "most", "step", "sequential", NULL};
    const bl_field most = bl_member(json, "most");
    offsets->step = 1;
    BL_TRY(bl_field_object((bl_field){json, "it"}, keys, error));
    BL_TRY(bl_field_require(most, error));
    BL_TRY(bl_field_integer(bl_member(json, "least"), 0, INT64_MAX, &offsets->least, error));
    BL_TRY(bl_field_integer(most, offsets->least, INT64_MAX, &offsets->most, error));
    BL_TRY(bl_field_integer(bl_member(json, "step"), 1, INT64_MAX, &offsets->step, error));
    return bl_field_number(bl_member(json, "sequential"), 0, 1, &offsets->sequential, error);
}

static bl_status read_column(bl_column column, json_t *json, bl_vocabulary *vocabulary,
                             bl_marks *marks, bl_error *error)
{
    switch (column) {
    case BL_COLUMN_OP:
        return read_choice(json, false, vocabulary, &marks->ops, error);
    case BL_COLUMN_SITE:
        return read_choice(json, true, vocabulary, &marks->sites, error);
    case BL_COLUMN_SIZE:
        return read_bytes(json, marks, error);
    default:
        return read_offsets(json, &marks->offsets, error);
    }
}

bl_status bl_read_marks(json_t *file, bl_vocabulary *vocabulary, bl_marks *marks, bl_error *error)
{
    static const struct {
        const char *key;
        bl_column column;
    } columns[] = {{"ops", BL_COLUMN_OP},
                   {"sites", BL_COLUMN_SITE},
                   {"bytes", BL_COLUMN_SIZE},
                   {"offsets", BL_COLUMN_OFFSET}};
    for (size_t i = 0; i < BL_COUNT(columns); i++) {
        const bl_field field = bl_member(file, columns[i].key);
        if (field.value != NULL) {
            vocabulary->columns |= columns[i].column;
            BL_TRY(bl_field_blame(
                field, read_column(columns[i].column, field.value, vocabulary, marks, error),
                error));
        }
    }
    return BL_OK;
}
