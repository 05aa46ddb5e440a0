-- The Lua reference for queueing networks.
local CENTRAL = 'local network = bl.network("central")\n'
local WEB = [[
local network = bl.network("web")
local bursts = bl.trace{files = {a = {0, 0.1, 0.2, 0.3, 5}}, window = {0, 10}}
]]

return {
  title = "Queueing networks",
  order = 60,
  {
    name = "bl.mva",
    usage = "bl.mva(network, {method =, tolerance =, max_iterations =}) --> record",
    text = [[
Solves whatever bl.network takes. The method is "exact", "linearizer", "schweitzer", or "auto" (the
default), which takes the first of those that is quick. The result has method (the one used),
bottleneck (a station's name), throughput[class], response[class], and residence, queue and
utilization by [station][class]. Response leaves out the think time. Utilization is the share of a
station's greatest rate that is in use; at a delay it is the mean number present.]],
    example = [[
local result = bl.mva({classes = {{population = 10, think = 2}},
  stations = {{demand = {0.1}, servers = 2}}}, {method = "exact"})
print(result.throughput[1], result.queue[1][1])]],
  },
  {
    name = "bl.network",
    usage = "bl.network{classes =, stations =} or bl.network(name_or_path) --> network",
    text = [[
A class is {name =, population =, think =} or, if open, {name =, rate =}; either may have routing
and entry. A station has a name, and demand or else service with visits: one number, a list by
class, or a table by class name. It is a single server unless it has servers, copies, rates or
delay. A text is the path of a Lua data file or a JSON file, or an example: central, database, mixed
or web. A network has the fields classes and stations, and its methods never change it.]],
    example = [[
print(bl.network{
  classes = {{name = "jobs", rate = 2, routing = {cpu = {disk = 0.8}, disk = {cpu = 1}}}},
  stations = {{name = "cpu", service = 0.01}, {name = "disk", service = 0.1, copies = 2}},
})]],
  },
  {
    name = "network:solve",
    usage = "network:solve{method =, tolerance =, max_iterations =} --> record",
    text = "The same as bl.mva.",
    example = CENTRAL .. 'print(network:solve{method = "linearizer"}.bottleneck)',
  },
  {
    name = "network:bounds",
    usage = "network:bounds{method =} --> table",
    text = [[
A row for each class, with throughput_low, throughput_high, response_low and response_high. The
method is "asymptotic", or "balanced" (the default), which is never wider.]],
    example = CENTRAL .. 'print(network:bounds{method = "asymptotic"}[1].throughput_high)',
  },
  {
    name = "network:parameters",
    usage = "network:parameters() --> table",
    text = "The name and value of every number that `with`, `sweep` and `plot` can change.",
    example = CENTRAL .. "print(network:parameters())",
  },
  {
    name = "network:with",
    usage = "network:with(changes) --> network",
    text = [[
A copy with parameters changed by name. A name without its class, such as population or cpu.demand,
stands for that of every class.]],
    example = CENTRAL .. 'print(network:with{population = 30, ["cpu.servers"] = 2})',
  },
  {
    name = "network:with_station",
    usage = "network:with_station{name =, demand =, servers =, copies =, rates =} --> network",
    text = "A copy with a station added, or in place of the one of that name.",
    example = CENTRAL .. 'print(network:with_station{name = "link", demand = 0.1, delay = true})',
  },
  {
    name = "network:with_class",
    usage = "network:with_class{name =, population =, think =, rate =, demand =} --> network",
    text = "A copy with a class added, or in place of that of its name. `demand` is by station.",
    example = CENTRAL .. 'print(network:with_class{name = "mail", rate = 1, demand = {cpu = 0.1}})',
  },
  {
    name = "network:without",
    usage = "network:without(name) --> network",
    text = "A copy that lacks one class or station.",
    example = CENTRAL .. 'print(network:without("slow_disk"))',
  },
  {
    name = "network:sweep",
    usage = "network:sweep(parameter, values, {method =, bounds =}) --> table",
    text = [[
A row for each value and class, with value, throughput, response, bottleneck, and the fields of
network:bounds, which are shown if `bounds` names a method. By default it sweeps the first class's
population or rate, up to twice the present value.]],
    example = CENTRAL .. 'print(network:sweep("population", {10, 20}, {method = "exact"}))',
  },
  {
    name = "network:plot",
    usage = "network:plot{parameter =, values =, class =, method =, bounds =, show =} --> chart",
    text = 'A sweep of one class between its bounds. `show` keeps only "throughput" or "response".',
    example = CENTRAL
      .. 'print(network:plot{parameter = "think", values = {1, 9}, show = "response"})',
  },
  {
    name = "network:step",
    usage = "network:step(customers) --> record",
    text = [[
One step of the exact recursion, in which the closed classes take turns to add a customer: its
class, response and throughput, and for each station the queue found, the residence and the new
queue. There are at most 2000 steps.]],
    example = CENTRAL .. "print(network:step(2))",
  },
  {
    name = "network:steps",
    usage = "network:steps(customers) --> table",
    text = "The steps up to that one, or all of them, a row each.",
    example = CENTRAL .. "print(network:steps(3))",
  },
  {
    name = "network:simulate",
    usage = "network:simulate{arrivals =, discipline =, service =, duration =, warmup =, "
      .. "replications =, seed =} --> record",
    text = [[
Gives what bl.mva does, and the same lists under half_width for the 95% intervals. The discipline
is "ps", processor sharing, or "fcfs"; service is "exponential" or "constant". `arrivals` is a
trace, file, workload or model to deal out among the open classes, or a table of them by class; its
clock is stretched to the classes' rate. Without it, arrivals are Poisson.]],
    example = WEB .. "print(network:simulate{arrivals = bursts, duration = 1, replications = 2})",
  },
  {
    name = "network:burstiness",
    usage = "network:burstiness(arrivals, {own_rate =, discipline =, service =, duration =, "
      .. "warmup =, replications =, seed =}) --> table",
    text = [[
For each class, the response from mva, simulated with poisson arrivals, simulated with the bursty
ones given, and the ratio of the last to the first. With own_rate the open classes take the rate of
the arrivals, and not the other way round.]],
    example = WEB .. "print(network:burstiness(bursts, {duration = 1, replications = 2}))",
  },
  {
    name = "network:save",
    usage = "network:save(path, {format =})",
    text = 'Writes it for bl.network to read, as "lua" or "json". A routing is kept as its visits.',
    example = CENTRAL .. 'network:save("central.json")',
  },
  {
    name = "network:data",
    usage = "network:data() --> table",
    text = "The stations and their demands, which is what CSV and JSON output show of a network.",
    example = CENTRAL .. "print(network:data())",
  },
  {
    name = "network:render",
    usage = "network:render() --> string",
    text = "The classes and stations as text.",
    example = CENTRAL .. "print(network:render())",
  },
}
