#include "spec/bytecode.h"

#include <float.h>
#include <stdlib.h>

#include "base/memory.h"

#define NOWHERE UINT32_MAX

/* It makes two passes: the first only counts, so that the second has room and cannot fail. */
typedef struct {
    bl_spec_program *program;
    uint32_t instruction_count;
    uint32_t cell_count;
} compiler;

static void compile_into(compiler *self, const bl_spec_node *node, uint32_t target);
static void compile_actions(compiler *self, const bl_spec_node *actions);

static uint32_t emit(compiler *self, bl_spec_opcode opcode, uint32_t a, uint32_t b, uint32_t c,
                     const bl_spec_node *origin)
{
    bl_spec_instruction instruction = {
        opcode, a, b, c, origin, origin != NULL ? origin->entity : NULL, 0, 0};
    const bl_spec_entity *entity = instruction.entity;
    if (entity != NULL) {
        instruction.place = entity->length != NULL ? entity->length->cell : entity->number;
        instruction.field = opcode == BL_CODE_FRONT ? bl_spec_member_number(origin->variable) : 0;
    }
    if (self->program->instructions != NULL) {
        self->program->instructions[self->instruction_count] = instruction;
    }
    return self->instruction_count++;
}

static uint32_t new_cells(compiler *self, uint32_t count)
{
    self->cell_count += count;
    return self->cell_count - count;
}

static void preset(const compiler *self, uint32_t cell, double value)
{
    if (self->program->cells != NULL) {
        self->program->cells[cell] = value;
    }
}

static uint32_t constant(compiler *self, double value)
{
    preset(self, self->cell_count, value);
    return new_cells(self, 1);
}

/* Jumps that share a destination are chained through `a`, until `land` makes it the next place. */
static void jump(compiler *self, uint32_t *chain, bl_spec_opcode opcode, uint32_t b, uint32_t c)
{
    *chain = emit(self, opcode, *chain, b, c, NULL);
}

static void land(const compiler *self, uint32_t chain)
{
    bl_spec_instruction *instructions = self->program->instructions;
    while (instructions != NULL && chain != NOWHERE) {
        const uint32_t next = instructions[chain].a;
        instructions[chain].a = self->instruction_count - chain;
        chain = next;
    }
}

/* The cell that a LOAD or ASSIGN is known to reach, or NOWHERE. */
static uint32_t fixed_cell(const bl_spec_node *node)
{
    const bl_spec_node *index = node->operands[0];
    const bool fixed = index->kind == BL_NODE_CONSTANT && index->value >= 1 &&
                       index->value <= node->variable->count;
    return fixed ? node->variable->cell + (uint32_t)index->value - 1 : NOWHERE;
}

/* Whether it is in a cell already. */
static bool is_plain(const bl_spec_node *node)
{
    return node->kind == BL_NODE_CONSTANT ||
           (node->kind == BL_NODE_LOAD && fixed_cell(node) != NOWHERE);
}

static uint32_t compile_value(compiler *self, const bl_spec_node *node)
{
    if (node == NULL || node->kind == BL_NODE_CONSTANT) {
        return constant(self, node != NULL ? node->value : 0);
    }
    if (node->kind == BL_NODE_LOAD && fixed_cell(node) != NOWHERE) {
        return fixed_cell(node);
    }
    const uint32_t target = new_cells(self, 1);
    compile_into(self, node, target);
    return target;
}

/* For a cell that nothing else sets, which can hold a constant from the start. */
static void compile_argument(compiler *self, const bl_spec_node *node, uint32_t target)
{
    if (node->kind == BL_NODE_CONSTANT) {
        preset(self, target, node->value);
    } else {
        compile_into(self, node, target);
    }
}

/* Jumps if the test comes out as `wanted`. */
static void compile_test(compiler *self, const bl_spec_node *test, bool wanted, uint32_t *chain)
{
    if (test->kind == BL_NODE_NOT) {
        compile_test(self, test->operands[0], !wanted, chain);
    } else if (test->kind == BL_NODE_AND || test->kind == BL_NODE_OR) {
        const bool decisive = test->kind == BL_NODE_OR;
        uint32_t past = NOWHERE;
        compile_test(self, test->operands[0], decisive, decisive == wanted ? chain : &past);
        compile_test(self, test->operands[1], wanted, chain);
        land(self, past);
    } else if (test->kind >= BL_NODE_LESS && test->kind <= BL_NODE_EQUAL) {
        const uint32_t left = compile_value(self, test->operands[0]);
        const uint32_t right = compile_value(self, test->operands[1]);
        const unsigned opcode = BL_CODE_IF_LESS + 2 * (test->kind - BL_NODE_LESS) + !wanted;
        jump(self, chain, (bl_spec_opcode)opcode, left, right);
    } else {
        const uint32_t value = compile_value(self, test);
        jump(self, chain, wanted ? BL_CODE_IF_LESS : BL_CODE_UNLESS_LESS, constant(self, 0), value);
    }
}

static void compile_choice(compiler *self, const bl_spec_node *test, const bl_spec_node *yes,
                           const bl_spec_node *no, uint32_t target)
{
    uint32_t otherwise = NOWHERE;
    uint32_t done = NOWHERE;
    compile_test(self, test, false, &otherwise);
    compile_into(self, yes, target);
    jump(self, &done, BL_CODE_JUMP, 0, 0);
    land(self, otherwise);
    compile_into(self, no, target);
    land(self, done);
}

static void compile_call(compiler *self, const bl_spec_node *call, uint32_t target)
{
    const uint32_t first = new_cells(self, call->builtin->arity);
    for (uint32_t i = 0; i < call->builtin->arity; i++) {
        compile_argument(self, call->operands[i], first + i);
    }
    const bool common = call->builtin == bl_spec_find_builtin("exponential");
    emit(self, common ? BL_CODE_EXPONENTIAL : BL_CODE_CALL, target, first, 0, call);
}

static void compile_operation(compiler *self, unsigned opcode, const bl_spec_node *node,
                              uint32_t target)
{
    const uint32_t b = compile_value(self, node->operands[0]);
    const uint32_t c = compile_value(self, node->operands[1]);
    emit(self, (bl_spec_opcode)opcode, target, b, c, node);
}

/* Only the last instruction on a path sets `target`, so the expression may read it. */
static void compile_into(compiler *self, const bl_spec_node *node, uint32_t target)
{
    static const bl_spec_node yes = {.kind = BL_NODE_CONSTANT, .value = 1};
    static const bl_spec_node no = {.kind = BL_NODE_CONSTANT, .value = 0};
    const bl_spec_node_kind kind = node->kind;
    if (is_plain(node)) {
        emit(self, BL_CODE_MOVE, target, compile_value(self, node), 0, node);
    } else if (kind == BL_NODE_LOAD) {
        compile_operation(self, BL_CODE_LOAD, node, target);
    } else if (kind == BL_NODE_FRONT || kind == BL_NODE_VACANCY) {
        compile_operation(self, BL_CODE_FRONT + (kind - BL_NODE_FRONT), node, target);
    } else if (kind == BL_NODE_CHOOSE) {
        compile_choice(self, node->operands[0], node->operands[1], node->operands[2], target);
    } else if (kind == BL_NODE_CALL) {
        compile_call(self, node, target);
    } else if (kind >= BL_NODE_ADD) {
        compile_operation(self, BL_CODE_ADD + (kind - BL_NODE_ADD), node, target);
    } else {
        compile_choice(self, node, &yes, &no, target);
    }
}

/* What is loaded was checked when it was stored, and constants when they were folded. */
static void check_stored(compiler *self, const bl_spec_node *store, const bl_spec_node *value,
                         uint32_t cell)
{
    const bl_spec_base base = store->variable->type.base;
    if (value->kind > BL_NODE_VACANCY && (base == BL_TYPE_INTEGER || base == BL_TYPE_REAL)) {
        const uint32_t limit = constant(self, base == BL_TYPE_REAL ? DBL_MAX : BL_SPEC_INTEGER_MAX);
        emit(self, BL_CODE_CHECK, cell, 0, limit, store);
    }
}

static void compile_assign(compiler *self, const bl_spec_node *action)
{
    const bl_spec_node *value = action->operands[1];
    if (fixed_cell(action) != NOWHERE) {
        compile_into(self, value, fixed_cell(action));
        check_stored(self, action, value, fixed_cell(action));
        return;
    }
    const uint32_t index = compile_value(self, action->operands[0]);
    const uint32_t cell = compile_value(self, value);
    check_stored(self, action, value, cell);
    emit(self, BL_CODE_STORE, 0, index, cell, action);
}

static void compile_if(compiler *self, const bl_spec_node *action)
{
    uint32_t otherwise = NOWHERE;
    uint32_t done = NOWHERE;
    compile_test(self, action->operands[0], false, &otherwise);
    compile_actions(self, action->operands[1]);
    if (action->operands[2] != NULL) {
        jump(self, &done, BL_CODE_JUMP, 0, 0);
    }
    land(self, otherwise);
    compile_actions(self, action->operands[2]);
    land(self, done);
}

static void compile_for(compiler *self, const bl_spec_node *loop)
{
    const uint32_t counter = loop->variable->cell;
    const uint32_t bounds[] = {counter, new_cells(self, 1)};
    for (size_t i = 0; i < BL_COUNT(bounds); i++) {
        compile_into(self, loop->operands[i], bounds[i]);
        check_stored(self, loop, loop->operands[i], bounds[i]);
    }
    const uint32_t top = self->instruction_count;
    uint32_t done = NOWHERE;
    jump(self, &done, BL_CODE_UNLESS_AT_MOST, counter, bounds[1]);
    compile_actions(self, loop->operands[2]);
    emit(self, BL_CODE_LAP, counter, 0, 0, loop);
    emit(self, BL_CODE_JUMP, top - self->instruction_count, 0, 0, loop);
    land(self, done);
}

/* The first cell of a row that already holds the fields in order, as an item does; or NOWHERE. */
static uint32_t existing_row(const bl_spec_node *fields)
{
    uint32_t row = NOWHERE;
    for (const bl_spec_node *field = fields; field != NULL; field = field->next) {
        const bl_spec_node *value = field->operands[1];
        const uint32_t place = bl_spec_member_number(field->variable);
        const uint32_t cell = value->kind == BL_NODE_LOAD ? fixed_cell(value) : NOWHERE;
        if (cell == NOWHERE || cell < place || (field != fields && cell - place != row)) {
            return NOWHERE;
        }
        row = cell - place;
    }
    return row;
}

/* Gives a row of cells with the fields, in the order of the entity's members. */
static uint32_t compile_fields(compiler *self, const bl_spec_node *action)
{
    uint32_t row = existing_row(action->operands[2]);
    if (row != NOWHERE || action->entity == NULL) {
        return row;
    }
    row = new_cells(self, action->entity->member_count + 1);
    for (const bl_spec_node *field = action->operands[2]; field != NULL; field = field->next) {
        const uint32_t cell = row + bl_spec_member_number(field->variable);
        compile_argument(self, field->operands[1], cell);
        check_stored(self, field, field->operands[1], cell);
    }
    return row;
}

static void compile_verb(compiler *self, const bl_spec_node *action)
{
    const uint32_t index = compile_value(self, action->operands[0]);
    const uint32_t value = compile_value(self, action->operands[1]);
    const uint32_t row = compile_fields(self, action);
    const unsigned opcode = BL_CODE_PUSH + (action->kind - BL_NODE_PUSH);
    emit(self, (bl_spec_opcode)opcode, row, index, value, action);
}

static void compile_actions(compiler *self, const bl_spec_node *actions)
{
    for (const bl_spec_node *action = actions; action != NULL; action = action->next) {
        if (action->kind == BL_NODE_ASSIGN) {
            compile_assign(self, action);
        } else if (action->kind == BL_NODE_IF) {
            compile_if(self, action);
        } else if (action->kind == BL_NODE_FOR) {
            compile_for(self, action);
        } else {
            compile_verb(self, action);
        }
    }
}

/* Ends the code that began at `first`, and returns it. */
static const bl_spec_instruction *finish(compiler *self, uint32_t first)
{
    emit(self, BL_CODE_RETURN, false, 0, 0, NULL);
    return self->program->instructions != NULL ? &self->program->instructions[first] : NULL;
}

/* False if the test, when it is to come out as `wanted`, is more than a few plain clauses. */
static bool compile_clauses(compiler *self, const bl_spec_node *test, bool wanted,
                            bl_spec_condition *condition)
{
    static const unsigned orders[] = {BL_ORDER_LESS, BL_ORDER_LESS | BL_ORDER_EQUAL,
                                      BL_ORDER_EQUAL};
    if (test->kind == BL_NODE_NOT) {
        return compile_clauses(self, test->operands[0], !wanted, condition);
    }
    if (test->kind == (wanted ? BL_NODE_AND : BL_NODE_OR)) {
        return compile_clauses(self, test->operands[0], wanted, condition) &&
               compile_clauses(self, test->operands[1], wanted, condition);
    }
    const bool compares = test->kind >= BL_NODE_LESS && test->kind <= BL_NODE_EQUAL;
    const bl_spec_node *left = compares ? test->operands[0] : test;
    const bl_spec_node *right = compares ? test->operands[1] : NULL;
    if (!is_plain(left) || (compares && !is_plain(right)) ||
        condition->clause_count == BL_SPEC_CLAUSES_MAX) {
        return false;
    }
    bl_spec_clause *clause = &condition->clauses[condition->clause_count++];
    clause->left = compile_value(self, left);
    clause->right = compile_value(self, right);
    clause->orders = compares ? orders[test->kind - BL_NODE_LESS] : BL_ORDER_MORE;
    clause->orders ^= wanted ? 0 : BL_ORDER_ANY;
    return true;
}

static void compile_cluster(compiler *self, const bl_spec_cluster *cluster, uint32_t number)
{
    bl_spec_condition *condition = &self->program->conditions[number];
    uint32_t first = self->instruction_count;
    condition->clause_count = 0;
    if (cluster->condition != NULL && !compile_clauses(self, cluster->condition, true, condition)) {
        uint32_t fails = NOWHERE;
        compile_test(self, cluster->condition, false, &fails);
        emit(self, BL_CODE_RETURN, true, 0, 0, NULL);
        land(self, fails);
        condition->code = finish(self, first);
    }
    first = self->instruction_count;
    compile_actions(self, cluster->actions);
    self->program->actions[number] = finish(self, first);
}

static void compile_entity(compiler *self, const bl_spec_entity *entity)
{
    const bl_spec_variable *variable = NULL;
    for (uint32_t i = 0; (variable = bl_spec_state(entity, i)) != NULL; i++) {
        for (uint32_t member = 0; member < variable->count; member++) {
            preset(self, variable->cell + member, variable->initial);
        }
    }
    bl_spec_routine *routine = &self->program->routines[entity->number];
    const uint32_t first = self->instruction_count;
    if (entity->kind == BL_ENTITY_ARRIVALS) {
        compile_actions(self, entity->value);
    } else if (bl_spec_is_statistic(entity)) {
        routine->cell = compile_value(self, entity->value);
    }
    routine->code = self->instruction_count > first ? finish(self, first) : NULL;
}

static compiler make_pass(const bl_spec *spec, bl_spec_program *program)
{
    compiler self = {program, 0, spec->cell_count};
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        compile_cluster(&self, &spec->clusters[i], i);
    }
    for (uint32_t i = 0; i < spec->entity_count; i++) {
        compile_entity(&self, &spec->entities[i]);
    }
    return self;
}

bl_status bl_spec_compile(const bl_spec *spec, bl_spec_program *program, bl_error *error)
{
    *program = (bl_spec_program){0};
    const compiler sizes = make_pass(spec, program);
    /* A row that is used in place may be read past its fields, for an alarm's index. */
    program->cell_count = (size_t)sizes.cell_count + 1;
    program->cells = bl_allocate(program->cell_count, sizeof *program->cells);
    program->instructions = bl_allocate(sizes.instruction_count, sizeof *program->instructions);
    if (program->cells == NULL || program->instructions == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    make_pass(spec, program);
    return BL_OK;
}

void bl_spec_program_release(bl_spec_program *program)
{
    free(program->instructions);
    free(program->cells);
}
