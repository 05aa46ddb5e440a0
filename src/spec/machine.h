/* The state of one run, and the interpreter that runs compiled conditions and actions on it. */
#ifndef BL_SPEC_MACHINE_H
#define BL_SPEC_MACHINE_H

#include "base/task.h"
#include "spec/agenda.h"
#include "spec/bytecode.h"
#include "spec/journal.h"

/* What is rare stays out of the inner loops, which need their registers. */
#define BL_SPEC_APART __attribute__((noinline))
#define BL_SPEC_COLD __attribute__((cold, noinline))

enum { BL_SPEC_DRAWN_AHEAD = 64 };

/* A circular buffer. An item is its rank and then its fields.
 */
typedef struct {
    double *items;
    double top_rank; /* no item has a higher one */
    uint32_t head;
    uint32_t count;    /* copied to a cell, for expressions to read */
    uint32_t capacity; /* a power of two, or 0 */
} bl_spec_queue;

/* Values weighted by time, or each by 1. Sums are taken about the first, which keeps their digits.
 */
typedef struct {
    double weight;
    double origin;
    double sum;
    double least;
    double squares;
    double most;
    double held; /* of an average: the value that it has had */
    double since;
} bl_spec_gauge;

typedef struct {
    const bl_spec *spec;
    const bl_task *task;
    bl_error *error;
    double *cells;
    bl_spec_queue *queues; /* each at the cell of its length */
    bl_spec_gauge *gauges; /* by entity */
    bl_spec_agenda agenda;
    bl_random random;
    double exponentials[BL_SPEC_DRAWN_AHEAD]; /* of mean 1 */
    size_t exponentials_left;
    bl_spec_moment moment;
    uint32_t laps; /* of loops, since the cluster began */
    const bl_spec_node *stop;
    bl_spec_journal *log; /* either may be NULL */
    bl_spec_journal *output;
} bl_spec_machine;

/* Fills in a machine that has its spec and error. Release it even if this fails. */
BL_MUST_CHECK bl_status bl_spec_machine_init(bl_spec_machine *machine,
                                             const bl_spec_program *program);
void bl_spec_machine_release(bl_spec_machine *machine);

BL_MUST_CHECK bl_status bl_spec_queue_grow(bl_spec_queue *queue, const bl_spec_entity *entity,
                                           bl_error *error);

static inline void bl_spec_gauge_add(bl_spec_gauge *gauge, double value, double weight)
{
    if (__builtin_expect(!(gauge->weight > 0), false)) {
        gauge->origin = gauge->least = gauge->most = value;
    }
    const double offset = value - gauge->origin;
    gauge->weight += weight;
    gauge->sum += weight * offset;
    gauge->squares += weight * offset * offset;
    gauge->least = gauge->least < value ? gauge->least : value;
    gauge->most = gauge->most > value ? gauge->most : value;
}

/* Gives an average's held value its weight up to `time`. */
static inline void bl_spec_gauge_catch_up(bl_spec_gauge *gauge, double time)
{
    if (time > gauge->since) {
        bl_spec_gauge_add(gauge, gauge->held, time - gauge->since);
    }
    gauge->since = time;
}

typedef struct {
    bl_status status;
    bool holds; /* for a condition */
} bl_spec_answer;

/* An error names the model's file and line, and the time. */
BL_MUST_CHECK bl_spec_answer bl_spec_interpret(bl_spec_machine *machine,
                                               const bl_spec_instruction *code);

#endif
