/*
 * The form that every solver works on: only the closed classes that have customers, at stations
 * slowed by the open classes (Bruell, Balbo and Afshari, 1984).
 *
 * A solver's whole answer is the *stretch*, residence over demand. By the arrival theorem it is the
 * mean of (j + 1) / rate(j + 1) over the number j found at the station: with one of its own class
 * removed for a closed customer, and with everyone present for an open one.
 */
#ifndef BL_QUEUEING_CLOSED_H
#define BL_QUEUEING_CLOSED_H

#include "base/task.h"
#include "queueing/network.h"

/* A station as the closed classes find it. */
typedef struct {
    uint32_t copies; /* 0 for a delay; above 1 only with one level */
    uint32_t levels; /* of `rates`; the last holds for any longer queue */
    double *rates;
    double slowest;
    double fastest;
    uint64_t visitors; /* closed customers that ever come here */
} bl_centre;

typedef struct {
    size_t class_count;
    size_t centre_count;
    size_t *origin; /* each class's place in the network; the most populous comes last */
    uint32_t *population;
    double *think;
    double *demand; /* indexed by class * centre_count + centre */
    bl_centre *centres;
} bl_closed;

/* For a network that has passed its check. Release `result` even if this fails. */
BL_MUST_CHECK bl_status bl_closed_init(const bl_network *network, const bl_task *task,
                                       bl_closed *result, bl_error *error);
void bl_closed_release(bl_closed *closed);

bool bl_closed_is_load_dependent(const bl_closed *closed);

static inline double bl_centre_rate(const bl_centre *centre, uint64_t present)
{
    return centre->rates[(present < centre->levels ? present : centre->levels) - 1];
}

/* With one level, the share of those present that a newcomer has to share its server with. */
static inline double bl_centre_crowding(const bl_centre *centre)
{
    return centre->copies > 0 ? 1.0 / centre->copies : 0;
}

#endif
