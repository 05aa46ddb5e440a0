#include "trace/event.h"

#include <string.h>

bl_status bl_vocabulary_init(bl_vocabulary *vocabulary, bl_error *error)
{
    static const char *const standard_ops[] = {
        [BL_OP_READ] = "read", [BL_OP_WRITE] = "write", [BL_OP_OTHER] = "other"};

    *vocabulary = (bl_vocabulary){bl_names_new(), bl_names_new(), bl_names_new(), 0};
    if (vocabulary->files == NULL || vocabulary->ops == NULL || vocabulary->sites == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < BL_COUNT(standard_ops); i++) {
        uint8_t op = 0;
        BL_TRY(bl_vocabulary_op(vocabulary, standard_ops[i], strlen(standard_ops[i]), &op, error));
    }
    return BL_OK;
}

void bl_vocabulary_release(bl_vocabulary *vocabulary)
{
    bl_names_free(vocabulary->files);
    bl_names_free(vocabulary->ops);
    bl_names_free(vocabulary->sites);
    *vocabulary = (bl_vocabulary){0};
}

bl_status bl_vocabulary_op(bl_vocabulary *vocabulary, const char *text, size_t length, uint8_t *op,
                           bl_error *error)
{
    uint32_t number = 0;
    if (!bl_names_find(vocabulary->ops, text, length, &number)) {
        if (bl_names_count(vocabulary->ops) == BL_OPS_MAX) {
            return BL_FAIL(error, BL_TOO_LARGE, "more than %d different operations", BL_OPS_MAX);
        }
        BL_TRY(bl_names_intern(vocabulary->ops, text, length, &number, error));
    }
    *op = (uint8_t)number;
    return BL_OK;
}
