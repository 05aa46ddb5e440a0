-- Judging `workload` against `trace`, in tables and in charts.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local shared = require "burstlab.shell.parameters"
local validate = require "burstlab.fidelity.validate"

-- Beyond this, fitting three more models takes too long to do unasked.
local COMPARED_EVENTS_MAX, COMPARED_FILES_MAX = 1000000, 20000
local WORST_LISTED = 5

local SEED = {"seed", "integer", "of the synthetic events (default 1)"}
local MIN_EVENTS = {"min-events", "integer", "judge files with at least so many (default 31)"}
local HOLDOUT = {"holdout", "flag", "fit to the first half of the trace, and judge on the second"}

local function examples(...)
  return {"load example teaching", "fit", ...}
end

local function say(text, ...)
  bl.say(format.wrap(text:format(...), bl.display().width))
end

local function warn_of(validation)
  for _, note in ipairs(validation.notes) do
    bl.warn("note: %s", note)
  end
end

local function validate_file(sitting, name, options)
  sitting:run("validation = bl.validate(trace:file($1), workload, $2)", name, {seed = options.seed})
  local row = sitting.variables.validation.files[1]
  sitting:show("validation.rates")
  say("\nThe gaps between its events:")
  sitting:show("workload:model($1):compare_gaps(trace:file($1), $2)", name, {seed = options.seed})
  say("\nWorst error: %s in the conflict rate%s, and %s in the queue measure.",
    format.percent(row.error), row.hint and " (" .. row.hint .. ")" or "",
    format.percent(row.queue_error))
  warn_of(sitting.variables.validation)
end

local function compare(sitting, options, models)
  sitting:run("comparison = bl.compare(trace, workload, $1)", {
    seed = options.seed, min_events = options.min_events, holdout = options.holdout,
    models = models,
  })
end

local function show_table_one(sitting, options)
  sitting:run("validation = bl.validate(trace, workload, $1)",
    {seed = options.seed, min_events = options.min_events})
  local validation = sitting.variables.validation
  say("Error in the conflict rate under method %s, by rate of propagation (the paper's Table I):",
    sitting.variables.workload.method)
  sitting:show(sitting:wants_json() and "validation" or "validation.rates")
  say("%s of %s are within 10%% at every rate; the paper had 50%%. The worst:",
    format.percent(validation.within10), format.plural(#validation.files, "file"))
  sitting:show("bl.worst_files(validation, $1)", options.worst or WORST_LISTED)
  warn_of(validation)
end

local function is_large(trace)
  return #trace > COMPARED_EVENTS_MAX or trace:summary().files > COMPARED_FILES_MAX
end

commands.define {
  name = "validate",
  group = "Workloads",
  summary = "judge the workload against the trace, beside other models",
  description = [[
First comes the paper's Table I: the error in each file's conflict rate, as a share of the trace's
rate at the slowest propagation. Then the worst files, which @N names. Then the workload beside the
other methods on six measures, and a verdict. With FILE it shows that file's conflict rates and gap
statistics. The results stay in `validation` and `comparison`.]],
  arguments = {shared.OPTIONAL_FILE},
  options = {
    {"quick", "flag", "leave out the other models (the default above a million events)"},
    {"compare", "flag", "include them however large the trace"},
    HOLDOUT, MIN_EVENTS, SEED,
    {"worst", "integer", "how many of the worst files to list (default 5)"},
  },
  exports = true,
  examples = examples("validate", "validate @1", "validate --holdout"),
  run = function(sitting, args, options)
    local trace = sitting:need("trace")
    sitting:need("workload")
    local least = options.min_events or validate.MIN_EVENTS
    if args.file then
      return validate_file(sitting, args.file, options)
    elseif #trace:names {min_events = least} == 0 then
      return say("There is nothing to validate: no file has the %s that a model is judged on. \z
        Every file has a model all the same; --min-events judges smaller ones.",
        format.plural(least, "event"))
    elseif not options.holdout then
      show_table_one(sitting, options)
      say("")
    end
    if options.holdout or options.compare or not (options.quick or is_large(trace)) then
      compare(sitting, options)
      sitting:show("comparison")
    else
      sitting:show("validation.queue")
      say("'validate --compare' sets other models and measures beside these.")
    end
  end,
}

local function plot_file(sitting, method, name, options)
  sitting:need("trace")
  sitting:need("workload")
  sitting:show("workload:model($1):" .. method .. "(trace:file($1), $2)", name, options)
end

local function plot_comparison(sitting, measure, options)
  sitting:need("trace")
  sitting:need("workload")
  compare(sitting, options, options.model or (options.alone and {} or nil))
  sitting:show("comparison:plot($1)", measure)
end

local function comparison_options()
  return {
    {"model", {"auto", "profile", "paper", "poisson", "resample"},
      "a model to draw beside the workload (default: all but profile)", many = true},
    {"alone", "flag", "draw no other model"},
    HOLDOUT, MIN_EVENTS, SEED,
  }
end

commands.define {
  name = "plot fit",
  group = "Charts",
  summary = "a model's fitted distribution against the file's own values",
  arguments = {
    shared.FILE,
    {"part", {"intra", "inter", "sizes"}, "which distribution (default: intra)", optional = true},
  },
  options = {{"qq", "flag", "quantile against quantile, in place of the two CDFs"}},
  exports = true,
  examples = examples("plot fit bursty.db", "plot fit bursty.db inter --qq"),
  run = function(sitting, args, options)
    plot_file(sitting, "plot_fit", args.file, {part = args.part, qq = options.qq})
  end,
}

commands.define {
  name = "plot synthetic",
  group = "Charts",
  summary = "the trace beside a synthetic one: a file's events, or the whole rate over time",
  arguments = {shared.OPTIONAL_FILE},
  options = {SEED},
  exports = true,
  examples = examples("plot synthetic bursty.db", "plot synthetic"),
  run = function(sitting, args, options)
    if args.file then
      return plot_file(sitting, "plot_synthetic", args.file, options)
    end
    plot_comparison(sitting, "activity", {seed = options.seed, alone = true})
  end,
}

commands.define {
  name = "plot conflict",
  group = "Charts",
  summary = "the conflict rate against mu: a file's beside its model's, or each method's error",
  arguments = {shared.OPTIONAL_FILE},
  options = comparison_options(),
  exports = true,
  examples = examples("plot conflict bursty.db", "plot conflict"),
  run = function(sitting, args, options)
    if not args.file then
      return plot_comparison(sitting, "conflict", options)
    elseif options.model or options.holdout then
      expect.fail("--model and --holdout are for the chart of all files; leave out the file")
    end
    plot_file(sitting, "plot_conflict", args.file, {seed = options.seed})
  end,
}

commands.define {
  name = "plot errors",
  group = "Charts",
  summary = "the errors in the conflict rate: by mu, and for each file",
  options = {MIN_EVENTS, SEED},
  exports = true,
  examples = examples("plot errors"),
  run = function(sitting, _, options)
    sitting:need("trace")
    sitting:need("workload")
    sitting:run("validation = bl.validate(trace, workload, $1)", options)
    sitting:show("bl.plot_errors(validation)")
    warn_of(sitting.variables.validation)
  end,
}

for _, chart in ipairs {
  {"queue", "each model's error in the queue measure, by load"},
  {"dispersion", "the index of dispersion across time scales, of the trace and each model"},
  {"autocorrelation", "the autocorrelation of gaps, of the trace and each model"},
  {"activity", "the rate over time, of the trace and each model"},
  {"cache", "the LRU hit-ratio curve, of the trace and each model"},
} do
  commands.define {
    name = "plot " .. chart[1],
    group = "Charts",
    summary = chart[2],
    options = comparison_options(),
    exports = true,
    examples = examples("plot " .. chart[1] .. " --model poisson"),
    run = function(sitting, _, options)
      plot_comparison(sitting, chart[1], options)
    end,
  }
end
