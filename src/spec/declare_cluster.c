/* Turns the declaration of a cluster, or of a family of them, into clusters. */
#include <string.h>

#include "spec/parser.h"

static void note_arrival_read(const bl_spec_node *node, void *context)
{
    bl_spec *spec = context;
    const bl_spec_entity *owner = node->kind == BL_NODE_LOAD ? node->variable->owner : NULL;
    if (owner != NULL && owner->kind == BL_ENTITY_ARRIVALS) {
        spec->entities[owner->number].carried = owner->member_count;
    }
}

static void add_cluster(bl_parser *parser, bl_spec_cluster cluster)
{
    bl_spec *spec = parser->spec;
    parser->line = cluster.line;
    for (uint32_t i = 0; i < spec->cluster_count; i++) {
        const bl_spec_cluster *other = &spec->clusters[i];
        if (strcmp(other->name, cluster.name) == 0) {
            bl_parser_fail(parser, "there is already a cluster '%s', on line %u", other->name,
                           other->line);
        } else if (other->kind == BL_CLUSTER_START && cluster.kind == BL_CLUSTER_START) {
            bl_parser_fail(parser,
                           "only one cluster can be on \"start\", and '%s' is; use 'for' in it",
                           other->name);
        }
    }
    if (spec->cluster_count == BL_SPEC_CLUSTERS_MAX) {
        bl_parser_fail(parser, "a model may have at most %d clusters", BL_SPEC_CLUSTERS_MAX);
        return;
    }
    if (bl_parser_ok(parser)) {
        bl_spec_walk(cluster.condition, note_arrival_read, spec);
        bl_spec_walk(cluster.actions, note_arrival_read, spec);
    }
    spec->start = cluster.kind == BL_CLUSTER_START ? spec->cluster_count : spec->start;
    spec->clusters[spec->cluster_count++] = cluster;
}

static void read_alarm(bl_parser *parser, const bl_spec_entry *entry, bl_spec_cluster *cluster)
{
    bl_parser_open(parser, entry->value, BL_IN_CONSTANT);
    if (bl_parser_accept(parser, "start")) {
        cluster->kind = BL_CLUSTER_START;
        bl_parser_close(parser);
        return;
    }
    const bl_spec_entity *named = bl_parser_find_entity(parser, parser->lexer.token.text);
    const bool arrives = named != NULL && named->kind == BL_ENTITY_ARRIVALS;
    cluster->kind = BL_CLUSTER_TIME;
    cluster->alarm = bl_parse_entity(parser, arrives ? BL_ENTITY_ARRIVALS : BL_ENTITY_ALARM);
    if (cluster->alarm != NULL && cluster->alarm->is_array && bl_parser_accept(parser, "[")) {
        const int32_t member = bl_parse_whole(parser, "the index of an alarm");
        if (member < 1 || (uint32_t)member > cluster->alarm->count) {
            bl_parser_fail(parser, "%s has no member %d; it has 1 to %u", cluster->alarm->name,
                           member, cluster->alarm->count);
        }
        cluster->member = (uint32_t)member;
        bl_parser_expect(parser, "]");
    }
    bl_parser_close(parser);
}

static bl_spec_node *read_condition(bl_parser *parser, const bl_spec_entry *entry,
                                    bl_spec_context context)
{
    bl_parser_open(parser, entry->value, context);
    bl_spec_node *condition = bl_parse_expression(parser);
    bl_parser_close(parser);
    return bl_parser_require(parser, condition, BL_TYPE_BOOLEAN, "a condition");
}

static bl_binding ringing(const bl_spec_entity *alarm)
{
    return (bl_binding){.name = alarm->name, .entity = alarm, .fields = alarm->members};
}

/* Adds a cluster that puts each ring in a queue, where it waits for the condition. */
static const bl_spec_entity *add_waiting_room(bl_parser *parser, bl_spec_cluster ring)
{
    bl_spec_entity *queue = bl_parser_add_entity(parser, BL_ENTITY_QUEUE,
                                                 bl_parser_print(parser, "rings of %s", ring.name));
    if (queue == NULL) {
        return NULL;
    }
    for (uint32_t i = 0; i < ring.alarm->member_count; i++) {
        bl_spec_variable field = ring.alarm->members[i];
        field.built_in = true;
        bl_parser_add_member(parser, queue, field);
    }
    bl_parser_add_length(parser, queue);
    const bl_binding item = ringing(ring.alarm);
    bl_spec_node *one = bl_parser_constant(parser, BL_TYPE_INTEGER, 1);
    ring.name = bl_parser_print(parser, "%s (ring)", ring.name);
    ring.actions = bl_parser_node(
        parser,
        (bl_spec_node){.kind = BL_NODE_PUSH,
                       .entity = queue,
                       .operands = {one, one, bl_parser_copy_fields(parser, queue, &item)}});
    add_cluster(parser, ring);
    return bl_parser_ok(parser) ? queue : NULL;
}

static void wait_after_alarm(bl_parser *parser, bl_spec_cluster *cluster, const bl_spec_entry *when,
                             bl_spec_actions *actions)
{
    const bl_spec_entity *queue = add_waiting_room(parser, *cluster);
    if (queue == NULL) {
        return;
    }
    const char *name = cluster->alarm->name;
    bl_parser_bind(parser, (bl_binding){.name = name, .entity = queue});
    bl_spec_node *rang = bl_parser_operator(parser, BL_NODE_LESS, "<",
                                            bl_parser_constant(parser, BL_TYPE_INTEGER, 0),
                                            bl_parser_load(parser, queue->length, NULL));
    cluster->condition = bl_parser_operator(parser, BL_NODE_AND, "and", rang,
                                            read_condition(parser, when, BL_IN_CONDITION));
    cluster->kind = BL_CLUSTER_STATE;
    cluster->alarm = NULL;
    bl_parser_pop(parser, actions, queue, bl_parser_constant(parser, BL_TYPE_INTEGER, 1), name);
}

static void read_trigger(bl_parser *parser, const bl_spec_declaration *declaration,
                         bl_spec_cluster *cluster, bl_spec_actions *actions)
{
    const bl_spec_entry *on = bl_spec_find_entry(declaration, "on");
    const bl_spec_entry *after = bl_spec_find_entry(declaration, "after");
    const bl_spec_entry *when = bl_spec_find_entry(declaration, "when");
    if (on != NULL || after != NULL) {
        read_alarm(parser, on != NULL ? on : after, cluster);
    }
    if ((on == NULL && when == NULL) || (on != NULL && after != NULL)) {
        bl_parser_fail(parser, "a cluster needs 'on', 'when', both, or 'after' with 'when'");
    } else if (when != NULL && cluster->kind == BL_CLUSTER_START) {
        bl_parser_fail(parser, "the cluster on \"start\" always runs, so it takes no 'when'");
    } else if (cluster->alarm == NULL) {
        cluster->condition = when != NULL ? read_condition(parser, when, BL_IN_CONDITION) : NULL;
    } else if (after != NULL) {
        wait_after_alarm(parser, cluster, when, actions);
    } else {
        bl_parser_bind(parser, ringing(cluster->alarm));
        cluster->kind = when != NULL ? BL_CLUSTER_MIXED : BL_CLUSTER_TIME;
        cluster->condition = when != NULL ? read_condition(parser, when, BL_IN_GUARD) : NULL;
    }
}

static void declare_one(bl_parser *parser, const bl_spec_declaration *declaration, const char *name)
{
    bl_spec_cluster cluster = {
        .kind = BL_CLUSTER_STATE, .name = name, .line = declaration->head.line};
    bl_spec_actions actions = {0};
    parser->line = cluster.line;
    read_trigger(parser, declaration, &cluster, &actions);
    const bl_spec_entry *body = bl_spec_find_entry(declaration, "actions");
    if (body != NULL) {
        bl_parser_open(parser, body->value, BL_IN_ACTIONS);
        bl_parse_actions(parser, &actions);
        bl_parser_close(parser);
    }
    cluster.actions = actions.first;
    add_cluster(parser, cluster);
    parser->binding_count = 0;
}

void bl_declare_cluster(bl_parser *parser, const bl_spec_declaration *declaration)
{
    const char *name = declaration->head.text;
    const size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-. ");
    parser->line = declaration->head.line;
    if (length == 0 || length >= BL_TOKEN_CAPACITY || name[length] != '\0') {
        bl_parser_fail(parser, "a cluster's name is made of letters, digits, spaces, _, - and .");
    }
    const bl_spec_entry *each = bl_spec_find_entry(declaration, "each");
    if (each == NULL) {
        declare_one(parser, declaration, bl_parser_print(parser, "%s", name));
        return;
    }
    bl_parser_open(parser, each->value, BL_IN_CONSTANT);
    const bl_spec_range range = bl_parse_range(parser);
    bl_parser_close(parser);
    for (int32_t member = range.first; member <= range.last && bl_parser_ok(parser); member++) {
        bl_parser_bind_whole(parser, range.name.text, member);
        declare_one(parser, declaration, bl_parser_print(parser, "%s[%d]", name, member));
    }
}

void bl_declare_start(bl_parser *parser)
{
    const bl_spec *spec = parser->spec;
    if (spec->cluster_count == 0) {
        parser->line = 1;
        bl_parser_fail(parser, "the model has no cluster; declare one as cluster \"name\" {...}");
    } else if (spec->clusters[spec->start].kind != BL_CLUSTER_START) {
        add_cluster(parser,
                    (bl_spec_cluster){.kind = BL_CLUSTER_START, .name = "(start)", .line = 1});
    }
}
