-- Defining and changing the sitting's queueing network, which is in the variable `network`.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local current = require "burstlab.queueing.current"
local expect = require "burstlab.expect"
local files = require "burstlab.queueing.files"
local read = require "burstlab.queueing.read"
local values = require "burstlab.shell.values"

commands.keep("network", {
  pack = function(network)
    local checked = bl.network(network)
    return {classes = checked.classes, stations = checked.stations}
  end,
  unpack = function(data)
    return bl.network(expect.type(data, "table", "the network"))
  end,
})

local CLASS_OPTIONS = {
  {"population", "integer", "the customers of a closed class"},
  {"think", "duration", "their mean time between jobs (default 0)"},
  {"rate", "number", "the arrivals a second of an open class"},
}

local function become(sitting, template, ...)
  sitting:run("network = " .. template, ...)
  sitting:echo("network")
end

local function change(sitting, template, ...)
  current.network(sitting)
  become(sitting, template, ...)
end

commands.define {
  name = "network",
  group = "Queueing",
  summary = "show the queueing network, or load one from a file or from the examples",
  description = [[
A file is Lua data that returns {classes = ..., stations = ...}, or JSON from 'network save'. The
examples are central, database, mixed and web. 'network new' defines one without a file.]],
  arguments = {{"name", "path", "a file or an example", optional = true,
    complete = files.examples}},
  examples = {"network central", "network"},
  run = function(sitting, args)
    if args.name then
      return become(sitting, "bl.network($1)", args.name)
    end
    current.network(sitting)
    sitting:show("network")
  end,
}

commands.define {
  name = "network new",
  group = "Queueing",
  summary = "define a network of one class and some single-server stations",
  description = "The class is named jobs. 'network station' and 'network class' add the rest.",
  arguments = {{"demands", "setting", "a station and its demand, as in disk=30ms", many = true}},
  options = CLASS_OPTIONS,
  examples = {"network new cpu=20ms disk=30ms --population 10 --think 1s", "mva"},
  run = function(sitting, args, options)
    local stations = {}
    for place, setting in ipairs(args.demands) do
      stations[place] = {name = setting.name, demand = setting.value}
    end
    if not (options.population or options.rate) then
      expect.fail("give --population for a closed network, or --rate for an open one")
    end
    options.name = "jobs"
    become(sitting, "bl.network($1)", {classes = {options}, stations = stations})
  end,
}

commands.define {
  name = "network station",
  group = "Queueing",
  summary = "add a station to the network, or replace one",
  arguments = {
    {"name", "text", "the station's name"},
    {"demand", "numbers", "its demand: one for all classes, or one each, as in 20ms,1s"},
  },
  options = {
    {"servers", "integer", "servers behind one queue"},
    {"copies", "integer", "single servers that share the demand, each with its own queue"},
    {"rates", "numbers", "its speed with 1, 2, ... customers present, as in 1,1.7,2"},
    {"delay", "flag", "nobody ever waits here"},
  },
  examples = {"network central", "network station cpu 200ms --servers 2"},
  run = function(sitting, args, options)
    options.name, options.demand = args.name, args.demand[2] and args.demand or args.demand[1]
    change(sitting, "network:with_station($1)", options)
  end,
}

commands.define {
  name = "network class",
  group = "Queueing",
  summary = "add a class to the network, or replace one",
  arguments = {
    {"name", "text", "the class's name"},
    {"demands", "setting", "a station and the demand there, as in disk=30ms", many = true,
      optional = true},
  },
  options = CLASS_OPTIONS,
  examples = {"network central", "network class batch cpu=1s slow_disk=2s --population 2"},
  run = function(sitting, args, options)
    options.name, options.demand = args.name, args.demands and values.settings(args.demands)
    change(sitting, "network:with_class($1)", options)
  end,
}

commands.define {
  name = "network remove",
  group = "Queueing",
  summary = "take a class or a station out of the network",
  arguments = {{"name", "text", "the class or station", complete = function(sitting)
    return read.names((sitting.variables.network or {}).stations or {})
  end}},
  examples = {"network central", "network remove slow_disk"},
  run = function(sitting, args)
    change(sitting, "network:without($1)", args.name)
  end,
}

commands.define {
  name = "network set",
  group = "Queueing",
  summary = "change parameters of the network",
  description = [[
'network parameters' lists the names. A name without its class, such as population or cpu.demand,
sets that of every class.]],
  arguments = {{"settings", "setting", "NAME=VALUE", many = true, complete = current.parameters}},
  examples = {"network central", "network set population=30 slow_disk.service=20ms"},
  run = function(sitting, args)
    change(sitting, "network:with($1)", values.settings(args.settings))
  end,
}

commands.define {
  name = "network parameters",
  group = "Queueing",
  summary = "list the network's parameters, which can be set and swept",
  exports = true,
  examples = {"network central", "network parameters"},
  run = function(sitting)
    current.network(sitting)
    sitting:show("network:parameters()")
  end,
}

commands.define {
  name = "network save",
  group = "Queueing",
  summary = "write the network to a file, as Lua data or JSON",
  arguments = {{"path", "path", "ending in .lua or .json"}},
  examples = {"network central", "network save central.lua", "network central.lua"},
  run = function(sitting, args)
    current.network(sitting)
    sitting:run("network:save($1)", args.path)
    bl.warn("wrote %s", args.path)
  end,
}
