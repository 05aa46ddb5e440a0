-- Solving, sweeping, charting and simulating the sitting's network.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local current = require "burstlab.queueing.current"
local literal = require "burstlab.literal"

local METHOD = {"method", {"auto", "exact", "linearizer", "schweitzer"},
  "the solver (default auto: the most accurate that is quick)"}
local BOUNDS = {"balanced", "asymptotic"}
local PARAMETER = {"parameter", "text", "one of 'network parameters' (default: population or rate)",
  optional = true, complete = current.parameters}
local VALUES = {"values", "numbers", "such as 1:50 or 10ms,20ms (default: up to twice the present)",
  optional = true}
local SIMULATION = {
  {"discipline", {"ps", "fcfs"}, "processor sharing (the default), or first come first served"},
  {"service", {"exponential", "constant"}, "how service times vary (default exponential)"},
  {"duration", "duration", "the time measured in each replication"},
  {"warmup", "duration", "the time run before that (default: a fifth of it)"},
  {"replications", "integer", "independent runs, which give the intervals (default 10)"},
  {"seed", "integer", "the random seed"},
}

commands.define {
  name = "mva",
  group = "Queueing",
  summary = "solve the network: throughput, response, queues and the bottleneck",
  description = "Response is the time at the stations, so it leaves out the think time.",
  options = {
    METHOD,
    {"tolerance", "number", "the relative change at which an approximation stops (default 1e-11)"},
    {"max-iterations", "integer", "the iterations after which it fails (default 1000000)"},
  },
  exports = true,
  examples = {"network central", "mva", "mva --method schweitzer"},
  run = function(sitting, _, options)
    current.network(sitting)
    sitting:show("network:solve($1)", options)
  end,
}

commands.define {
  name = "mva bounds",
  group = "Queueing",
  summary = "bound each class's throughput and response without solving",
  options = {{"method", BOUNDS, "which bounds (default balanced, the tighter)"}},
  exports = true,
  examples = {"network central", "mva bounds", "mva bounds --method asymptotic"},
  run = function(sitting, _, options)
    current.network(sitting)
    sitting:show("network:bounds($1)", options)
  end,
}

commands.define {
  name = "mva step",
  group = "Queueing",
  summary = "add one customer to the MVA recursion, and show its working",
  description = [[
Straight after a step it takes the next one; otherwise it starts from an empty network. Closed
classes take turns to add a customer.]],
  arguments = {{"customers", "integer", "the step to show", optional = true}},
  exports = true,
  examples = {"network central", "mva step", "mva step", "mva step 20"},
  run = function(sitting, args)
    local network, last = current.network(sitting), sitting.variables.result
    local follows = bl.type(last) == "record" and last.network == network and last.customers
    local step = sitting:show("network:step($1)", args.customers or follows and follows + 1 or 1)
    if step.customers == 1 then
      bl.say("\nfound       the queue with one customer fewer, which is what an arrival sees\n\z
        residence   demand * (1 + found) at a single server; response is their sum\n\z
        throughput  population / (think + response)\n\z
        queue       throughput * residence, which the next step finds")
    end
  end,
}

commands.define {
  name = "mva steps",
  group = "Queueing",
  summary = "list the MVA recursion, a row for each customer added",
  arguments = {{"customers", "integer", "the step to stop at", optional = true}},
  exports = true,
  examples = {"network central", "mva steps 5"},
  run = function(sitting, args)
    current.network(sitting)
    sitting:show("network:steps($1)", args.customers)
  end,
}

commands.define {
  name = "mva sweep",
  group = "Queueing",
  summary = "solve the network for many values of one parameter",
  arguments = {PARAMETER, VALUES},
  options = {METHOD, {"bounds", BOUNDS, "add columns with these bounds"}},
  exports = true,
  examples = {"network central", "mva sweep population 10:50:10", "mva sweep cpu.servers 1,2,4"},
  run = function(sitting, args, options)
    current.network(sitting)
    sitting:show("network:sweep($1, $2, $3)", args.parameter, args.values, options)
  end,
}

commands.define {
  name = "plot mva",
  group = "Charts",
  summary = "chart throughput and response between their bounds, against any parameter",
  arguments = {PARAMETER, VALUES},
  options = {
    METHOD,
    {"bounds", BOUNDS, "which bounds (default balanced)"},
    {"class", "text", "the class to chart (default: the parameter's, or the first)"},
    {"show", {"throughput", "response"}, "chart only one of the two"},
  },
  exports = true,
  examples = {"network central", "plot mva", "plot mva slow_disk.service --show response"},
  run = function(sitting, args, options)
    current.network(sitting)
    options.parameter, options.values = args.parameter, args.values
    sitting:show("network:plot($1)", options)
  end,
}

commands.define {
  name = "network simulate",
  group = "Queueing",
  summary = "simulate the network, with 95% confidence intervals",
  description = [[
Stations share their servers among all jobs present (processor sharing), under which MVA is exact.
With --discipline fcfs it is exact only for exponential service with one mean at each station. Open
classes arrive as Poisson processes; 'burstiness' feeds them from a trace.]],
  options = SIMULATION,
  exports = true,
  examples = {"network central", "network simulate --duration 20min --discipline fcfs"},
  run = function(sitting, _, options)
    current.network(sitting)
    sitting:show("network:simulate($1)", options)
  end,
}

local function arrivals_code(sitting, name, fitted)
  local variable = fitted and "workload" or "trace"
  sitting:need(variable)
  return name and literal.fill(fitted and "workload:model($1)" or "trace:file($1)", name)
    or variable
end

commands.define {
  name = "burstiness",
  group = "Queueing",
  summary = "show how far the trace's bursts move the response time from the MVA answer",
  description = [[
Simulates the network twice: with Poisson arrivals, which checks MVA, and with the trace's events
dealt out among the open classes. The trace is looped, and its clock is stretched to the classes'
rate, so that only the pattern differs. Stations use processor sharing unless told otherwise.]],
  arguments = {{"file", "file", "one file of the trace (default: all of it)", optional = true}},
  options = {
    {"workload", "flag", "draw arrivals from the fitted workload instead of the trace"},
    {"own-rate", "flag", "keep the trace's clock, and give the classes its rate"},
    table.unpack(SIMULATION),
  },
  exports = true,
  examples = {"load example", "network web", "burstiness --replications 2"},
  run = function(sitting, args, options)
    current.network(sitting)
    local arrivals = literal.code(arrivals_code(sitting, args.file, options.workload))
    options.workload = nil
    sitting:show("network:burstiness($1, $2)", arrivals, options)
    bl.say("response times with 95%% intervals, under %s; ratio is bursty / mva",
      options.discipline == "fcfs" and "first come first served" or "processor sharing")
  end,
}
