-- Fitting, reading, scaling and generating from `workload`.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local shared = require "burstlab.shell.parameters"

local TEACHING = "load example teaching"

commands.keep("workload", {
  pack = function(workload) return workload:description() end,
  unpack = function(data) return bl.system.read_workload(data) end,
})

local function report_fit(summary)
  local remarks = {
    ("Fitted %s by method %s%s: %s bursty, %s Poisson, %s regular."):format(
      format.plural(summary.files, "file"), summary.method,
      summary.profile and " with a profile" or "", format.count(summary.bursty),
      format.count(summary.poisson), format.count(summary.regular)),
  }
  for _, remark in ipairs {
    {summary.overridden, "file", "Overrides set the cut of %s."},
    {summary.recut, "file", "A cut other than the stopping rule's did better for %s."},
    {summary.fallbacks, "sample", "A fallback stands in for a curve in %s."},
    {summary.restrained, "file", "The recipe was kept from running away in %s."},
  } do
    remarks[#remarks + 1] = remark[1] > 0 and remark[3]:format(format.plural(remark[1], remark[2]))
      or nil
  end
  remarks[#remarks + 1] = "'model FILE' shows one model, and 'validate' judges them all."
  bl.say(format.wrap(table.concat(remarks, " "), bl.display().width))
end

commands.define {
  name = "fit",
  group = "Workloads",
  summary = "fit a two-level model to every file of the trace",
  description = [[
Method auto keeps each file's rate, ties and burst sizes. Method paper is the recipe of Ware, Page
and Nelson; poisson and resample are baselines that know nothing of bursts. Overrides win under auto
and paper alike. The result is the variable `workload`.]],
  options = {
    {"method", {"auto", "paper", "poisson", "resample"}, "how to fit (default: auto)"},
    {"profile", "flag", "also keep the trace's rate over time, such as a daily cycle"},
    {"slots", "integer", "the parts of the window in that profile, which it implies (default 120)"},
    {"independent", "flag", "draw values independently, so that totals vary between windows"},
    {"threshold", "duration", "of the paper's stopping rule, which it implies (default 2)"},
    {"fitter", {"dwls", "ols", "wls", "l1", "linf", "moments", "percentiles"},
      "of the paper's Johnson curves, which it implies (default: dwls)"},
    {"no-poisson-test", "flag", "cluster even a file that passes for Poisson"},
  },
  examples = {TEACHING, "fit --method paper", "fit --profile", "fit"},
  run = function(sitting, _, options)
    sitting:need("trace")
    options.profile, options.slots = options.slots or options.profile, nil
    sitting:run("workload = trace:fit($1)", shared.cluster_options(options))
    report_fit(sitting.variables.workload:summary())
  end,
}

commands.define {
  name = "model",
  group = "Workloads",
  summary = "show one file's model, and how each part came about",
  description = [[
In a table, "12 x 1ms..3ms" stands for twelve values spread evenly over that range.]],
  arguments = {shared.FILE},
  exports = true,
  examples = {TEACHING, "fit", "model bursty.db"},
  run = function(sitting, args)
    sitting:need("workload")
    local model, trace = sitting:show("workload:model($1)", args.file), sitting.variables.trace
    if model.kind and trace and trace:has(args.file) then
      local now, fitted = trace:file(args.file):override() or {}, model:description().fitted
      fitted = fitted.override or {}
      if now.kind ~= fitted.kind or now.value ~= fitted.value then
        bl.warn("this file's override has changed since the fit; 'fit' again to apply it")
      end
    end
  end,
}

commands.define {
  name = "models",
  group = "Workloads",
  summary = "list the workload's models, busiest first",
  options = {
    {"name", "file", "a pattern that the file's name must match"},
    {"min-events", "integer", "only models fitted to at least so many events"},
  },
  exports = true,
  examples = {TEACHING, "fit", "models"},
  run = function(sitting, _, options)
    sitting:need("workload")
    sitting:show("workload:models($1)", options)
  end,
}

commands.define {
  name = "generate",
  group = "Workloads",
  summary = "make a synthetic trace from the workload",
  description = [[
With --out the events are streamed to a file, however many they are. Without it they are kept in
the variable `synthetic`, and 'trace = synthetic' makes them the trace to look at.]],
  arguments = {{"duration", "duration", "how long (default: the window fitted)", optional = true}},
  options = {
    {"seed", "integer", "the same seed gives the same trace (default 1)"},
    {"out", "path", "the file to write, or - for standard output"},
    {"format", {"csv", "tsv", "fio"}, "of that file (default: by its suffix)"},
    {"scratch", "path", "fio: the directory to replay in"},
  },
  examples = {TEACHING, "fit", "generate 10min", "generate 2h --seed 7 --out synthetic.csv"},
  run = function(sitting, args, options)
    sitting:need("workload")
    options.duration = args.duration
    if options.out then
      shared.check_trace_path(options.out, options.format)
      sitting:run("generated = workload:generate($1)", options)
      bl.warn("wrote %s to %s", format.plural(sitting.variables.generated, "event"),
        options.out == "-" and "standard output" or options.out)
    else
      sitting:run("synthetic = workload:generate($1)", options)
      bl.say("made a %s, in the variable synthetic", sitting.variables.synthetic)
      bl.say("'trace = synthetic' looks at it; 'generate --out FILE' writes one to a file")
    end
  end,
}

local function replace_workload(sitting, template, ...)
  sitting:run("workload = " .. template, ...)
  bl.say("now a %s", sitting.variables.workload)
end

commands.define {
  name = "scale",
  group = "Workloads",
  summary = "give the workload more or fewer files, and more or less load",
  description = [[
The load is that of all files together: 5 times the files at 10 times the load makes each file twice
as busy. A busier file has more bursts; their sizes and pace stay as they are.]],
  options = {
    {"files", "number", "a factor on the number of files (default 1)"},
    {"load", "number", "a factor on the total rate of events (default 1)"},
    {"seed", "integer", "picks the files when the factor is not whole"},
  },
  examples = {TEACHING, "fit", "scale --files 5 --load 10"},
  run = function(sitting, _, options)
    sitting:need("workload")
    if not (options.files or options.load) then
      expect.fail("give a factor, as in 'scale --files 5 --load 10'")
    end
    replace_workload(sitting, "workload:scale($1)", options)
  end,
}

commands.define {
  name = "workload",
  group = "Workloads",
  summary = "count the workload's files, kinds of model and forms of distribution",
  exports = true,
  examples = {TEACHING, "fit", "workload"},
  run = function(sitting)
    sitting:need("workload")
    sitting:show("workload:summary()")
  end,
}

commands.define {
  name = "workload save",
  group = "Workloads",
  summary = "save the workload alone, without the trace",
  arguments = {{"path", "path", "the JSON file to write"}},
  examples = {TEACHING, "fit", "workload save models.json"},
  run = function(sitting, args)
    sitting:need("workload")
    if bl.system.path_kind(args.path) == "file" and not args.path:find("%.json$")
      and not pcall(bl.load_workload, args.path) then
      expect.fail("%s exists and is no workload; choose a name that ends in .json", args.path)
    end
    sitting:run("workload:save($1)", args.path)
    bl.warn("wrote %s", args.path)
  end,
}

commands.define {
  name = "workload open",
  group = "Workloads",
  summary = "take up a saved workload; no trace is needed to generate from it",
  arguments = {{"path", "path", "a file that 'workload save' wrote"}},
  examples = {TEACHING, "fit", "workload save models.json", "workload open models.json"},
  run = function(sitting, args)
    replace_workload(sitting, "bl.load_workload($1)", args.path)
  end,
}

commands.define {
  name = "workload mix",
  group = "Workloads",
  summary = "add the files of a saved workload to this one",
  description = "A name that is already taken gets a number: NAME#2.",
  arguments = {{"path", "path", "a file that 'workload save' wrote"}},
  examples = {TEACHING, "fit", "workload save models.json", "workload mix models.json"},
  run = function(sitting, args)
    sitting:need("workload")
    replace_workload(sitting, "bl.mix {workload, bl.load_workload($1)}", args.path)
  end,
}
