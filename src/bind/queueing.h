/* What the bindings of queueing networks and of the mass storage model share. */
#ifndef BL_BIND_QUEUEING_H
#define BL_BIND_QUEUEING_H

#include "bind/support.h"
#include "queueing/experiment.h"
#include "queueing/solve.h"

/* Reads a network as bl.network spells it out. Its memory is left on the stack, in one value. */
bl_network bl_lua_check_network(lua_State *L, int index);

/* Pushes the list at `key` and returns its length, which is from 1 to `most`. */
size_t bl_lua_push_members(bl_lua_options owner, const char *key, size_t most);

/* Room for a network's measures, left on the stack. */
bl_measures bl_lua_new_measures(lua_State *L, const bl_network *network);

/* Pushes {throughput, response, residence, queue, utilization, bottleneck}. */
void bl_lua_push_measures(lua_State *L, const bl_network *network, const bl_measures *measures);

/* Pushes the means as above, with their half widths in the field `half_width`. */
void bl_lua_push_estimates(lua_State *L, const bl_network *network, const bl_estimates *estimates);

/* The options method, tolerance and max_iterations. */
bl_mva_run bl_lua_mva_options(bl_lua_options options);

/* The options duration, warmup, replications and seed. */
bl_experiment bl_lua_experiment_options(bl_lua_options options, double default_duration);

/* Records an experiment's settings in the table on top of the stack. */
void bl_lua_set_experiment(lua_State *L, const bl_experiment *experiment);

void bl_lua_open_storage(lua_State *L);
void bl_lua_open_kmeans(lua_State *L);

#endif
