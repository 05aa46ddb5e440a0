/* MPI's blocking calls spin, so this polls and sleeps instead. MPI's own errors end the job. */
#include "mpi/world.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"
#include "base/time.h"

/* The standard promises no more tags than this. */
enum { TAGS = 32768 };

/* A nap is a share of the wait so far, so it adds little to a short wait or a long one's cost. */
#define WATCH_SECONDS 30e-6
#define NAP_SHARE 0.25
#define PATIENCE_SECONDS 0.02

typedef struct dispatch dispatch;
struct dispatch {
    dispatch *next;
    MPI_Request request;
    unsigned char bytes[];
};

struct bl_world {
    bl_transport transport;
    int tag;
    dispatch *under_way; /* oldest first */
    dispatch **end;
    bl_parcel received;
};

/* Returns false once a wait that began at `start` has lasted long enough. */
static bool linger(double start)
{
    const double waited = bl_clock_seconds() - start;
    const double nap = NAP_SHARE * (waited < PATIENCE_SECONDS ? waited : PATIENCE_SECONDS);
    if (waited > WATCH_SECONDS) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(nap * (double)BL_SECOND)}, NULL);
    }
    return waited < PATIENCE_SECONDS;
}

static void free_sent(bl_world *world)
{
    while (world->under_way != NULL) {
        dispatch *oldest = world->under_way;
        int sent = 0;
        MPI_Test(&oldest->request, &sent, MPI_STATUS_IGNORE);
        if (!sent) {
            return;
        }
        world->under_way = oldest->next;
        free(oldest);
    }
    world->end = &world->under_way;
}

static bl_status send_packet(bl_transport *transport, unsigned to, bl_packet packet,
                             bl_error *error)
{
    bl_world *world = (bl_world *)transport;
    if (packet.length > INT_MAX) {
        return BL_FAIL(error, BL_TOO_LARGE, "a message between ranks cannot pass 2 GiB");
    }
    dispatch *copy = bl_allocate_raw(1, sizeof *copy + packet.length);
    if (copy == NULL) {
        return BL_FAIL_MEMORY(error);
    }
    memcpy(copy->bytes, packet.bytes, packet.length);
    copy->next = NULL;
    *world->end = copy;
    world->end = &copy->next;
    /* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): free_sent completes the request. */
    MPI_Isend(copy->bytes, (int)packet.length, MPI_BYTE, (int)to, world->tag, MPI_COMM_WORLD,
              &copy->request);
    free_sent(world);
    return BL_OK;
    /* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */
}

static bl_status take_arrivals(bl_world *world, bl_error *error)
{
    bl_parcel *parcel = &world->received;
    for (;;) {
        int arrived = 0;
        int length = 0;
        MPI_Status status;
        MPI_Iprobe(MPI_ANY_SOURCE, world->tag, MPI_COMM_WORLD, &arrived, &status);
        if (!arrived) {
            return BL_OK;
        }
        MPI_Get_count(&status, MPI_BYTE, &length);
        BL_TRY(bl_parcel_reserve(parcel, (size_t)length, error));
        MPI_Recv(parcel->bytes + parcel->length, length, MPI_BYTE, status.MPI_SOURCE, world->tag,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        parcel->length += (size_t)length;
    }
}

static bl_status receive_packets(bl_transport *transport, bool wait, bl_packet *packet,
                                 bl_error *error)
{
    bl_world *world = (bl_world *)transport;
    const double start = wait ? bl_clock_seconds() : 0;
    world->received.length = 0;
    do {
        free_sent(world);
        BL_TRY(take_arrivals(world, error));
    } while (wait && world->received.length == 0 && linger(start));
    *packet = (bl_packet){world->received.bytes, world->received.length};
    return BL_OK;
}

static void drain(bl_transport *transport)
{
    bl_world *world = (bl_world *)transport;
    const double start = bl_clock_seconds();
    for (free_sent(world); world->under_way != NULL; free_sent(world)) {
        linger(start);
    }
}

void bl_world_abort(const char *message, int status)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    fflush(stdout);
    fprintf(stderr, "burstlab-mpi: rank %d ends the job%s%s\n", rank, message != NULL ? ": " : "",
            message != NULL ? message : "");
    MPI_Abort(MPI_COMM_WORLD, status);
    _Exit(status);
}

static void abandon(bl_transport *transport, const bl_error *cause)
{
    (void)transport;
    bl_world_abort(cause->message, EXIT_FAILURE);
}

bl_world *bl_world_new(void)
{
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    bl_world *world = bl_allocate(1, sizeof *world);
    if (world != NULL) {
        world->transport = (bl_transport){.rank = (unsigned)rank,
                                          .size = (unsigned)size,
                                          .send = send_packet,
                                          .receive = receive_packets,
                                          .drain = drain,
                                          .abandon = abandon};
        world->end = &world->under_way;
    }
    return world;
}

void bl_world_free(bl_world *world)
{
    if (world != NULL) {
        drain(&world->transport);
        free(world->received.bytes);
        free(world);
    }
}

bl_transport *bl_world_transport(bl_world *world)
{
    return &world->transport;
}

void bl_world_begin(bl_world *world)
{
    world->tag = (world->tag + 1) % TAGS;
}
