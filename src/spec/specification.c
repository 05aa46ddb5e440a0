#include "spec/specification.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

struct bl_spec_block {
    bl_spec_block *next;
    max_align_t items[];
};

void *bl_spec_allocate(bl_spec *spec, size_t count, size_t size)
{

    bl_spec_block *block = bl_allocate(1, sizeof *block + count * size);
    if (block == NULL) {
        return NULL;
    }
    block->next = spec->blocks;
    spec->blocks = block;
    spec->allocated += count * size;
    return block->items;
}

void bl_spec_free(bl_spec *spec)
{
    while (spec != NULL && spec->blocks != NULL) {
        bl_spec_block *block = spec->blocks;
        spec->blocks = block->next;
        free(block);
    }
    free(spec);
}

const char *bl_spec_type_name(bl_spec_type type)
{
    static const char *const names[] = {"boolean", "integer", "real", "one_of"};
    return names[type.base];
}

const char *bl_spec_entity_noun(bl_spec_entity_kind kind)
{
    static const char *const nouns[] = {
        "a parameter",          "an object", "a pool",     "a queue",       "an alarm",
        "a stream of arrivals", "a tally",   "an average", "a final value",
    };
    return nouns[kind];
}

const bl_spec_variable *bl_spec_state(const bl_spec_entity *entity, uint32_t place)
{
    const bool has_attributes = entity->kind == BL_ENTITY_OBJECT || entity->kind == BL_ENTITY_POOL;
    const uint32_t attributes = has_attributes ? entity->member_count : 0;
    if (place < attributes) {
        return &entity->members[place];
    }
    return place == attributes ? entity->length : NULL;
}

const bl_spec_variable *bl_spec_node_reads(const bl_spec_node *node)
{
    switch (node->kind) {
    case BL_NODE_LOAD:
    case BL_NODE_VACANCY:
        return node->variable;
    case BL_NODE_FRONT:
        return node->entity->length;
    default:
        return NULL;
    }
}

const bl_spec_variable *bl_spec_node_writes(const bl_spec_node *node)
{
    switch (node->kind) {
    case BL_NODE_ASSIGN:
    case BL_NODE_FOR:
        return node->variable;
    case BL_NODE_PUSH:
    case BL_NODE_POP:
        return node->entity->length;
    default:
        return NULL;
    }
}

double bl_spec_apply(const bl_spec_node *node, const double *operands)
{
    const double a = operands[0];
    const double b = operands[1];
    switch (node->kind) {
    case BL_NODE_NOT:
        return a == 0;
    case BL_NODE_AND:
        return a != 0 && b != 0;
    case BL_NODE_OR:
        return a != 0 || b != 0;
    case BL_NODE_CHOOSE:
        return a != 0 ? b : operands[2];
    case BL_NODE_LESS:
        return a < b;
    case BL_NODE_AT_MOST:
        return a <= b;
    case BL_NODE_EQUAL:
        return a == b;
    case BL_NODE_ADD:
        return a + b;
    case BL_NODE_SUBTRACT:
        return a - b;
    case BL_NODE_MULTIPLY:
        return a * b;
    case BL_NODE_DIVIDE:
        return bl_spec_divide(a, b);
    default:
        return node->builtin->apply(operands, NULL);
    }
}

static bool is_dead_branch(const bl_spec_node *node, size_t place)
{
    return node->kind == BL_NODE_IF && node->operands[0]->kind == BL_NODE_CONSTANT &&
           place == (node->operands[0]->value != 0 ? 2 : 1);
}

static void walk(const bl_spec_node *list, bool live, bl_spec_visitor *visit, void *context)
{
    for (const bl_spec_node *node = list; node != NULL; node = node->next) {
        for (size_t i = 0; i < BL_SPEC_OPERANDS; i++) {
            if (!live || !is_dead_branch(node, i)) {
                walk(node->operands[i], live, visit, context);
            }
        }
        visit(node, context);
    }
}

void bl_spec_walk(const bl_spec_node *list, bl_spec_visitor *visit, void *context)
{
    walk(list, false, visit, context);
}

void bl_spec_walk_live(const bl_spec_node *list, bl_spec_visitor *visit, void *context)
{
    walk(list, true, visit, context);
}

bl_spec_value_text bl_spec_format(bl_spec_type type, double value)
{
    bl_spec_value_text shown;
    if (type.base == BL_TYPE_BOOLEAN) {
        snprintf(shown.text, sizeof shown.text, "%s", value != 0 ? "true" : "false");
    } else if (type.base == BL_TYPE_WORD) {
        snprintf(shown.text, sizeof shown.text, "%s", type.words[(size_t)value]);
    } else {
        snprintf(shown.text, sizeof shown.text, "%.*g", type.base == BL_TYPE_INTEGER ? 16 : 6,
                 value + 0.0);
    }
    return shown;
}
