-- The Lua reference for the RAID cluster and the engines.
local RUN = "local run = bl.raid{requests = 200, switch_samples = 20}\n"

return {
  title = "The RAID cluster and its engines",
  order = 70,
  {
    name = "bl.raid",
    usage = "bl.raid{engine =, workers =, requests =, seed =, source =, cache =, gap =, remote =,\z
      \32fault_scale =, window =, history =, lazy =, lag =, batch =, spread =, forced_rollbacks =,\z
      \32interleave =, profile =} --> record",
    text = [[
Simulates the cluster under faults. `engine` is "sequential", "timewarp" or "speculative"; all give
the same digest, and only the last two use `workers`. `source` is a trace, file, workload or model
to take the requests from. Every parameter that bl.raid_parameters lists is an option too.

Optimism ends `window` seconds past GVT, or at `history` uncommitted events on a worker. With lazy =
false a rollback cancels its messages at once. `lag` is how far a deferred heavy part may fall
behind, `batch` how many are lent at a time, and spread = true shares out the nodes as well.
`forced_rollbacks` is the chance of a needless rollback after an event, and interleave = true has
the workers take turns on one thread, repeatably.

Besides the fields shown, the result has the tables codes, components, coverage, latency and
delivery, and the counts that docs/raid.md and docs/engines.md list.]],
    example = [[
local run = bl.raid{engine = "speculative", workers = 2, requests = 200, switch_samples = 20}
print(run.digest, run.mean_delivery, run.codes)]],
  },
  {
    name = "bl.raid_parameters",
    usage = "bl.raid_parameters() --> table",
    text = "Each parameter of the cluster: its default, least, most, origin and meaning.",
    example = 'print(bl.raid_parameters():filter{origin = "paper"})',
  },
  {
    name = "raid:plot_coverage",
    usage = "raid:plot_coverage() --> chart",
    text = "The share of wrong symbols that EDAC has corrected or detected, as the run goes on.",
    example = RUN .. "print(run:plot_coverage())",
  },
  {
    name = "raid:plot_latency",
    usage = "raid:plot_latency() --> chart",
    text = "How long each component's faults lay before being detected, corrected or overwritten.",
    example = RUN .. "print(run:plot_latency())",
  },
  {
    name = "raid:plot_delivery",
    usage = "raid:plot_delivery() --> chart",
    text = "Two-way delivery times of cache hits, of requests that used a disk, and of retries.",
    example = RUN .. "print(run:plot_delivery())",
  },
  {
    name = "raid:plot_faults",
    usage = "raid:plot_faults(rates) --> chart",
    text = [[
Repeats the run for each value of memory_faults, by default six from 1e-8 to 2e-5, and charts the
mean delivery time.]],
    example = RUN .. "print(run:plot_faults{1e-7, 1e-5})",
  },
  {
    name = "raid:plot_switch",
    usage = "raid:plot_switch() --> chart",
    text = "The distribution from which the run drew its network latencies.",
    example = RUN .. "print(run:plot_switch())",
  },
  {
    name = "raid:project",
    usage = "raid:project(workers) --> table",
    text = [[
Upper bounds on the speed-up of both optimistic engines for each number of workers, by default 2, 4
and 6. They are projections from the critical path of a sequential run with profile = true, and
leave out every cost of rollback and communication.]],
    example = "print(bl.raid{requests = 200, switch_samples = 20, profile = true}:project{2, 6})",
  },
  {
    name = "bl.raid_switch",
    usage = "bl.raid_switch{switch_load =, switch_samples =, every_cycle =, seed =} --> record",
    text = [[
Simulates the wormhole switch alone, with any parameters of bl.raid. Gives tracks, mean, min,
median, p99, max and the list `latencies`. every_cycle = true steps through the cycles in which
bytes merely flow, too, which gives the same result more slowly.]],
    example = "print(bl.raid_switch{switch_samples = 20})",
  },
  {
    name = "switch:plot",
    usage = "switch:plot() --> chart",
    text = "A histogram of the latencies.",
    example = "print(bl.raid_switch{switch_samples = 20}:plot())",
  },
  {
    name = "bl.phold",
    usage = "bl.phold{processes =, population =, remote =, lookahead =, mean =, duration =,\z
      \32engine =, workers =, seed =} --> record",
    text = [[
Runs PHOLD. Each of `processes` (8192) starts `population` (1) messages, which hop until `duration`
(100). A hop takes `lookahead` (0.1) plus an exponential time of `mean` (0.9), and goes to a process
drawn at random with the chance `remote` (0.25). The engines' options are those of bl.raid.]],
    example = 'print(bl.phold{processes = 16, duration = 10, engine = "timewarp"})',
  },
  {
    name = "bl.compare_engines",
    usage = "bl.compare_engines(model, options) --> table",
    text = "Runs bl.raid or bl.phold on each engine, and gives the digests, times and speed-ups.",
    example = "print(bl.compare_engines(bl.phold, {processes = 16, duration = 10}))",
  },
  {
    name = "bl.rollback_log",
    usage = "bl.rollback_log{processes =, workers =, duration =, remote =, window =, history =,\z
      \32lazy =, seed =} --> table",
    text = [[
Everything that Time Warp does on a tiny PHOLD, with the workers taking turns on one thread in an
order that the seed fixes. A row has step, worker, action, process, time and sender. The actions are
execute, send, straggler, rollback, undo, anti-message, annihilate, gvt and commit.]],
    example = 'print(bl.rollback_log{seed = 1}:filter{action = "straggler"})',
  },
}
