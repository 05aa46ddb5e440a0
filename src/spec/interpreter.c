/* The register machine of bytecode.h. */
#include "spec/machine.h"

enum { LAPS_BETWEEN_CHECKS = 1 << 16, LAPS_MAX = 100000000 };

typedef bl_spec_instruction instruction;

BL_SPEC_COLD static bl_status fail_index(bl_spec_machine *machine, const bl_spec_entity *array,
                                         double index)
{
    return BL_FAIL(machine->error, BL_INVALID, "%s has no member %g; it has 1 to %u", array->name,
                   index, array->count);
}

/* Sets *member, counting from 0. */
static inline bl_status locate(bl_spec_machine *machine, const instruction *code,
                               const bl_spec_entity *array, uint32_t *member)
{
    if (array->is_array) {
        const double index = machine->cells[code->b];
        if (!(index >= 1 && index <= array->count)) {
            return fail_index(machine, array, index);
        }
        *member = (uint32_t)index - 1;
    }
    return BL_OK;
}

BL_SPEC_COLD static bl_status fail_store(bl_spec_machine *machine, const instruction *code)
{
    const double value = machine->cells[code->a];
    const char *title = code->origin->variable->title;
    if (isfinite(value)) {
        return BL_FAIL(machine->error, BL_INVALID, "%s would be %g, and an integer ends at %g",
                       title, value, BL_SPEC_INTEGER_MAX);
    }
    return BL_FAIL(machine->error, BL_INVALID, "%s would be %s; is there a division by zero?",
                   title, isnan(value) ? "undefined" : "infinite");
}

static inline bl_status check_range(bl_spec_machine *machine, const instruction *code)
{
    return fabs(machine->cells[code->a]) <= machine->cells[code->c] ? BL_OK
                                                                    : fail_store(machine, code);
}

static inline bl_status access_member(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_variable *variable = code->origin->variable;
    uint32_t member = 0;
    BL_TRY(locate(machine, code, variable->owner, &member));
    if (code->opcode == BL_CODE_LOAD) {
        machine->cells[code->a] = machine->cells[variable->cell + member];
    } else {
        machine->cells[variable->cell + member] = machine->cells[code->c];
    }
    return BL_OK;
}

BL_SPEC_APART static bl_status find_vacancy(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_variable *alive = code->origin->variable;
    for (uint32_t member = 0; member < alive->count; member++) {
        if (machine->cells[alive->cell + member] == 0) {
            machine->cells[code->a] = member + 1;
            return BL_OK;
        }
    }
    return BL_FAIL(machine->error, BL_INVALID, "all %u of %s are alive; declare a larger pool",
                   alive->count, alive->owner->name);
}

BL_SPEC_COLD static bl_status fail_variate(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_builtin *builtin = code->origin->builtin;
    bl_error_set(machine->error, "%s(", builtin->name);
    for (unsigned i = 0; i < builtin->arity; i++) {
        bl_error_append(machine->error, "%s%g", i > 0 ? ", " : "", machine->cells[code->b + i]);
    }
    bl_error_append(machine->error, ") gives no finite value; it needs %s", builtin->needs);
    return BL_INVALID;
}

static inline bl_status call(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_builtin *builtin = code->origin->builtin;
    const double value = builtin->apply(&machine->cells[code->b], &machine->random);
    if (!isfinite(value) && builtin->needs != NULL) {
        return fail_variate(machine, code);
    }
    machine->cells[code->a] = value;
    return BL_OK;
}

BL_SPEC_APART static void draw_ahead(bl_spec_machine *machine)
{
    for (size_t i = 0; i < BL_SPEC_DRAWN_AHEAD; i++) {
        machine->exponentials[i] = bl_random_exponential(&machine->random, 1);
    }
    machine->exponentials_left = BL_SPEC_DRAWN_AHEAD;
}

/* Drawn in batches, so that the choice of the next alarm need not wait for a logarithm. */
static inline bl_status exponential(bl_spec_machine *machine, const instruction *code)
{
    if (machine->exponentials_left == 0) {
        draw_ahead(machine);
    }
    const double value =
        machine->cells[code->b] * machine->exponentials[--machine->exponentials_left];
    if (!(value >= 0 && value < HUGE_VAL)) {
        return fail_variate(machine, code);
    }
    machine->cells[code->a] = value;
    return BL_OK;
}

static inline bl_status lap(bl_spec_machine *machine, const instruction *code)
{
    machine->cells[code->a]++;
    if (++machine->laps == LAPS_MAX) {
        return BL_FAIL(machine->error, BL_TOO_LARGE, "the loops have gone round %d times",
                       LAPS_MAX);
    }
    return machine->laps % LAPS_BETWEEN_CHECKS == 0 ? bl_task_check(machine->task, machine->error)
                                                    : BL_OK;
}

static inline double *item_at(const bl_spec_queue *queue, const bl_spec_entity *entity,
                              uint32_t place)
{
    const size_t slot = (queue->head + place) & (queue->capacity - 1);
    return queue->items + slot * (entity->member_count + 1);
}

/* Moves back the items of higher rank, from *place on. */
BL_SPEC_APART static bl_status make_way(bl_spec_machine *machine, const bl_spec_queue *queue,
                                        const bl_spec_entity *entity, double rank, uint32_t *place)
{
    if (isnan(rank)) {
        return BL_FAIL(machine->error, BL_INVALID, "the rank is undefined");
    }
    for (; *place > 0 && *item_at(queue, entity, *place - 1) > rank; --*place) {
        memcpy(item_at(queue, entity, *place), item_at(queue, entity, *place - 1),
               (entity->member_count + 1) * sizeof(double));
    }
    return BL_OK;
}

static inline bl_status push(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_entity *entity = code->entity;
    uint32_t member = 0;
    BL_TRY(locate(machine, code, entity, &member));
    bl_spec_queue *queue = &machine->queues[code->place + member];
    uint32_t place = queue->count;
    const double rank = machine->cells[code->c];
    if (place == queue->capacity) {
        BL_TRY(bl_spec_queue_grow(queue, entity, machine->error));
    }
    if (!(rank >= queue->top_rank)) {
        BL_TRY(make_way(machine, queue, entity, rank, &place));
    }
    queue->top_rank = rank > queue->top_rank ? rank : queue->top_rank;
    double *item = item_at(queue, entity, place);
    item[0] = rank;
    for (uint32_t i = 0; i < entity->member_count; i++) {
        item[i + 1] = machine->cells[code->a + i];
    }
    /* Only now, since the rank or a field may be this very cell. */
    machine->cells[code->place + member] = ++queue->count;
    return BL_OK;
}

BL_SPEC_COLD static bl_status fail_empty(bl_spec_machine *machine, const bl_spec_entity *queue,
                                         uint32_t member)
{
    const bl_spec_label label = bl_spec_member_label(queue, member + 1);
    return BL_FAIL(machine->error, BL_INVALID, "%s is empty; test #%s > 0 first", label.text,
                   label.text);
}

static inline bl_status use_front(bl_spec_machine *machine, const instruction *code, bool pop)
{
    const bl_spec_entity *entity = code->entity;
    uint32_t member = 0;
    BL_TRY(locate(machine, code, entity, &member));
    bl_spec_queue *queue = &machine->queues[code->place + member];
    if (queue->count == 0) {
        return fail_empty(machine, entity, member);
    }
    if (pop) {
        queue->head = (queue->head + 1) & (queue->capacity - 1);
        machine->cells[code->place + member] = --queue->count;
    } else {
        machine->cells[code->a] = item_at(queue, entity, 0)[1 + code->field];
    }
    return BL_OK;
}

BL_SPEC_COLD static void log_alarm(bl_spec_machine *machine, bl_spec_ring ring, double time)
{
    const bl_spec_label label = bl_spec_member_label(ring.alarm, ring.member);
    if (isnan(time)) {
        bl_spec_journal_add(machine->log, machine->moment, time, "cancel %s", label.text);
    } else {
        bl_spec_journal_add(machine->log, machine->moment, (double)NAN, "set %s for %.6g",
                            label.text, time);
    }
}

static inline bl_status set_alarm(bl_spec_machine *machine, const instruction *code)
{
    uint32_t member = 0;
    BL_TRY(locate(machine, code, code->entity, &member));
    const bl_spec_ring ring = {code->entity, member + 1, machine->moment.cluster};
    const double delay = machine->cells[code->c];
    const double time = machine->moment.time + delay;
    if (!(delay >= 0 && time < HUGE_VAL)) {
        return BL_FAIL(machine->error, BL_INVALID,
                       "the delay of %s is %g; it must be finite, and 0 or more", ring.alarm->name,
                       delay);
    }
    if (machine->log != NULL && ring.alarm->kind == BL_ENTITY_ALARM) {
        log_alarm(machine, ring, time);
    }
    return bl_spec_agenda_set(&machine->agenda, time, ring, &machine->cells[code->a],
                              machine->error);
}

BL_SPEC_APART static bl_status cancel_alarm(bl_spec_machine *machine, const instruction *code)
{
    uint32_t member = 0;
    BL_TRY(locate(machine, code, code->entity, &member));
    const bl_spec_ring ring = {code->entity, member + 1, machine->moment.cluster};
    if (machine->log != NULL) {
        log_alarm(machine, ring, (double)NAN);
    }
    BL_TRY(bl_spec_agenda_cancel(&machine->agenda, ring, code->origin->operands[2],
                                 &machine->cells[code->a], machine->error));
    return bl_task_check(machine->task, machine->error);
}

static inline bl_status observe(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_entity *tally = code->entity;
    const double value = machine->cells[code->c];
    if (!isfinite(value)) {
        return BL_FAIL(machine->error, BL_INVALID, "%s cannot observe %g", tally->name, value);
    }
    bl_spec_gauge_add(&machine->gauges[code->place], value, 1);
    if (machine->log != NULL) {
        bl_spec_journal_add(machine->log, machine->moment, (double)NAN, "observe %s: %.6g",
                            tally->name, value);
    }
    return BL_OK;
}

BL_SPEC_APART static bl_status output(bl_spec_machine *machine, const instruction *code)
{
    const bl_spec_node *operand = code->origin->operands[1];
    const double value = operand != NULL ? machine->cells[code->c] : (double)NAN;
    bl_spec_journal *journal = machine->log != NULL ? machine->log : machine->output;
    if (journal == NULL) {
        return BL_OK;
    }
    if (operand != NULL && (journal == machine->log || operand->type.base == BL_TYPE_WORD)) {
        bl_spec_journal_add(journal, machine->moment, (double)NAN, "%s %s", code->origin->text,
                            bl_spec_format(operand->type, value).text);
    } else {
        bl_spec_journal_add(journal, machine->moment, value, "%s", code->origin->text);
    }
    return BL_OK;
}

BL_SPEC_COLD static bl_status blame(bl_spec_machine *machine, const instruction *code,
                                    bl_status status)
{
    if (status != BL_CANCELLED) {
        bl_error_prefix(machine->error, "%s:%u: at time %.6g", machine->spec->path,
                        code->origin->line, machine->moment.time);
    }
    return status;
}

/* How far beyond the next instruction to go. */
static inline int32_t skip(const instruction *code, bool jumps)
{
    return jumps ? (int32_t)code->a - 1 : 0;
}

/* NOLINTNEXTLINE(readability-function-size): a second switch costs a second mispredicted jump. */
bl_spec_answer bl_spec_interpret(bl_spec_machine *machine, const instruction *code)
{
    double *const cells = machine->cells;
    for (bl_status status = BL_OK;; code++) {
        switch (code->opcode) {
        case BL_CODE_RETURN:
            return (bl_spec_answer){BL_OK, code->a != 0};
        case BL_CODE_MOVE:
            cells[code->a] = cells[code->b];
            break;
        case BL_CODE_ADD:
            cells[code->a] = cells[code->b] + cells[code->c];
            break;
        case BL_CODE_SUBTRACT:
            cells[code->a] = cells[code->b] - cells[code->c];
            break;
        case BL_CODE_MULTIPLY:
            cells[code->a] = cells[code->b] * cells[code->c];
            break;
        case BL_CODE_DIVIDE:
            cells[code->a] = bl_spec_divide(cells[code->b], cells[code->c]);
            break;
        case BL_CODE_IF_LESS:
            code += skip(code, cells[code->b] < cells[code->c]);
            break;
        case BL_CODE_UNLESS_LESS:
            code += skip(code, !(cells[code->b] < cells[code->c]));
            break;
        case BL_CODE_IF_AT_MOST:
            code += skip(code, cells[code->b] <= cells[code->c]);
            break;
        case BL_CODE_UNLESS_AT_MOST:
            code += skip(code, !(cells[code->b] <= cells[code->c]));
            break;
        case BL_CODE_IF_EQUAL:
            code += skip(code, cells[code->b] == cells[code->c]);
            break;
        case BL_CODE_UNLESS_EQUAL:
            code += skip(code, cells[code->b] != cells[code->c]);
            break;
        case BL_CODE_JUMP:
            code += skip(code, true);
            break;
        case BL_CODE_CHECK:
            status = check_range(machine, code);
            break;
        case BL_CODE_LOAD:
        case BL_CODE_STORE:
            status = access_member(machine, code);
            break;
        case BL_CODE_FRONT:
            status = use_front(machine, code, false);
            break;
        case BL_CODE_VACANCY:
            status = find_vacancy(machine, code);
            break;
        case BL_CODE_CALL:
            status = call(machine, code);
            break;
        case BL_CODE_EXPONENTIAL:
            status = exponential(machine, code);
            break;
        case BL_CODE_LAP:
            status = lap(machine, code);
            break;
        case BL_CODE_PUSH:
            status = push(machine, code);
            break;
        case BL_CODE_POP:
            status = use_front(machine, code, true);
            break;
        case BL_CODE_SET:
            status = set_alarm(machine, code);
            break;
        case BL_CODE_CANCEL:
            status = cancel_alarm(machine, code);
            break;
        case BL_CODE_OBSERVE:
            status = observe(machine, code);
            break;
        case BL_CODE_OUTPUT:
            status = output(machine, code);
            break;
        case BL_CODE_STOP:
            machine->stop = code->origin;
            break;
        case BL_CODE_FAIL:
            status = BL_FAIL(machine->error, BL_INVALID, "%s", code->origin->text);
            break;
        default:
            __builtin_unreachable();
        }
        if (status != BL_OK) {
            return (bl_spec_answer){blame(machine, code, status), false};
        }
    }
}
