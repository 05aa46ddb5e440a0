/* The replicated file's options, for every binding that computes conflict rates. */
#ifndef BL_BIND_REPLICA_H
#define BL_BIND_REPLICA_H

#include "bind/support.h"
#include "replica/exact.h"

#define BL_REPLICATION_KEYS "replicas", "propagation", "writes_only", "by_site"

bl_replication bl_lua_replication(bl_lua_options options);

/* Pushes a box that owns the result. */
const bl_staleness *bl_lua_push_staleness(lua_State *L, const bl_replication *replication);

#endif
