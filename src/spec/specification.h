/*
 * A condition specification (Nance, Overstreet and Page 1996), parsed and type-checked. It is built
 * for one set of parameter values, which are constants in it, so whatever is proved of it holds for
 * the run that uses it. Every value is a double: false is 0, and a word of a one_of its place.
 */
#ifndef BL_SPEC_SPECIFICATION_H
#define BL_SPEC_SPECIFICATION_H

#include "base/error.h"
#include "spec/builtins.h"
#include "spec/declaration.h"

enum {
    BL_SPEC_CLUSTERS_MAX = 512,
    BL_SPEC_ENTITIES_MAX = 1024,
    BL_SPEC_MEMBERS_MAX = 32,
    BL_SPEC_CELLS_MAX = 1 << 22,
    BL_SPEC_OPERANDS = 3
};

/* Low enough that sums of a few integers are exact in a double. */
#define BL_SPEC_INTEGER_MAX 1e15

typedef enum { BL_TYPE_BOOLEAN, BL_TYPE_INTEGER, BL_TYPE_REAL, BL_TYPE_WORD } bl_spec_base;

typedef struct {
    bl_spec_base base;
    uint32_t word_count; /* 0 for a quoted word that has not met its one_of yet */
    const char *const *words;
} bl_spec_type;

typedef struct bl_spec_entity bl_spec_entity;
typedef struct bl_spec_node bl_spec_node;

typedef enum {
    BL_ROLE_STATE, /* an attribute, or the length of a queue or pool */
    BL_ROLE_FIELD, /* of a queue's items, an alarm or a statistic */
    BL_ROLE_LOCAL, /* lasts for one run of a cluster */
    BL_ROLE_CLOCK
} bl_spec_role;

/* Holds `count` cells of a run's memory: one for each member of an array. */
typedef struct {
    const char *name;  /* "busy" */
    const char *title; /* "server.busy" */
    const bl_spec_entity *owner;
    bl_spec_role role;
    bl_spec_type type;
    uint32_t line;
    uint32_t cell;
    uint32_t count;
    double initial;
    bool has_initial;
    bool read_only;
    bool built_in; /* the author did not declare it */
} bl_spec_variable;

typedef enum {
    BL_ENTITY_PARAMETER,
    BL_ENTITY_OBJECT,
    BL_ENTITY_POOL, /* its last member is `alive` */
    BL_ENTITY_QUEUE,
    BL_ENTITY_ALARM,
    BL_ENTITY_ARRIVALS,
    BL_ENTITY_TALLY,
    BL_ENTITY_AVERAGE,
    BL_ENTITY_FINAL
} bl_spec_entity_kind;

/* The members of arrivals and of statistics, in order. */
enum { BL_ARRIVAL_FILE, BL_ARRIVAL_SIZE, BL_ARRIVAL_WRITE, BL_ARRIVAL_FIELDS };
enum { BL_MEASURE_MEAN, BL_MEASURE_SD, BL_MEASURE_MIN, BL_MEASURE_MAX, BL_MEASURE_COUNT };

/* Whatever has a name throughout the model. */
struct bl_spec_entity {
    bl_spec_entity_kind kind;
    const char *name;
    uint32_t line;
    uint32_t number;
    uint32_t count;
    bool is_array;
    bool mentioned;
    bl_spec_variable *members; /* in consecutive cells */
    uint32_t member_count;
    uint32_t carried; /* members that a ring must carry: none of arrivals that nobody reads */
    bl_spec_variable *length; /* of a queue or pool */
    bl_spec_variable *index;  /* of an array of alarms: the member that rang */
    bl_spec_node *value;      /* of a parameter or statistic; for arrivals, the SET of the next */
};

/* An `index` operand counts from 1, and is the constant 1 for what is not an array. */
typedef enum {
    BL_NODE_CONSTANT,
    BL_NODE_LOAD,    /* variable; index */
    BL_NODE_FRONT,   /* variable, a field of the queue `entity`; index */
    BL_NODE_VACANCY, /* the first index at which the pool `entity` has no living member */
    BL_NODE_NOT,
    BL_NODE_AND,
    BL_NODE_OR,
    BL_NODE_CHOOSE,
    BL_NODE_LESS,
    BL_NODE_AT_MOST,
    BL_NODE_EQUAL,
    BL_NODE_ADD,
    BL_NODE_SUBTRACT,
    BL_NODE_MULTIPLY,
    BL_NODE_DIVIDE,
    BL_NODE_CALL, /* builtin; its arguments */

    /* Actions, which `next` links into lists. */
    BL_NODE_ASSIGN,  /* variable; index, value */
    BL_NODE_IF,      /* test, then, else */
    BL_NODE_FOR,     /* variable; from, to, body */
    BL_NODE_FIELD,   /* variable; nothing, value */
    BL_NODE_PUSH,    /* entity; index, rank, fields */
    BL_NODE_POP,     /* entity; index */
    BL_NODE_SET,     /* entity; index, delay, fields */
    BL_NODE_CANCEL,  /* entity; index, nothing, the fields to match */
    BL_NODE_OBSERVE, /* entity; nothing, value */
    BL_NODE_OUTPUT,  /* text; nothing, any value */
    BL_NODE_STOP,    /* any text */
    BL_NODE_FAIL     /* text */
} bl_spec_node_kind;

struct bl_spec_node {
    bl_spec_node_kind kind;
    bl_spec_type type;
    uint32_t line;
    uint32_t height;
    double value;
    const char *text;
    const bl_spec_variable *variable;
    const bl_spec_entity *entity;
    const bl_spec_builtin *builtin;
    bl_spec_node *operands[BL_SPEC_OPERANDS];
    bl_spec_node *next;
};

/* A mixed cluster that waits after its alarm is built as a TIME and a STATE cluster. */
typedef enum {
    BL_CLUSTER_START,
    BL_CLUSTER_TIME,
    BL_CLUSTER_MIXED,
    BL_CLUSTER_STATE
} bl_spec_cluster_kind;

typedef struct {
    bl_spec_cluster_kind kind;
    const char *name;
    uint32_t line;
    const bl_spec_entity *alarm;
    uint32_t member; /* of that alarm, or 0 for any */
    bl_spec_node *condition;
    bl_spec_node *actions;
} bl_spec_cluster;

typedef struct bl_spec_block bl_spec_block;

typedef struct {
    const char *path;
    bl_spec_entity entities[BL_SPEC_ENTITIES_MAX];
    uint32_t entity_count;
    bl_spec_cluster clusters[BL_SPEC_CLUSTERS_MAX]; /* in the order of the file */
    uint32_t cluster_count;
    uint32_t start; /* the one cluster of that kind */
    bl_spec_variable now;
    bl_spec_variable elapsed; /* since the warm-up */
    uint32_t cell_count;
    bl_spec_block *blocks;
    size_t allocated;
} bl_spec;

/* An error starts with the model's path and line. */
BL_MUST_CHECK bl_status bl_spec_build(const bl_spec_source *source, bl_spec **result,
                                      bl_error *error);
void bl_spec_free(bl_spec *spec);

/* Zeroed memory that lasts as long as `spec`. NULL if there is none. */
void *bl_spec_allocate(bl_spec *spec, size_t count, size_t size);

const char *bl_spec_type_name(bl_spec_type type);

/* For messages: "a queue". */
const char *bl_spec_entity_noun(bl_spec_entity_kind kind);

static inline bool bl_spec_is_statistic(const bl_spec_entity *entity)
{
    return entity->kind >= BL_ENTITY_TALLY;
}

static inline uint32_t bl_spec_member_number(const bl_spec_variable *member)
{
    return (uint32_t)(member - member->owner->members);
}

/* An entity's variables of BL_ROLE_STATE by place, and then NULL. */
const bl_spec_variable *bl_spec_state(const bl_spec_entity *entity, uint32_t place);

/* The variable that a node itself reads or writes, if any. A queue is known by its length. */
const bl_spec_variable *bl_spec_node_reads(const bl_spec_node *node);
const bl_spec_variable *bl_spec_node_writes(const bl_spec_node *node);

/* Applies an operator from BL_NODE_NOT to BL_NODE_CALL, as a run would. It must not be random. */
double bl_spec_apply(const bl_spec_node *node, const double *operands);

typedef void bl_spec_visitor(const bl_spec_node *node, void *context);

/* Visit a list and all below it, operands first. The second skips branches that cannot be taken. */
void bl_spec_walk(const bl_spec_node *list, bl_spec_visitor *visit, void *context);
void bl_spec_walk_live(const bl_spec_node *list, bl_spec_visitor *visit, void *context);

typedef struct {
    char text[64];
} bl_spec_value_text;

bl_spec_value_text bl_spec_format(bl_spec_type type, double value);

#endif
