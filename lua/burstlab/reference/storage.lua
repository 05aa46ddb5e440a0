-- The Lua reference for the mass storage model and k-means.
local SYSTEM = "local system = bl.storage{population = 1}\n"
local LOG = [[
local log = bl.trace{events = {
  {time = 0, file = "a", op = "read", size = 1000},
  {time = 4, file = "b", op = "read", size = 9000},
  {time = 6, file = "c", op = "write", size = 500},
  {time = 9, file = "a", op = "read", size = 1200},
}}
]]

return {
  title = "Mass storage",
  order = 65,
  {
    name = "bl.storage",
    usage = "bl.storage{hit_ratio =, population =, disks =, tapes =, system =, classes =} "
      .. "--> storage",
    text = [[
The paper's hierarchical mass storage system. Any name in storage:parameters can be set, and so can
a class's, as in ["g4.size"]. `population` is the users in each class (default 15), or a table by
class. `system` is "small", that of the paper's figures, or "large", that of its validation.
`classes` replaces the paper's eight with a list of {name =, op = "get" or "put", size =, think =,
population =}, or with trace:storage_classes. Methods never change a system.]],
    example = "print(bl.storage{hit_ratio = 0.3, population = 15, disks = 1, tapes = 1})",
  },
  {
    name = "storage:solve",
    usage = "storage:solve{holding =, method =, tolerance =, max_iterations =} --> record",
    text = [[
Holding is "fcfs" (the default), "paper" for equation 4, or "none". Under each class's name are its
transfer_time, throughput, residence and congestion by device, and bottlenecks, the devices by
falling residence. The result's own bottlenecks are by falling utilization, and its tables are
classes and devices. Unless holding is "none", time spent holding a drive counts at na_tape.]],
    example = SYSTEM .. 'print(system:solve{holding = "none"}.g4.residence.na_tape)',
  },
  {
    name = "storage:simulate",
    usage = "storage:simulate{duration =, warmup =, replications =, batch =, timing =, seed =} "
      .. "--> record",
    text = [[
Follows the protocols and really holds the drives. The result is that of solve, with the half_width
of each transfer time's 95% interval. One simulated block stands for `batch` real ones. Timing is
"exponential", or "literal": constant times, with blocks that seek by chance.]],
    example = SYSTEM .. "print(system:simulate{duration = 600, replications = 2}.p1.transfer_time)",
  },
  {
    name = "storage:compare",
    usage = "storage:compare(populations, {duration =, warmup =, replications =, batch =, "
      .. "timing =, seed =}) --> table",
    text = [[
For each population, the worst relative error in any class's transfer time under none, paper and
fcfs, against the simulation; and half_width, the simulation's widest relative interval.]],
    example = SYSTEM .. "print(system:compare({1}, {duration = 600, replications = 2}))",
  },
  {
    name = "storage:with",
    usage = "storage:with(changes) --> storage",
    text = "A copy with some of the settings that bl.storage takes changed.",
    example = SYSTEM .. 'print(system:with{tapes = 4, ["g4.population"] = 3})',
  },
  {
    name = "storage:parameters",
    usage = "storage:parameters() --> table",
    text = "Each parameter's value, meaning and source: paper, assumed, fitted, recalled, or set.",
    example = SYSTEM .. 'print(system:parameters():filter{source = "assumed"})',
  },
  {
    name = "storage:workload",
    usage = "storage:workload() --> table",
    text = "The classes, with their operation, size, think time and population.",
    example = SYSTEM .. "print(system:workload())",
  },
  {
    name = "storage:network",
    usage = "storage:network() --> network",
    text = "The system without holding, as an ordinary network.",
    example = SYSTEM .. "print(system:network():bounds())",
  },
  {
    name = "storage:sweep",
    usage = "storage:sweep(parameter, values, {holding =, method =}) --> table",
    text = "A row for each value, with every class's transfer time and the bottleneck.",
    example = SYSTEM .. 'print(system:sweep("tapes", {1, 2}, {holding = "paper"}))',
  },
  {
    name = "storage:plot",
    usage = "storage:plot{parameter =, values =, classes =, holding =, method =, title =} "
      .. "--> chart",
    text = 'A sweep of the transfer times of `classes`: "get", "put", or a list of names.',
    example = SYSTEM .. 'print(system:plot{parameter = "disks", values = {1, 2}, classes = "put"})',
  },
  {
    name = "bl.kmeans",
    usage = "bl.kmeans(values, {k =, max_k =, explained =}) --> record",
    text = [[
The optimal k-means clustering of a list of numbers. Without k it takes the least, up to max_k (8),
that explains a given share (0.95) of the variance; k never exceeds the number of different values.
Gives k, squares (the sum within clusters), explained, clusters with their centre, count, share, min
and max, and choices, which has squares and explained for every k.]],
    example = "print(bl.kmeans({1, 2, 3, 10, 11, 50}, {k = 3}).clusters)",
  },
  {
    name = "trace:kmeans",
    usage = "trace:kmeans{op =, k =, max_k =, explained =} --> record",
    text = [[
bl.kmeans of the sizes above 0 of the reads (op "get", the default) or writes ("put"). A cluster
also has gap, the mean time between its events.]],
    example = LOG .. "print(log:kmeans{k = 2})",
  },
  {
    name = "trace:storage_classes",
    usage = "trace:storage_classes{k =, max_k =, explained =} --> table",
    text = [[
Clusters the gets and the puts by size, into classes g1, g2, ... and p1, p2, ... with their size,
count, frequency and think time, for bl.storage to take as `classes`.]],
    example = LOG .. "print(bl.storage{classes = log:storage_classes{k = 2}}:workload())",
  },
}
