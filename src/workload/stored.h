/* Workloads as JSON, which is also how they are written by hand. docs/workloads.md has the form. */
#ifndef BL_WORKLOAD_STORED_H
#define BL_WORKLOAD_STORED_H

#include "base/document.h"
#include "workload/workload.h"

extern const bl_document_format bl_workload_format;

/* The keys of the size classes, and the names of the kinds of override. */
extern const char *const bl_size_class_names[BL_SIZE_CLASSES];
extern const char *const bl_stored_override_names[BL_OVERRIDE_GAP + 1];

/* One entry of "files". NULL when out of memory. */
json_t *bl_model_to_json(const bl_workload *workload, uint32_t file);

BL_MUST_CHECK bl_status bl_workload_to_json(const bl_workload *workload, const bl_task *task,
                                            json_t **result, bl_error *error);

/* Checks every field, so that whatever it accepts can be generated from. */
BL_MUST_CHECK bl_status bl_workload_from_json(json_t *json, const bl_task *task,
                                              bl_workload **result, bl_error *error);

BL_MUST_CHECK bl_status bl_workload_save(const bl_workload *workload, const char *path,
                                         const bl_task *task, bl_error *error);
BL_MUST_CHECK bl_status bl_workload_load(const char *path, const bl_task *task,
                                         bl_workload **result, bl_error *error);

#endif
