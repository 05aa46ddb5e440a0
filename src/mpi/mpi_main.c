/* burstlab-mpi: the same script on every rank, with simulations and studies shared between them. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "mpi/world.h"
#include "shell/host.h"

int main(int argc, char **argv)
{
    int threading = 0;
    int rank = 0;
    int size = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);

    /* Every rank has the same results, and one copy of them is enough. */
    if (rank > 0 && freopen("/dev/null", "w", stdout) == NULL) {
        bl_world_abort("cannot open /dev/null", EXIT_FAILURE);
    }
    const int status = bl_host_run("burstlab.mpi", bl_mpi_open_ranks, argc, argv);
    if (status != EXIT_SUCCESS && size > 1) {
        bl_world_abort(NULL, status);
    }
    MPI_Finalize();
    return status;
}
