#include "spec/symbolic.h"

#include <float.h>

enum { UNROLLED_MAX = 64 };

static const bl_extent anything = {-HUGE_VAL, HUGE_VAL, false, true};

static bl_linear evaluate(bl_symbolic *state, const bl_spec_node *node);

static bool is_over(const bl_symbolic *state)
{
    return state->failed || state->facts.overflowed;
}

/* A run refuses to store anything else. */
static bl_extent storable(const bl_spec_variable *variable)
{
    const bl_spec_entity *owner = variable->owner;
    switch (variable->type.base) {
    case BL_TYPE_BOOLEAN:
        return (bl_extent){0, 1, true, false};
    case BL_TYPE_WORD:
        return (bl_extent){0, variable->type.word_count - 1, true, false};
    case BL_TYPE_INTEGER:
        return (bl_extent){owner != NULL && owner->length == variable ? 0 : -BL_SPEC_INTEGER_MAX,
                           BL_SPEC_INTEGER_MAX, true, false};
    default:
        return (bl_extent){-DBL_MAX, DBL_MAX, false, false};
    }
}

static bl_linear unknown(bl_symbolic *state, const bl_spec_variable *variable, size_t stamp,
                         const bl_linear *index)
{
    return bl_facts_symbol(&state->facts, &(bl_symbol_key){variable, stamp, {*index}},
                           storable(variable));
}

static bl_linear draw(bl_symbolic *state, bl_extent extent)
{
    return bl_facts_symbol(&state->facts,
                           &(bl_symbol_key){.subject = state, .stamp = state->draws++}, extent);
}

static bl_linear locate(bl_symbolic *state, const bl_spec_node *node, uint32_t count)
{
    const bl_linear index = evaluate(state, node->operands[0]);
    const bl_linear first = bl_linear_constant(1);
    const bl_linear last = bl_linear_constant(count);
    if (!bl_facts_at_most(&state->facts, &first, &index) ||
        !bl_facts_at_most(&state->facts, &index, &last)) {
        state->failed = true;
    }
    return index;
}

/* The place after the last write that reaches this member, or 0. */
static size_t last_write(bl_symbolic *state, const bl_spec_variable *variable,
                         const bl_linear *index)
{
    state->facts.work += state->write_count / 16;
    for (size_t place = state->write_count; place > 0; place--) {
        const bl_symbolic_write *write = &state->writes[place - 1];
        if (write->variable == variable &&
            (write->unknown || bl_facts_equal(&state->facts, &write->index, index))) {
            return place;
        }
    }
    return 0;
}

static bl_linear load(bl_symbolic *state, const bl_spec_variable *variable, const bl_linear *index)
{
    const size_t place = last_write(state, variable, index);
    if (place > 0 && !state->writes[place - 1].unknown) {
        return state->writes[place - 1].value;
    }
    if (place == 0 && state->at_start && variable->role == BL_ROLE_STATE) {
        return bl_linear_constant(variable->initial);
    }
    return unknown(state, variable, place, index);
}

static void record(bl_symbolic *state, const bl_symbolic_write *write)
{
    if (state->write_count == BL_WRITES_MAX) {
        state->facts.overflowed = true;
    } else {
        state->writes[state->write_count++] = *write;
    }
}

static void store(bl_symbolic *state, const bl_spec_variable *variable, bl_linear index,
                  bl_linear value)
{
    bl_facts_restrict(&state->facts, &value, storable(variable));
    record(state, &(bl_symbolic_write){variable, index, value, false});
}

static bool is_positive(bl_symbolic *state, const bl_linear *value)
{
    const bl_linear zero = bl_linear_constant(0);
    return bl_facts_less(&state->facts, &zero, value);
}

/* The first item may be another after any push or pop. */
static bl_linear front(bl_symbolic *state, const bl_spec_node *node)
{
    const bl_spec_variable *length = node->entity->length;
    const bl_linear index = locate(state, node, length->count);
    const bl_linear items = load(state, length, &index);
    state->failed = !is_positive(state, &items) || state->failed;
    return unknown(state, node->variable, last_write(state, length, &index), &index);
}

static bool is_finite(bl_extent extent)
{
    return !extent.maybe_nan && isfinite(extent.least) && isfinite(extent.most);
}

/* Each of the four operations takes its extremes at the corners. */
static bl_extent result_extent(const bl_spec_node *node, bl_extent a, bl_extent b)
{
    if (node->kind == BL_NODE_CALL || !is_finite(a) || !is_finite(b) ||
        (node->kind == BL_NODE_DIVIDE && b.least <= 0 && b.most >= 0)) {
        return anything;
    }
    bl_extent extent = {HUGE_VAL, -HUGE_VAL, false, false};
    for (unsigned corner = 0; corner < 4; corner++) {
        const double operands[BL_SPEC_OPERANDS] = {corner & 1 ? a.most : a.least,
                                                   corner & 2 ? b.most : b.least};
        const double value = bl_spec_apply(node, operands);
        extent.least = fmin(extent.least, value);
        extent.most = fmax(extent.most, value);
    }
    return extent;
}

static bool calculate_exactly(const bl_facts *facts, bl_spec_node_kind kind, const bl_linear *a,
                              const bl_linear *b, bl_linear *result)
{
    const bl_linear zero = bl_linear_constant(0);
    if (kind == BL_NODE_ADD || kind == BL_NODE_SUBTRACT) {
        return bl_facts_add_exactly(facts, a, kind == BL_NODE_ADD ? 1 : -1, b, result);
    }
    return kind == BL_NODE_MULTIPLY &&
           ((a->count == 0 && bl_facts_add_exactly(facts, &zero, a->constant, b, result)) ||
            (b->count == 0 && bl_facts_add_exactly(facts, &zero, b->constant, a, result)));
}

static bl_linear calculate(bl_symbolic *state, const bl_spec_node *node, bl_linear a, bl_linear b)
{
    bl_facts *facts = &state->facts;
    if (a.count == 0 && b.count == 0) {
        const double value =
            bl_spec_apply(node, (double[BL_SPEC_OPERANDS]){a.constant, b.constant});
        if (isfinite(value)) {
            return bl_linear_constant(value);
        }
    }
    bl_linear result;
    if (calculate_exactly(facts, node->kind, &a, &b, &result)) {
        return result;
    }
    bl_extent extent = result_extent(node, bl_facts_extent(facts, &a), bl_facts_extent(facts, &b));
    extent.whole = node->type.base == BL_TYPE_INTEGER;
    return bl_facts_symbol(facts, &(bl_symbol_key){node->builtin, node->kind, {a, b}}, extent);
}

/* A run refuses a variate that is not finite. */
static bl_linear variate(bl_symbolic *state, const bl_spec_node *node)
{
    const bool boolean = node->type.base == BL_TYPE_BOOLEAN;
    return draw(state, (bl_extent){node->builtin->never_negative ? 0 : -DBL_MAX,
                                   boolean ? 1 : DBL_MAX, node->type.base != BL_TYPE_REAL, false});
}

static bl_linear operate(bl_symbolic *state, const bl_spec_node *node)
{
    const bl_spec_builtin *builtin = node->builtin;
    if (builtin != NULL && builtin->needs != NULL) {
        return variate(state, node);
    }
    bl_facts *facts = &state->facts;
    const bl_linear a = evaluate(state, node->operands[0]);
    const bl_linear b =
        node->operands[1] != NULL ? evaluate(state, node->operands[1]) : bl_linear_constant(0);
    if (builtin != NULL && builtin->gives == BL_GIVES_LEAST) {
        return bl_facts_less(facts, &b, &a) ? b : a;
    }
    if (builtin != NULL && builtin->gives == BL_GIVES_MOST) {
        return bl_facts_less(facts, &a, &b) ? b : a;
    }
    switch (node->kind) {
    case BL_NODE_LESS:
        return bl_linear_constant(bl_facts_less(facts, &a, &b));
    case BL_NODE_AT_MOST:
        return bl_linear_constant(bl_facts_at_most(facts, &a, &b));
    case BL_NODE_EQUAL:
        return bl_linear_constant(bl_facts_equal(facts, &a, &b));
    default:
        return calculate(state, node, a, b);
    }
}

static bl_linear evaluate(bl_symbolic *state, const bl_spec_node *node)
{
    bl_spec_node *const *operands = node->operands;
    if (node->kind == BL_NODE_CONSTANT || is_over(state)) {
        return bl_linear_constant(node->value);
    }
    state->facts.work++;
    switch (node->kind) {
    case BL_NODE_LOAD: {
        const bl_linear index = locate(state, node, node->variable->count);
        return load(state, node->variable, &index);
    }
    case BL_NODE_FRONT:
        return front(state, node);
    case BL_NODE_VACANCY:
        return draw(state, (bl_extent){1, node->entity->count, true, false});
    case BL_NODE_NOT:
        return bl_linear_constant(!bl_symbolic_holds(state, operands[0]));
    case BL_NODE_AND:
        return bl_linear_constant(bl_symbolic_holds(state, operands[0]) &&
                                  bl_symbolic_holds(state, operands[1]));
    case BL_NODE_OR:
        return bl_linear_constant(bl_symbolic_holds(state, operands[0]) ||
                                  bl_symbolic_holds(state, operands[1]));
    case BL_NODE_CHOOSE:
        return evaluate(state, operands[bl_symbolic_holds(state, operands[0]) ? 1 : 2]);
    default:
        return operate(state, node);
    }
}

bool bl_symbolic_holds(bl_symbolic *state, const bl_spec_node *condition)
{
    const bl_linear value = evaluate(state, condition);
    return is_positive(state, &value);
}

static void lose_track(const bl_spec_node *node, void *context)
{
    bl_symbolic *state = context;
    const bl_spec_variable *written = bl_spec_node_writes(node);
    state->facts.work++;
    if (written != NULL) {
        record(state, &(bl_symbolic_write){.variable = written, .unknown = true});
    }
}

static void perform_for(bl_symbolic *state, const bl_spec_node *loop)
{
    const bl_linear from = evaluate(state, loop->operands[0]);
    const bl_linear to = evaluate(state, loop->operands[1]);
    if (from.count > 0 || to.count > 0 || to.constant - from.constant >= UNROLLED_MAX) {
        bl_spec_walk_live(loop->operands[2], lose_track, state);
        return;
    }
    for (unsigned lap = 0; lap <= to.constant - from.constant && !is_over(state); lap++) {
        store(state, loop->variable, bl_linear_constant(1),
              bl_linear_constant(from.constant + lap));
        bl_symbolic_perform(state, loop->operands[2]);
    }
}

static void change_length(bl_symbolic *state, const bl_spec_node *action, double step)
{
    const bl_spec_variable *length = action->entity->length;
    const bl_linear index = locate(state, action, length->count);
    bl_linear items = load(state, length, &index);
    if (step < 0 && !is_positive(state, &items)) {
        state->failed = true;
    }
    items.constant += step;
    store(state, length, index, items);
}

/* What changes no variable is passed over: at worst it fails, and then nothing follows. */
static void perform_one(bl_symbolic *state, const bl_spec_node *action)
{
    switch (action->kind) {
    case BL_NODE_ASSIGN: {
        const bl_linear index = locate(state, action, action->variable->count);
        store(state, action->variable, index, evaluate(state, action->operands[1]));
        break;
    }
    case BL_NODE_IF:
        bl_symbolic_perform(
            state, action->operands[bl_symbolic_holds(state, action->operands[0]) ? 1 : 2]);
        break;
    case BL_NODE_FOR:
        perform_for(state, action);
        break;
    case BL_NODE_PUSH:
    case BL_NODE_POP:
        change_length(state, action, action->kind == BL_NODE_PUSH ? 1 : -1);
        break;
    default:
        state->stopped = state->stopped || action->kind == BL_NODE_STOP;
        state->failed = state->failed || action->kind == BL_NODE_FAIL;
    }
}

void bl_symbolic_perform(bl_symbolic *state, const bl_spec_node *actions)
{
    for (const bl_spec_node *action = actions; action != NULL && !is_over(state);
         action = action->next) {
        state->facts.work++;
        perform_one(state, action);
    }
}
