-- Condition specifications at the prompt. The model in hand is the variable `spec`.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local literal = require "burstlab.literal"
local values = require "burstlab.shell.values"

-- What is stored is the declarations, which are data: opening them runs none of the model's Lua.
commands.keep("spec", {
  pack = bl.system.spec_data,
  unpack = bl.system.spec_new,
})

local function need_spec(sitting)
  if bl.type(sitting:need("spec", "no model is loaded; use 'spec load PATH', or 'spec list'"))
    ~= "spec" then
    expect.fail("the variable spec holds no model; use 'spec load PATH'")
  end
  return sitting.variables.spec
end

local function parameter_names(sitting)
  local names = {}
  if bl.type(sitting.variables.spec) == "spec" then
    for place, row in ipairs(sitting.variables.spec:parameters()) do
      names[place] = row.parameter .. "="
    end
  end
  return names
end

local SET = {"set", "setting", "a parameter's value, as NAME=VALUE", many = true,
  complete = parameter_names}
local MODEL = {"model", "path", "a path, or a name from 'spec list'", complete = function()
  return bl.spec.list():column("model")
end}
local RUN_OPTIONS = {
  SET,
  {"seed", "integer", "the random seed (default 1)"},
  {"graph", {"simplified", "naive"}, "the graph that decides what to test (default simplified)"},
  {"duration", "duration", "end at this simulated time, at the latest"},
  {"arrivals", {"trace", "workload"}, "take the model's arrivals from the sitting's"},
  {"file", "file", "take them from only this file of the trace or workload"},
  {"for", "text", "which of the model's arrivals to replace, if it has several"},
  {"once", "flag", "play the trace once, where otherwise it is looped"},
  {"instant-limit", "integer", "the most steps without time passing (default 1,000,000)"},
}

local function with_run_options(more)
  return table.move(more, 1, #more, #RUN_OPTIONS + 1, {table.unpack(RUN_OPTIONS)})
end

local function arrivals_of(sitting, options)
  local source = options.arrivals or (options.file or options.once or options["for"]) and "trace"
  if not source then
    return nil
  end
  sitting:need(source)
  local part = source == "trace" and ":file($1)" or ":model($1)"
  local code = literal.code(options.file and literal.fill(source .. part, options.file) or source)
  return options["for"] and {[options["for"]] = code} or code
end

-- Turns the command's options into those of the Lua interface.
local function translate(sitting, options)
  need_spec(sitting)
  options.parameters = options.set and values.settings(options.set)
  options.arrivals = arrivals_of(sitting, options)
  if options.once then
    options.loop = false
  end
  options.set, options.file, options.once, options["for"] = nil, nil, nil, nil
  return options
end

local function point_out_faults(spec, parameters)
  local others = 0
  for _, finding in ipairs(spec:diagnose {parameters = parameters}) do
    if finding.severity == "error" then
      bl.warn("%s", finding.message)
    else
      others = others + 1
    end
  end
  return others
end

commands.define {
  name = "spec list",
  group = "Simulation",
  summary = "list the bundled models",
  exports = true,
  examples = {"spec list"},
  run = function(sitting)
    sitting:show("bl.spec.list()")
  end,
}

commands.define {
  name = "spec load",
  group = "Simulation",
  summary = "load a simulation model: your own file, or a bundled one",
  description = [[
A model is a condition specification: a short Lua file of objects, alarms and action clusters. To
write one, start from a bundled model with 'spec source --out mine.lua'. A model's file is a
program, so load only those that you trust.]],
  arguments = {MODEL},
  examples = {"spec load queue"},
  run = function(sitting, args)
    sitting:run("spec = bl.spec.load($1)", args.model)
    local others = point_out_faults(sitting.variables.spec)
    bl.say("loaded %s%s", sitting.variables.spec,
      others > 0 and ("; 'spec diagnose' has %s"):format(format.plural(others, "remark")) or "")
  end,
}

commands.define {
  name = "spec source",
  group = "Simulation",
  summary = "show the model's text, or copy it to start a model of your own",
  options = {{"out", "path", "write it to this file"}},
  examples = {"spec load queue", "spec source", "spec source --out mine.lua"},
  run = function(sitting, _, options)
    need_spec(sitting)
    if options.out then
      sitting:run("spec:save($1)", options.out)
      bl.warn("wrote %s", options.out)
    else
      sitting:show("spec.source")
    end
  end,
}

for _, view in ipairs {
  {"parameters", "list the model's parameters and their values"},
  {"attributes", "list the model's attributes, their classes, and who sets and reads them", [[
A control attribute is read by a condition, a working one affects actions, and a report one only
the report.]]},
  {"clusters", "list the model's clusters, with their precedence, parts and cohesion", [[
depth is the fewest edges from the start, and follows is the nearest cluster on every path from it.
Clusters in different parts share nothing. cohesion is the greatest share of a cluster's attributes
that one object owns.]]},
  {"edges", "list the graph's edges, and why each was kept or removed"},
} do
  commands.define {
    name = "spec " .. view[1],
    group = "Simulation",
    summary = view[2],
    description = view[3],
    options = {SET},
    exports = true,
    examples = {"spec load repair", "spec " .. view[1]},
    run = function(sitting, _, options)
      sitting:show(("spec:%s($1)"):format(view[1]), translate(sitting, options))
    end,
  }
end

commands.define {
  name = "spec diagnose",
  group = "Simulation",
  summary = "look for faults and redundancy in the model, without running it",
  options = {SET},
  exports = true,
  examples = {"spec load harbor", "spec diagnose"},
  run = function(sitting, _, options)
    local spec = need_spec(sitting)
    options = translate(sitting, options)
    if bl.settings.output ~= "table" or sitting.call.shell.out then
      sitting:show("spec:diagnose($1)", options)
    elseif #spec:diagnose(options) == 0 then
      bl.say("found nothing amiss in %s", spec)
    else
      sitting:run("for _, row in ipairs(spec:diagnose($1)) do bl.show(row.message) end", options)
    end
  end,
}

commands.define {
  name = "spec graph",
  group = "Simulation",
  summary = "draw the action cluster incidence graph, with the reason that each edge went",
  description = "--out FILE.dot writes it for Graphviz.",
  options = with_run_options {
    {"run", "flag", "run the model, and mark the kept edges that never fired"},
    {"dot", "flag", "print it as Graphviz text"},
  },
  exports = true,
  examples = {"spec load queue", "spec graph", "spec graph --run --dot"},
  run = function(sitting, _, options)
    local dot, run = options.dot, options.run
    options.dot, options.run = nil, nil
    options = translate(sitting, options)
    local chosen = {parameters = options.parameters}
    for key in pairs(options) do
      run = run or key ~= "parameters"
    end
    chosen.run = run and literal.code(literal.fill("spec:run($1)", options))
    local as_text = dot and not sitting.call.shell.out
    sitting:show("spec:graph($1)" .. (as_text and ":dot()" or ""), chosen)
  end,
}

commands.define {
  name = "spec run",
  group = "Simulation",
  summary = "run the model, and report its statistics",
  description = [[
With several replications, half_width is that of a 95% interval for the mean. never_fired lists
the edges that the simplification kept and the run did not need.]],
  arguments = {expect.copy(MODEL, {optional = true})},
  options = with_run_options {
    {"replications", "integer", "independent runs, spread over the threads (default 1)"},
    {"warm-up", "duration", "leave this much simulated time out of the statistics"},
    {"step-limit", "integer", "end after this many clusters have run"},
  },
  exports = true,
  examples = {
    "spec load queue", "spec run --set mean_gap=2 --replications 10 --warm-up 100",
    "load example", "spec run --arrivals trace --once --set mean_service=1ms",
  },
  run = function(sitting, args, options)
    if args.model then
      sitting:run("spec = bl.spec.load($1)", args.model)
    end
    options = translate(sitting, options)
    point_out_faults(sitting.variables.spec, options.parameters)
    sitting:show("spec:run($1)", options)
  end,
}

commands.define {
  name = "spec log",
  group = "Simulation",
  summary = "follow a run step by step",
  options = with_run_options {
    {"steps", "integer", "how many steps to show (default 30)"},
    {"first", "integer", "the step to start at (default 1)"},
    {"tests", "flag", "show each test of a condition too"},
  },
  exports = true,
  examples = {"spec load queue", "spec log --steps 6", "spec log --steps 3 --tests --graph naive"},
  run = function(sitting, _, options)
    local log = sitting:show("spec:log($1)", translate(sitting, options))
    if log.failure then
      expect.fail("%s", log.failure)
    end
  end,
}
