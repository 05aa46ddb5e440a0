/*
 * An event simulation of a network. A job goes through the stations in order, and gets its whole
 * demand at each in one visit. Think times are exponential.
 */
#ifndef BL_QUEUEING_SIMULATOR_H
#define BL_QUEUEING_SIMULATOR_H

#include "queueing/inflow.h"

typedef enum { BL_PROCESSOR_SHARING, BL_FIRST_COME_FIRST_SERVED } bl_discipline;
typedef enum { BL_SERVICE_EXPONENTIAL, BL_SERVICE_CONSTANT } bl_service_law;

typedef struct {
    const bl_network *network;
    const bl_inflow_plan *inflows; /* by class */
    bl_discipline discipline;
    bl_service_law service;
} bl_network_simulation;

BL_MUST_CHECK bl_status bl_network_simulate(const bl_network_simulation *simulation,
                                            const bl_experiment *experiment, const bl_task *task,
                                            const bl_estimates *result, bl_error *error);

#endif
