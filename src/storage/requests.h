/* One replication of the storage simulation. */
#ifndef BL_STORAGE_REQUESTS_H
#define BL_STORAGE_REQUESTS_H

#include "storage/transfers.h"

typedef struct {
    const bl_storage_simulation *simulation;
    const bl_network *network; /* for the numbers of devices */
} bl_storage_system;

/* A bl_simulator's `run`, whose model is a bl_storage_system. */
BL_MUST_CHECK bl_status bl_storage_replicate(const void *model, bl_trial *trial, bl_error *error);

#endif
