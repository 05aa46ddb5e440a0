/* A model for each of a set of files. Once made it never changes, so threads share it freely. */
#ifndef BL_WORKLOAD_WORKLOAD_H
#define BL_WORKLOAD_WORKLOAD_H

#include "base/task.h"
#include "workload/model.h"

typedef struct {
    bl_vocabulary vocabulary; /* model i is for file i */
    bl_model *models;
    uint32_t count;
    size_t capacity;
    bl_profile **profiles; /* those that the models borrow */
    size_t profile_count;

    /* The stretch of the trace that it was fitted to. The window is 0 if there was none. */
    bl_time origin;
    bl_time window;
} bl_workload;

BL_MUST_CHECK bl_status bl_workload_new(bl_workload **result, bl_error *error);
void bl_workload_free(bl_workload *workload);

/* Appends an empty model. The name must be new. */
BL_MUST_CHECK bl_status bl_workload_add(bl_workload *workload, const char *name, bl_error *error);

/* Takes over a profile just made, which is NULL if memory ran out. */
BL_MUST_CHECK bl_status bl_workload_add_profile(bl_workload *workload, bl_profile *profile,
                                                bl_error *error);

/* The place of a model's profile among the workload's. */
size_t bl_workload_profile_index(const bl_workload *workload, const bl_profile *profile);

/* Gives a new workload the columns, operations and sites of a vocabulary, numbered alike. */
BL_MUST_CHECK bl_status bl_workload_adopt_marks(bl_workload *workload, const bl_vocabulary *from,
                                                bl_error *error);

/* Hands the workload over if `status` is BL_OK, and frees it otherwise. Returns `status`. */
BL_MUST_CHECK bl_status bl_workload_deliver(bl_workload *workload, bl_status status,
                                            bl_workload **result);

/* Events a second in the long run. */
double bl_workload_rate(const bl_workload *workload);

/* The method of all its models, or "mixed". */
const char *bl_workload_method(const bl_workload *workload);

/* Fills `order` with every model's number, the highest rate first. */
BL_MUST_CHECK bl_status bl_workload_by_rate(const bl_workload *workload, uint32_t *order,
                                            bl_error *error);

typedef struct {
    size_t kinds[BL_KINDS]; /* of the fitted models */
    size_t restrained;
    size_t recut; /* not where the stopping rule cut */
    size_t overridden;
    size_t most_numbers;

    size_t curves; /* these three count laws, not models */
    size_t tables;
    size_t fallbacks;
} bl_census;

bl_census bl_workload_census(const bl_workload *workload);

/* Refuses, with an estimate, so many things of about `bytes` each as memory could not hold. */
BL_MUST_CHECK bl_status bl_check_room(double count, const char *things, double bytes,
                                      bl_error *error);

typedef struct {
    double files; /* a factor on their number */
    double load;  /* a factor on the rate of all files together */
    uint64_t seed;
} bl_scaling;

/* Samples the models, as the paper's section 7 proposes. Copies are named NAME#2 and so on. */
BL_MUST_CHECK bl_status bl_workload_scale(const bl_workload *workload, const bl_scaling *scaling,
                                          const bl_task *task, bl_workload **result,
                                          bl_error *error);

#endif
