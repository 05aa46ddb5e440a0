/*
 * Attributes that others always determine. Relations are guessed from the way the actions are
 * written, and one is reported only once proved: it holds after the start, and every cluster keeps
 * it.
 */
#include "spec/diagnosis.h"
#include "spec/parser.h"

enum { PAIRS_MAX = 16 };

typedef struct {
    bl_diagnosis *diagnosis;
    bl_parser maker;
    const bl_spec_variable *subject;
    const bl_spec_variable *other;
    bl_spec_node *index; /* stands for any one member of an array */
    bool found;
} inquiry;

static bl_spec_node *join(inquiry *self, bl_spec_node_kind kind, bl_spec_node *a, bl_spec_node *b)
{
    return bl_parser_node(
        &self->maker, (bl_spec_node){.kind = kind, .type.base = BL_TYPE_REAL, .operands = {a, b}});
}

static bl_spec_node *number(inquiry *self, double value)
{
    return bl_parser_constant(&self->maker, BL_TYPE_REAL, value);
}

static bl_spec_node *value_of(inquiry *self, const bl_spec_variable *variable)
{
    return bl_parser_load(&self->maker, variable, variable->count > 1 ? self->index : NULL);
}

static bl_spec_node *for_any_member(inquiry *self, bl_spec_node *relation)
{
    bl_spec_node *below = join(self, BL_NODE_LESS, self->index, number(self, 1));
    bl_spec_node *above = join(self, BL_NODE_LESS, number(self, self->subject->count), self->index);
    return join(self, BL_NODE_OR, join(self, BL_NODE_OR, below, above), relation);
}

static bool is_invariant(inquiry *self, bl_spec_node *relation)
{
    const bl_spec *spec = self->diagnosis->spec;
    bl_spec_claim claim = {.condition = for_any_member(self, relation), .value = true};
    bool holds = bl_parser_ok(&self->maker);
    for (claim.cluster = 0; holds && claim.cluster < spec->cluster_count; claim.cluster++) {
        claim.given_before = claim.cluster != spec->start;
        holds = bl_spec_prove(self->diagnosis->prover, claim) == BL_PROVED;
    }
    return holds;
}

static void conjecture(inquiry *self, bl_spec_node *relation, const char *wording)
{
    if (!self->found && is_invariant(self, relation)) {
        self->found = true;
        bl_diagnosis_add(self->diagnosis, BL_FOUND_DETERMINED, self->subject->line,
                         self->subject->title, "%s", wording);
    }
}

/* The constant that a list of actions leaves in a variable, or else `fallback`. */
static double constant_given(const bl_spec_node *actions, const bl_spec_variable *variable,
                             double fallback)
{
    for (const bl_spec_node *action = actions; action != NULL; action = action->next) {
        if (action->kind == BL_NODE_FOR) {
            fallback = constant_given(action->operands[2], variable, fallback);
        } else if (action->kind == BL_NODE_ASSIGN && action->variable == variable &&
                   action->operands[1]->kind == BL_NODE_CONSTANT) {
            fallback = action->operands[1]->value;
        }
    }
    return fallback;
}

static double first_value(const inquiry *self, const bl_spec_variable *variable)
{
    const bl_spec *spec = self->diagnosis->spec;
    return constant_given(spec->clusters[spec->start].actions, variable, variable->initial);
}

typedef struct {
    const bl_spec_variable *variable;
    double step;
} stepping;

static void note_step(const bl_spec_node *node, void *context)
{
    stepping *self = context;
    if (bl_spec_node_writes(node) != self->variable) {
        return;
    }
    const bl_spec_node *value = node->operands[1];
    if (node->kind != BL_NODE_ASSIGN) {
        self->step = node->kind == BL_NODE_PUSH ? 1 : -1;
    } else if ((value->kind == BL_NODE_ADD || value->kind == BL_NODE_SUBTRACT) &&
               value->operands[1]->kind == BL_NODE_CONSTANT) {
        self->step = value->operands[1]->value * (value->kind == BL_NODE_ADD ? 1 : -1);
    }
}

/* The ratio of their steps in a cluster that steps both; 1 if there is none. */
static double guess_slope(const inquiry *self)
{
    const bl_spec *spec = self->diagnosis->spec;
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        stepping subject = {self->subject, 0};
        stepping other = {self->other, 0};
        bl_spec_walk_live(spec->clusters[i].actions, note_step, &subject);
        bl_spec_walk_live(spec->clusters[i].actions, note_step, &other);
        if (subject.step != 0 && other.step != 0 && i != spec->start) {
            return subject.step / other.step;
        }
    }
    return 1;
}

static void try_line(inquiry *self)
{
    const double slope = guess_slope(self);
    const double offset = first_value(self, self->subject) - slope * first_value(self, self->other);
    if (!isfinite(offset)) {
        return;
    }
    bl_spec_node *line = value_of(self, self->other);
    const char *wording = self->other->title;
    if (slope != 1) {
        line = join(self, BL_NODE_MULTIPLY, number(self, slope), line);
        wording = bl_parser_print(&self->maker, "%g * %s", slope, wording);
    }
    if (offset != 0) {
        line = join(self, BL_NODE_ADD, line, number(self, offset));
        wording = bl_parser_print(&self->maker, "%s %c %g", wording, offset < 0 ? '-' : '+',
                                  fabs(offset));
    }
    conjecture(self, join(self, BL_NODE_EQUAL, value_of(self, self->subject), line),
               bl_parser_print(&self->maker, "always %s", wording));
}

/* A flag for a count that is, or is not, above zero. */
static void try_flag(inquiry *self)
{
    bl_spec_node *count = value_of(self, self->other);
    bl_spec_node *natural = join(self, BL_NODE_AT_MOST, number(self, 0), count);
    for (int positive = 0; positive <= 1; positive++) {
        bl_spec_node *test = positive ? join(self, BL_NODE_LESS, number(self, 0), count)
                                      : join(self, BL_NODE_EQUAL, number(self, 0), count);
        bl_spec_node *agrees = join(self, BL_NODE_EQUAL, value_of(self, self->subject), test);
        conjecture(self, join(self, BL_NODE_AND, natural, agrees),
                   bl_parser_print(&self->maker, "always %s %s 0", self->other->title,
                                   positive ? ">" : "=="));
    }
}

/* The subject's value for each value of the other, as the actions set them side by side. */
typedef struct {
    double keys[PAIRS_MAX];
    double values[PAIRS_MAX];
    size_t count;
} pairing;

static void add_pair(pairing *pairs, double key, double value)
{
    bool wanted = !isnan(key) && !isnan(value) && pairs->count < PAIRS_MAX;
    for (size_t i = 0; wanted && i < pairs->count; i++) {
        wanted = pairs->keys[i] != key;
    }
    if (wanted) {
        pairs->keys[pairs->count] = key;
        pairs->values[pairs->count++] = value;
    }
}

static void collect_pairs(const inquiry *self, const bl_spec_node *actions, pairing *pairs)
{
    add_pair(pairs, constant_given(actions, self->other, (double)NAN),
             constant_given(actions, self->subject, (double)NAN));
    for (const bl_spec_node *action = actions; action != NULL; action = action->next) {
        if (action->kind == BL_NODE_IF) {
            collect_pairs(self, action->operands[1], pairs);
            collect_pairs(self, action->operands[2], pairs);
        }
    }
}

static void try_table(inquiry *self)
{
    const bl_spec *spec = self->diagnosis->spec;
    pairing pairs = {.count = 0};
    add_pair(&pairs, first_value(self, self->other), first_value(self, self->subject));
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        collect_pairs(self, spec->clusters[i].actions, &pairs);
    }
    /* A key that is only ever set alone keeps company with the subject's first value. */
    for (uint32_t word = 0; word < self->other->type.word_count; word++) {
        add_pair(&pairs, word, pairs.values[0]);
    }
    bl_spec_node *any = number(self, 0);
    for (size_t i = 0; i < pairs.count; i++) {
        bl_spec_node *key =
            join(self, BL_NODE_EQUAL, value_of(self, self->other), number(self, pairs.keys[i]));
        bl_spec_node *value =
            join(self, BL_NODE_EQUAL, value_of(self, self->subject), number(self, pairs.values[i]));
        any = join(self, BL_NODE_OR, any, join(self, BL_NODE_AND, key, value));
    }
    conjecture(self, any,
               bl_parser_print(&self->maker, "always follows from %s", self->other->title));
}

static bool is_numeric(const bl_spec_variable *variable)
{
    return variable->type.base == BL_TYPE_INTEGER || variable->type.base == BL_TYPE_REAL;
}

/* What determines the subject must be written wherever the subject is. */
static bool keeps_company(const inquiry *self)
{
    const bl_spec_graph *graph = self->diagnosis->graph;
    bool always = self->other != self->subject && self->other->count == self->subject->count;
    for (uint32_t i = 0; always && i < graph->spec->cluster_count; i++) {
        const bl_spec_accesses *outputs = &graph->effects[i].outputs;
        always = i == graph->spec->start || !bl_spec_touches(outputs, self->subject) ||
                 bl_spec_touches(outputs, self->other);
    }
    return always;
}

/* Of two attributes that determine each other, only one is redundant. */
static bool is_reported(const bl_spec_findings *findings, const bl_spec_variable *variable)
{
    for (size_t i = 0; i < findings->count; i++) {
        if (findings->items[i].kind == BL_FOUND_DETERMINED &&
            findings->items[i].subject == variable->title) {
            return true;
        }
    }
    return false;
}

static void try_other(inquiry *self)
{
    if (self->found || !keeps_company(self) ||
        is_reported(self->diagnosis->findings, self->other)) {
        return;
    }
    if (is_numeric(self->subject) && is_numeric(self->other)) {
        try_line(self);
    } else if (self->subject->type.base == BL_TYPE_BOOLEAN && is_numeric(self->other)) {
        try_flag(self);
    }
    try_table(self);
}

typedef struct {
    const inquiry *inquiry;
    const bl_spec_variable *source;
    bool usable;
} formula;

static void check_term(const bl_spec_node *node, void *context)
{
    formula *self = context;
    const bl_spec_variable *read = bl_spec_node_reads(node);
    if (read != NULL) {
        self->usable = self->usable && read->role == BL_ROLE_STATE &&
                       read != self->inquiry->subject &&
                       !is_reported(self->inquiry->diagnosis->findings, read);
        self->source = self->source != NULL ? self->source : read;
    }
}

/* An assignment from other attributes may be one that is repeated whenever they change. */
static void try_formula(const bl_spec_node *node, void *context)
{
    inquiry *self = context;
    if (node->kind != BL_NODE_ASSIGN || node->variable != self->subject ||
        self->subject->count > 1) {
        return;
    }
    formula terms = {self, NULL, true};
    bl_spec_walk(node->operands[1], check_term, &terms);
    if (terms.usable && terms.source != NULL) {
        conjecture(self,
                   join(self, BL_NODE_EQUAL, value_of(self, self->subject), node->operands[1]),
                   bl_parser_print(&self->maker, "follows from %s by line %u", terms.source->title,
                                   node->line));
    }
}

void bl_diagnose_determined(bl_diagnosis *diagnosis, const bl_spec_variable *variable)
{
    bl_spec *spec = diagnosis->spec;
    bl_error no_room;
    inquiry self = {
        .diagnosis = diagnosis, .maker = {.spec = spec, .error = &no_room}, .subject = variable};
    const bl_spec_variable member = {
        .role = BL_ROLE_LOCAL, .type.base = BL_TYPE_INTEGER, .count = 1};
    self.index =
        variable->count > 1 ? bl_parser_load(&self.maker, &member, NULL) : number(&self, 1);
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        bl_spec_walk_live(spec->clusters[i].actions, try_formula, &self);
    }
    for (uint32_t i = 0; i < spec->entity_count && !bl_spec_prover_is_spent(diagnosis->prover);
         i++) {
        for (uint32_t j = 0; (self.other = bl_spec_state(&spec->entities[i], j)) != NULL; j++) {
            try_other(&self);
        }
    }
    diagnosis->out_of_memory = diagnosis->out_of_memory || self.maker.status == BL_NO_MEMORY;
}
