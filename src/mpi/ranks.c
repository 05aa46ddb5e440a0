/* The module burstlab.ranks, through which lua/burstlab/mpi.lua spreads a study. */
#include <stdlib.h>

#include "bind/warp.h"
#include "mpi/world.h"

typedef struct {
    bl_lua_ranks for_engines;
    bl_world *world;
    bool in_study; /* each rank is then on its own, and a simulation uses threads */
} ranks;

static void free_ranks(void *object)
{
    bl_world_free(((ranks *)object)->world);
    free(object);
}

static const bl_lua_class ranks_class = {.name = "ranks", .free = free_ranks};
static const bl_lua_class text_class = {.name = "message", .free = free};

static ranks *check_ranks(lua_State *L)
{
    return ((bl_lua_box *)lua_touserdata(L, lua_upvalueindex(1)))->object;
}

static bl_transport *begin_run(void *context)
{
    ranks *self = context;
    bl_transport *transport = bl_world_transport(self->world);
    if (self->in_study || transport->size == 1) {
        return NULL;
    }
    bl_world_begin(self->world);
    return transport;
}

static int begin_study(lua_State *L)
{
    ranks *self = check_ranks(L);
    self->in_study = true;
    bl_world_begin(self->world);
    return 0;
}

static int end_study(lua_State *L)
{
    ranks *self = check_ranks(L);
    bl_transport *transport = bl_world_transport(self->world);
    self->in_study = false;
    transport->drain(transport);
    return 0;
}

/* A message is JSON text with its NUL. */
static int send_data(lua_State *L)
{
    bl_transport *transport = bl_world_transport(check_ranks(L)->world);
    const unsigned to = (unsigned)bl_lua_integer(L, 1, "the rank", 0, transport->size - 1);
    const json_t *data = bl_lua_to_json(L, 2);
    bl_lua_box *text = bl_lua_new(L, &text_class);
    text->object = json_dumps(data, JSON_COMPACT | JSON_ENCODE_ANY);
    if (text->object == NULL) {
        bl_lua_fail(L, "out of memory");
    }
    const bl_packet packet = {text->object, strlen(text->object) + 1};
    bl_error error;
    bl_lua_raise_if(L, transport->send(transport, to, packet, &error), &error);
    return 0;
}

/* The messages that have come, which after a short wait may be none. */
static int receive_data(lua_State *L)
{
    bl_transport *transport = bl_world_transport(check_ranks(L)->world);
    bl_packet packet;
    bl_error error;
    bl_lua_raise_if(L, transport->receive(transport, true, &packet, &error), &error);
    lua_newtable(L);
    for (size_t at = 0; at < packet.length;) {
        const char *text = (const char *)packet.bytes + at;
        bl_lua_push_json(L, json_loads(text, JSON_DECODE_ANY, NULL));
        bl_lua_append(L);
        at += strlen(text) + 1;
    }
    return 1;
}

static int abort_job(lua_State *L)
{
    bl_world_abort(bl_lua_push_printable(L, luaL_tolstring(L, 1, NULL)), EXIT_FAILURE);
}

static int open_ranks(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"begin_study", begin_study}, {"end_study", end_study}, {"send", send_data},
        {"receive", receive_data},    {"abort", abort_job},     {NULL, NULL},
    };
    lua_newtable(L);
    ranks *self = bl_lua_new_zeroed(L, &ranks_class, sizeof *self);
    *self = (ranks){.for_engines = {begin_run, self}, .world = bl_world_new()};
    if (self->world == NULL) {
        bl_lua_fail(L, "out of memory");
    }
    luaL_setfuncs(L, functions, 1);
    bl_lua_set_count(L, "rank", bl_world_transport(self->world)->rank);
    bl_lua_set_count(L, "size", bl_world_transport(self->world)->size);
    bl_lua_set_ranks(L, &self->for_engines);
    return 1;
}

void bl_mpi_open_ranks(lua_State *L)
{
    luaL_requiref(L, "burstlab.ranks", open_ranks, false);
    lua_pop(L, 1);
}
