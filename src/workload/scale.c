#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "workload/workload.h"

enum { MODEL_BYTES = 2048, SUFFIX_ROOM = 16, MODELS_PER_STEP = 1024 };

typedef struct {
    const bl_workload *from;
    bl_workload *to;
    uint32_t *copies; /* of each model */
} scaler;

/* Systematic sampling in order of rate, so that any share of the files has busy and quiet alike. */
static bl_status count_copies(const scaler *self, const bl_scaling *scaling, bl_error *error)
{
    const uint32_t count = self->from->count;
    uint32_t *order = bl_allocate(count, sizeof *order);
    if (order == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    const bl_status status = bl_workload_by_rate(self->from, order, error);
    bl_random random = bl_random_stream(scaling->seed, 0);
    const uint64_t wanted = (uint64_t)fmax(round(scaling->files * count), 1);
    const uint64_t start = bl_random_below(&random, count);
    for (uint64_t i = 0; status == BL_OK && i < count; i++) {
        self->copies[order[i]] =
            (uint32_t)((start + (i + 1) * wanted) / count - (start + i * wanted) / count);
    }
    free(order);
    return status;
}

static bool is_taken(const scaler *self, const char *name)
{
    uint32_t number = 0;
    return bl_names_find(self->from->vocabulary.files, name, strlen(name), &number) ||
           bl_names_find(self->to->vocabulary.files, name, strlen(name), &number);
}

static bl_status add_copy(const scaler *self, const char *name, const bl_model *model,
                          bl_error *error)
{
    BL_TRY(bl_workload_add(self->to, name, error));
    bl_model *copy = &self->to->models[self->to->count - 1];
    BL_TRY(bl_model_copy(model, copy, error));
    if (model->profile != NULL) {
        copy->profile = self->to->profiles[bl_workload_profile_index(self->from, model->profile)];
    }
    return BL_OK;
}

static bl_status add_copies(const scaler *self, uint32_t number, const bl_task *task,
                            bl_error *error)
{
    const char *original = bl_names_text(self->from->vocabulary.files, number);
    const size_t room = strlen(original) + SUFFIX_ROOM;
    char *name = bl_allocate(room, 1);
    bl_status status = name != NULL ? BL_OK : BL_FAIL_MEMORY(error);
    for (uint32_t made = 0, suffix = 2; status == BL_OK && made < self->copies[number]; made++) {
        snprintf(name, room, "%s", original);
        while (made > 0 && is_taken(self, name)) {
            snprintf(name, room, "%s#%u", original, suffix++);
        }
        status = add_copy(self, name, &self->from->models[number], error);
        if (status == BL_OK && self->to->count % MODELS_PER_STEP == 0) {
            status = bl_task_step(task, "scaling", (double)number / self->from->count, error);
        }
    }
    free(name);
    return status;
}

static bl_status spread_load(const scaler *self, double load, bl_error *error)
{
    double factor = load * bl_workload_rate(self->from) / bl_workload_rate(self->to);
    /* Rounding in the two sums must not count as a change of load. */
    factor = fabs(factor - round(factor)) < 1e-9 * factor ? round(factor) : factor;
    for (uint32_t i = 0; i < self->to->count; i++) {
        self->to->models[i].load *= factor;
        if (bl_model_check(&self->to->models[i], error) != BL_OK) {
            bl_error_prefix(error, "%.300s", bl_names_text(self->to->vocabulary.files, i));
            return BL_INVALID;
        }
    }
    return BL_OK;
}

static bl_status scale(const scaler *self, const bl_scaling *scaling, const bl_task *task,
                       bl_error *error)
{
    self->to->origin = self->from->origin;
    self->to->window = self->from->window;
    BL_TRY(bl_workload_adopt_marks(self->to, &self->from->vocabulary, error));
    for (size_t i = 0; i < self->from->profile_count; i++) {
        BL_TRY(bl_workload_add_profile(self->to, bl_profile_copy(self->from->profiles[i]), error));
    }
    BL_TRY(count_copies(self, scaling, error));
    for (uint32_t number = 0; number < self->from->count; number++) {
        BL_TRY(add_copies(self, number, task, error));
    }
    return spread_load(self, scaling->load, error);
}

bl_status bl_workload_scale(const bl_workload *workload, const bl_scaling *scaling,
                            const bl_task *task, bl_workload **result, bl_error *error)
{
    BL_TRY(bl_check_room(scaling->files * workload->count, "files", MODEL_BYTES, error));
    scaler self = {.from = workload, .copies = bl_allocate(workload->count, sizeof *self.copies)};
    if (self.copies == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    bl_status status = bl_workload_new(&self.to, error);
    if (status == BL_OK) {
        status = scale(&self, scaling, task, error);
    }
    free(self.copies);
    return bl_workload_deliver(self.to, status, result);
}
