#include "raid/wormhole.h"

#include "base/random.h"

enum { PORTS_MAX = BL_RAID_NODES_MAX + 1, STEPS_PER_REPORT = 1 << 14 };

typedef enum { IDLE, ROUTING, BLOCKED, FLOWING } port_state;

typedef struct {
    port_state state;
    uint64_t cycles; /* until the state ends, unless blocked */
    uint64_t born;   /* the cycle at which the host had the present track ready */
    uint64_t unsent; /* bytes of that track */
    unsigned target;
    bl_random traffic;
} input;

typedef struct {
    const bl_raid_settings *settings;
    unsigned ports;
    uint64_t now;
    input inputs[PORTS_MAX];
    uint64_t rivals[PORTS_MAX]; /* of each output: the blocked inputs, as bits */
    uint64_t wanted;            /* the outputs that have any, as bits */
    uint64_t held;
    bl_random arbiter;
    bl_time *latencies;
    size_t delivered;
} crossbar;

static void enter(input *port, port_state state, uint64_t cycles)
{
    port->state = state;
    port->cycles = cycles;
}

/* The host's queue needs no storing: the next track is drawn when the last has gone. */
static void take_next_track(crossbar *self, unsigned number)
{
    const bl_raid_settings *settings = self->settings;
    input *port = &self->inputs[number];
    const double mean_gap = (double)settings->track_size / settings->switch_load;
    port->born += (uint64_t)(bl_random_exponential(&port->traffic, mean_gap) + 0.5);
    port->unsent = settings->track_size;
    port->target = (number + 1 + bl_random_below(&port->traffic, self->ports - 1)) % self->ports;
    if (port->born > self->now) {
        enter(port, IDLE, port->born - self->now);
    } else {
        enter(port, ROUTING, settings->routing_cycles);
    }
}

static void pass_tail(crossbar *self, unsigned number)
{
    input *port = &self->inputs[number];
    self->held &= ~(UINT64_C(1) << port->target);
    if (port->unsent > 0) {
        enter(port, ROUTING, self->settings->routing_cycles);
        return;
    }
    if (self->delivered < self->settings->switch_samples) {
        self->latencies[self->delivered++] =
            bl_time_from_seconds((double)(self->now - port->born) / self->settings->link_rate);
    }
    take_next_track(self, number);
}

static void end_state(crossbar *self, unsigned number)
{
    input *port = &self->inputs[number];
    if (port->state == IDLE) {
        enter(port, ROUTING, self->settings->routing_cycles);
    } else if (port->state == ROUTING) {
        enter(port, BLOCKED, UINT64_MAX);
        self->rivals[port->target] |= UINT64_C(1) << number;
        self->wanted |= UINT64_C(1) << port->target;
    } else {
        pass_tail(self, number);
    }
}

static unsigned draw_bit(uint64_t bits, bl_random *random)
{
    if ((bits & (bits - 1)) != 0) {
        const uint32_t count = (uint32_t)__builtin_popcountll(bits);
        for (uint32_t skipped = bl_random_below(random, count); skipped > 0; skipped--) {
            bits &= bits - 1;
        }
    }
    return (unsigned)__builtin_ctzll(bits);
}

static void grant(crossbar *self, unsigned output)
{
    const bl_raid_settings *settings = self->settings;
    const unsigned winner = draw_bit(self->rivals[output], &self->arbiter);
    self->rivals[output] &= ~(UINT64_C(1) << winner);
    if (self->rivals[output] == 0) {
        self->wanted &= ~(UINT64_C(1) << output);
    }
    self->held |= UINT64_C(1) << output;
    input *port = &self->inputs[winner];
    const uint64_t data =
        port->unsent < settings->packet_size ? port->unsent : settings->packet_size;
    port->unsent -= data;
    enter(port, FLOWING, settings->header_size + data);
}

static void run_cycles(crossbar *self, uint64_t cycles)
{
    self->now += cycles;
    for (unsigned number = 0; number < self->ports; number++) {
        self->inputs[number].cycles -= cycles;
        if (self->inputs[number].cycles == 0) {
            end_state(self, number);
        }
    }
    for (uint64_t open = self->wanted & ~self->held; open != 0; open &= open - 1) {
        grant(self, (unsigned)__builtin_ctzll(open));
    }
}

static uint64_t cycles_to_next_change(const crossbar *self)
{
    uint64_t least = UINT64_MAX;
    for (unsigned number = 0; number < self->ports; number++) {
        least = self->inputs[number].cycles < least ? self->inputs[number].cycles : least;
    }
    return least;
}

/* NOLINTBEGIN(readability-non-const-parameter): `latencies` is written through the crossbar. */
bl_status bl_wormhole_simulate(const bl_raid_settings *settings, bool every_cycle,
                               const bl_task *task, bl_time *latencies, bl_error *error)
{
    crossbar self = {.settings = settings,
                     .ports = (unsigned)settings->nodes + 1,
                     .arbiter = bl_random_stream(settings->seed, PORTS_MAX),
                     .latencies = latencies};
    for (unsigned number = 0; number < self.ports; number++) {
        self.inputs[number].traffic = bl_random_stream(settings->seed, number);
        take_next_track(&self, number);
    }
    for (uint64_t step = 0; self.delivered < settings->switch_samples; step++) {
        if (step % STEPS_PER_REPORT == 0) {
            const double done = (double)self.delivered / (double)settings->switch_samples;
            BL_TRY(bl_task_step(task, "simulating the switch", done, error));
        }
        run_cycles(&self, every_cycle ? 1 : cycles_to_next_change(&self));
    }
    return BL_OK;
}
/* NOLINTEND(readability-non-const-parameter) */
