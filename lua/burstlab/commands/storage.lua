-- The sitting's mass storage system, which is in the variable `storage`.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local model = require "burstlab.storage.model"
local values = require "burstlab.shell.values"

commands.keep("storage", {
  pack = function(storage)
    return setmetatable(bl.storage(storage), nil)
  end,
  unpack = function(data)
    return bl.storage(expect.type(data, "table", "the storage system"))
  end,
})

local function parameter_names(sitting)
  local storage = sitting.variables.storage
  return (select(2, model.catalogue(bl.type(storage) == "storage" and storage or bl.storage())))
end

local HOLDING = {"holding", {"fcfs", "paper", "none"},
  "how a held tape drive is modelled (default fcfs, the closest to simulation)"}
local METHOD = {"method", {"auto", "exact", "linearizer", "schweitzer"}, "the solver"}
local CLASS = {"class", "text", "show this class's time at each device"}
local PARAMETER = {"parameter", "text", "one of 'storage parameters' (default hit_ratio)",
  optional = true, complete = parameter_names}
local VALUES = {"values", "numbers", "such as 1:10 or 0:1:0.1", optional = true}
local SIMULATION = {
  {"duration", "duration", "the time measured in each replication"},
  {"warmup", "duration", "the time run before that (default: a fifth of it)"},
  {"replications", "integer", "independent runs, which give the intervals (default 10)"},
  {"batch", "integer", "the blocks that one simulated block stands for; 1 is slow but literal"},
  {"timing", {"exponential", "literal"}, "exponential times, or constant ones with chance seeks"},
  {"seed", "integer", "the random seed"},
}
local CLUSTERING = {
  {"k", "integer", "the number of clusters (default: the least that explains enough)"},
  {"max-k", "integer", "the most to consider (default 8)"},
  {"explained", "number", "the share of the variance that is enough (default 95%)"},
}

-- The paper's system stands in until the user makes another.
local function current(sitting)
  if bl.type(sitting.variables.storage) ~= "storage" then
    sitting:run(sitting.variables.storage and "storage = bl.storage(storage)"
      or "storage = bl.storage()")
  end
  return sitting.variables.storage
end

local function show_result(sitting, call, options)
  local class = options.class
  options.class = nil
  if class then
    expect.choice(class, current(sitting):workload():column("class"), "class")
  end
  sitting:show(call .. (class and "[$2]" or ""), options, class)
end

-- As values.settings, but sizes and speeds may have a unit of bytes, in which m is no minute.
local function read_settings(storage, settings)
  local changes, cells = values.settings(settings), model.catalogue(storage)
  for _, setting in ipairs(settings) do
    local name, text = setting.name, setting.text
    if cells[name] and (cells[name].kind == "bytes" or name:find("_rate$")) then
      changes[name] = tonumber(text) or values.parse("bytes", text, name)
    end
  end
  return changes
end

local SETTINGS = {"settings", "setting", "NAME=VALUE", many = true, optional = true,
  complete = parameter_names}

local function solve(sitting, args, options)
  local storage = current(sitting)
  if args.settings then
    sitting:run("storage = storage:with($1)", read_settings(storage, args.settings))
  end
  show_result(sitting, "storage:solve($1)", options)
end

commands.define {
  name = "storage",
  group = "Queueing",
  summary = "set parameters of the mass storage model, and solve it",
  description = [[
It starts as the system of the paper's figures, with 15 users in each of eight classes. Settings
last; 'storage parameters' lists them, and system=large or system=small resets the devices. Devices
are listed in bottleneck order. Time spent holding a drive counts at na_tape.]],
  arguments = {SETTINGS},
  options = {HOLDING, METHOD, CLASS},
  exports = true,
  examples = {"storage", "storage disks=2 g4.size=1GiB --class g4", "storage --holding none"},
  run = solve,
}

commands.define {
  name = "storage solve",
  group = "Queueing",
  summary = "the same as 'storage'",
  arguments = {SETTINGS},
  options = {HOLDING, METHOD, CLASS},
  exports = true,
  examples = {"storage solve population=2"},
  run = solve,
}

commands.define {
  name = "storage parameters",
  group = "Queueing",
  summary = "list the storage model's parameters, where each comes from, and its classes",
  description = [[
Times are in seconds and sizes in bytes. A class's are named as in g1.size, g1.think and
g1.population; population alone sets that of every class.]],
  exports = true,
  examples = {"storage parameters"},
  run = function(sitting)
    current(sitting)
    sitting:show("storage:parameters()")
    bl.say("")
    sitting:show("storage:workload()")
  end,
}

commands.define {
  name = "storage sweep",
  group = "Queueing",
  summary = "list the transfer times for many values of one parameter",
  arguments = {PARAMETER, VALUES},
  options = {HOLDING, METHOD},
  exports = true,
  examples = {"storage sweep tapes 1,2,4,8"},
  run = function(sitting, args, options)
    current(sitting)
    sitting:show("storage:sweep($1, $2, $3)", args.parameter, args.values, options)
  end,
}

commands.define {
  name = "plot storage",
  group = "Charts",
  summary = "chart the storage model's transfer times against any parameter",
  arguments = {PARAMETER, VALUES},
  options = {HOLDING, METHOD, {"classes", "text", "get, put, or names such as g1,p1"}},
  exports = true,
  examples = {"plot storage", "plot storage disks 1:10 --classes put --holding none"},
  run = function(sitting, args, options)
    current(sitting)
    if options.classes and options.classes ~= "get" and options.classes ~= "put" then
      local names = {}
      for name in options.classes:gmatch("[^,]+") do
        names[#names + 1] = name
      end
      options.classes = names
    end
    options.parameter, options.values = args.parameter, args.values
    sitting:show("storage:plot($1)", options)
  end,
}

commands.define {
  name = "storage simulate",
  group = "Queueing",
  summary = "simulate the transfer protocols, really holding the tape drives",
  description = "Every device serves first come first served. Intervals are 95% ones.",
  options = {CLASS, table.unpack(SIMULATION)},
  exports = true,
  examples = {"storage population=2", "storage simulate --duration 6h"},
  run = function(sitting, _, options)
    current(sitting)
    show_result(sitting, "storage:simulate($1)", options)
  end,
}

commands.define {
  name = "storage compare",
  group = "Queueing",
  summary = "measure the error of each model of holding against the simulation",
  arguments = {{"populations", "numbers", "users in each class, such as 1:15", optional = true}},
  options = SIMULATION,
  exports = true,
  examples = {"storage compare 1,2 --duration 6h"},
  run = function(sitting, args, options)
    current(sitting)
    sitting:show("storage:compare($1, $2)", args.populations, options)
    bl.say("the worst error in any class's transfer time; +/- is the simulation's widest interval")
  end,
}

commands.define {
  name = "storage workload",
  group = "Queueing",
  summary = "give the storage model classes made from the trace, by k-means on size",
  description = [[
Reads are gets and writes are puts; events without a size are left out. A class's think time is the
mean time between its requests. 'kmeans' helps to choose k.]],
  options = {
    {"population", "integer", "users in each class (default 1)"},
    table.unpack(CLUSTERING),
  },
  exports = true,
  examples = {"load example", "storage workload --k 3", "storage"},
  run = function(sitting, _, options)
    sitting:need("trace")
    current(sitting)
    local population = options.population or 1
    options.population = nil
    sitting:run("storage = storage:with{classes = trace:storage_classes($1), population = $2}",
      options, population)
    sitting:show("trace:storage_classes($1)", options)
  end,
}

commands.define {
  name = "storage network",
  group = "Queueing",
  summary = "make the storage model, without holding, the sitting's network",
  examples = {"storage population=2", "storage network", "mva bounds"},
  run = function(sitting)
    current(sitting)
    sitting:run("network = storage:network()")
    sitting:echo("network")
  end,
}

commands.define {
  name = "kmeans",
  group = "Queueing",
  summary = "cluster the sizes of the trace's gets or puts, and help choose k",
  description = [[
The clustering is the optimal one. 'explained' is the share of the variance that lies between
clusters; a good k is one after which it hardly grows. gap is the mean time between requests.]],
  arguments = {{"op", {"get", "put"}, "reads (the default) or writes", optional = true}},
  options = CLUSTERING,
  exports = true,
  examples = {"load example", "kmeans", "kmeans put --k 2"},
  run = function(sitting, args, options)
    sitting:need("trace")
    options.op = args.op
    sitting:show("trace:kmeans($1)", options)
  end,
}
