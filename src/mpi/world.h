/*
 * The ranks of an MPI job as a transport. Every rank runs the same script, so all reach each
 * simulation or study in the same order; each gets a tag of its own, and a rank that is ahead
 * cannot confuse one that is still finishing.
 */
#ifndef BL_MPI_WORLD_H
#define BL_MPI_WORLD_H

#include <lua.h>

#include "warp/transport.h"

typedef struct bl_world bl_world;

/* After MPI_Init. NULL when out of memory. */
bl_world *bl_world_new(void);
void bl_world_free(bl_world *world);

bl_transport *bl_world_transport(bl_world *world);

/* Moves on to the next tag. */
void bl_world_begin(bl_world *world);

/* Ends every rank, after showing the message if there is one. */
_Noreturn void bl_world_abort(const char *message, int status);

/* Gives the state the module burstlab.ranks, and has its optimistic engines use the ranks. */
void bl_mpi_open_ranks(lua_State *L);

#endif
