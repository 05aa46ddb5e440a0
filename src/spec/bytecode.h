/*
 * A specification compiled for a register machine. Attributes, locals, constants and intermediate
 * results are all cells of one array, and an instruction names cells: `a` is the one it sets.
 */
#ifndef BL_SPEC_BYTECODE_H
#define BL_SPEC_BYTECODE_H

#include "spec/specification.h"

typedef enum {
    BL_CODE_RETURN, /* a is the result */
    BL_CODE_MOVE,
    BL_CODE_ADD,
    BL_CODE_SUBTRACT,
    BL_CODE_MULTIPLY,
    BL_CODE_DIVIDE,

    /* By a instructions, as an int32_t, if b compares so with c. Each is followed by its opposite.
     */
    BL_CODE_IF_LESS,
    BL_CODE_UNLESS_LESS,
    BL_CODE_IF_AT_MOST,
    BL_CODE_UNLESS_AT_MOST,
    BL_CODE_IF_EQUAL,
    BL_CODE_UNLESS_EQUAL,
    BL_CODE_JUMP,

    /* These can fail. b holds an index, c a value, and a is the first of a call's or item's cells.
     */
    BL_CODE_CHECK, /* that a is no larger than c */
    BL_CODE_LOAD,
    BL_CODE_STORE,
    BL_CODE_FRONT,
    BL_CODE_VACANCY,
    BL_CODE_CALL,        /* of the cells from b on */
    BL_CODE_EXPONENTIAL, /* the commonest call */
    BL_CODE_LAP,         /* of a loop */
    BL_CODE_PUSH,
    BL_CODE_POP,
    BL_CODE_SET,
    BL_CODE_CANCEL,
    BL_CODE_OBSERVE,
    BL_CODE_OUTPUT,
    BL_CODE_STOP,
    BL_CODE_FAIL
} bl_spec_opcode;

typedef struct {
    bl_spec_opcode opcode;
    uint32_t a;
    uint32_t b;
    uint32_t c;
    const bl_spec_node *origin;

    /* What the origin would say, a few loads later. */
    const bl_spec_entity *entity;
    uint32_t place; /* the cell of a queue's length, or else the entity's number */
    uint32_t field; /* of a FRONT */
} bl_spec_instruction;

/* The code of a statistic or of arrivals. Without `code`, the cell always holds the value. */
typedef struct {
    const bl_spec_instruction *code;
    uint32_t cell;
} bl_spec_routine;

enum { BL_SPEC_CLAUSES_MAX = 4 };

/* How one cell compares with another, as bits. Both must be finite. */
enum { BL_ORDER_LESS = 1, BL_ORDER_EQUAL = 2, BL_ORDER_MORE = 4, BL_ORDER_ANY = 7 };

typedef struct {
    uint32_t left;
    uint32_t right;
    unsigned orders; /* those in which it holds */
} bl_spec_clause;

/* Most conditions are a few comparisons joined by `and`, which need no code and no branches. */
typedef struct {
    const bl_spec_instruction *code; /* NULL if the clauses say it all */
    bl_spec_clause clauses[BL_SPEC_CLAUSES_MAX];
    size_t clause_count;
} bl_spec_condition;

static inline bool bl_spec_clauses_hold(const bl_spec_condition *condition, const double *cells)
{
    unsigned holds = 1;
    for (size_t i = 0; i < condition->clause_count; i++) {
        const bl_spec_clause *clause = &condition->clauses[i];
        const double left = cells[clause->left];
        const double right = cells[clause->right];
        holds &= clause->orders >> ((left >= right) + (left > right));
    }
    return holds != 0;
}

typedef struct {
    bl_spec_instruction *instructions;
    double *cells; /* as a run starts */
    size_t cell_count;
    bl_spec_condition conditions[BL_SPEC_CLUSTERS_MAX];
    const bl_spec_instruction *actions[BL_SPEC_CLUSTERS_MAX];
    bl_spec_routine routines[BL_SPEC_ENTITIES_MAX];
} bl_spec_program;

/* The program borrows `spec`. Release it even if this fails. */
BL_MUST_CHECK bl_status bl_spec_compile(const bl_spec *spec, bl_spec_program *program,
                                        bl_error *error);
void bl_spec_program_release(bl_spec_program *program);

#endif
