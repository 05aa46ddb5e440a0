-- The RAID cluster and the engines that run it. `raid` keeps the last run.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local literal = require "burstlab.literal"
local values = require "burstlab.shell.values"

local NO_RUN = "the cluster has not been run yet; use 'raid'"

local function parameter_names()
  local names = {}
  for place, row in ipairs(bl.raid_parameters()) do
    names[place] = row.parameter .. "="
  end
  return names
end

local ENGINE = {"engine", {"sequential", "timewarp", "speculative"}, "default sequential"}
local WORKERS = {"workers", "integer", "threads for the optimistic engines (default 2)"}
local SEED = {"seed", "integer", "the seed (default 1)"}
local REQUESTS = {"requests", "integer", "how many the compute nodes make (default 100000)"}
local SOURCE = {"source", {"trace", "workload"}, "take the requests from this"}
local SET = {"set", "setting", "any other option, as NAME=VALUE; see 'raid parameters'",
  many = true, complete = parameter_names}

-- The options of a command as those of the Lua interface.
local function gather(sitting, options)
  local gathered = values.settings(options.set)
  options.set = nil
  expect.copy(options, gathered)
  if options.source then
    sitting:need(options.source)
    gathered.source = literal.code(options.source)
  end
  return gathered
end

commands.define {
  name = "raid",
  group = "Simulation",
  summary = "simulate the cached RAID cluster under transient faults",
  description = [[
Five compute nodes share an I/O node through a wormhole switch. Every engine gives the same digest
for a seed. Afterwards, see 'raid codes', 'raid faults' and 'plot raid'.]],
  options = {ENGINE, WORKERS, REQUESTS, SEED, SOURCE, SET},
  exports = true,
  examples = {
    "raid --requests 5000 --engine speculative --set cache=2000",
    "load example", "raid --source trace --requests 5000",
  },
  run = function(sitting, _, options)
    sitting:run("raid = bl.raid($1)", gather(sitting, options))
    sitting:show("raid")
  end,
}

commands.define {
  name = "raid parameters",
  group = "Simulation",
  summary = "list the cluster's parameters, their defaults, and where each comes from",
  exports = true,
  examples = {"raid parameters"},
  run = function(sitting)
    sitting:show("bl.raid_parameters()")
  end,
}

commands.define {
  name = "raid codes",
  group = "Simulation",
  summary = "what each code corrected, detected and missed in the last run",
  exports = true,
  examples = {"raid --requests 5000", "raid codes"},
  run = function(sitting)
    sitting:need("raid", NO_RUN)
    sitting:show("raid.codes")
  end,
}

commands.define {
  name = "raid faults",
  group = "Simulation",
  summary = "each component's faults in the last run, and how long they lay unseen",
  exports = true,
  examples = {"raid --requests 5000", "raid faults"},
  run = function(sitting)
    sitting:need("raid", NO_RUN)
    sitting:show("raid.components")
  end,
}

commands.define {
  name = "raid engines",
  group = "Simulation",
  summary = "run the cluster on all three engines, and compare them",
  options = {WORKERS, REQUESTS, SEED, SOURCE, SET},
  exports = true,
  examples = {"raid engines --requests 5000"},
  run = function(sitting, _, options)
    sitting:show("bl.compare_engines(bl.raid, $1)", gather(sitting, options))
  end,
}

commands.define {
  name = "raid switch",
  group = "Simulation",
  summary = "simulate the wormhole switch alone, for the network's latency",
  options = {SEED, SET},
  exports = true,
  examples = {"raid switch --set switch_load=0.4"},
  run = function(sitting, _, options)
    sitting:show("bl.raid_switch($1)", gather(sitting, options))
  end,
}

commands.define {
  name = "plot raid",
  group = "Charts",
  summary = "chart the last run of the RAID cluster",
  description = [[
coverage is EDAC's over time; latency is that of detection, by component; delivery is the two-way
delivery time; faults is its mean against the cache's fault rate, which takes six more runs; switch
is the network's latency.]],
  arguments = {{"chart", {"coverage", "latency", "delivery", "faults", "switch"}, "which chart"}},
  exports = true,
  examples = {"raid --requests 3000", "plot raid delivery", "plot raid faults"},
  run = function(sitting, args)
    sitting:need("raid", NO_RUN)
    sitting:show(("raid:plot_%s()"):format(args.chart))
  end,
}

commands.define {
  name = "phold",
  group = "Simulation",
  summary = "run PHOLD, the usual benchmark of simulation engines",
  options = {
    ENGINE, WORKERS, SEED,
    {"processes", "integer", "how many logical processes (default 8192)"},
    {"remote", "number", "the share of hops to a process drawn at random (default 25%)"},
    {"duration", "duration", "simulated time; a hop takes 1s on average (default 100s)"},
    {"set", "setting", "any other option of bl.phold, as NAME=VALUE", many = true},
  },
  exports = true,
  examples = {"phold --duration 10s --engine timewarp"},
  run = function(sitting, _, options)
    sitting:show("bl.phold($1)", gather(sitting, options))
  end,
}
