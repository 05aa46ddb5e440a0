-- Fitting Johnson distributions to one file's gaps and bursts.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local ARGUMENTS = {
  {"file", "file", "a file of the trace, or @N from the last list"},
  {"data", {"gaps", "inter", "intra", "sizes"},
    "every gap (the default), the times between or within bursts, or their sizes", optional = true},
}
local FAMILY = {"family", {"SN", "SL", "SB", "SU"}, "fit this family (default: the nearest)"}
local METHOD = {"method", bl.johnson.methods, "how to fit (default dwls)"}

local DATA = {
  gaps = {source = "gaps()", unit = "s", title = "gaps"},
  inter = {source = "cluster().inter", unit = "s", title = "times between bursts"},
  intra = {source = "cluster().intra", unit = "s", title = "gaps within bursts"},
  sizes = {source = "cluster().sizes", lower = 1, title = "burst sizes"},
}

-- Puts the file's data in the variable `sample`, and says what kind it is.
local function take_sample(sitting, args)
  sitting:need("trace")
  local data = DATA[args.data or "gaps"]
  sitting:run("sample = trace:file($1):" .. data.source, args.file)
  if #sitting.variables.sample == 0 then
    sitting:retract()
    expect.fail("%s has no %s to fit", args.file, data.title)
  end
  return data
end

local function describe(sample, data)
  local sorted = table.move(sample, 1, #sample, 1, {})
  table.sort(sorted)
  local shown = data.unit and format.duration or format.number
  bl.say("%s %s: median %s, mean %s", format.count(#sample), data.title,
    shown((sorted[(#sample + 1) // 2] + sorted[#sample // 2 + 1]) / 2),
    shown((bl.system.mean_interval(sample))))
end

local function explain_fallbacks(rows)
  local said = {}
  for _, row in ipairs(rows) do
    if row.fallback and not said[row.fallback] then
      said[row.fallback] = true
      bl.say("%s: %s", row.fallback, row.fit.note)
    end
  end
end

commands.define {
  name = "johnson",
  group = "Workloads",
  summary = "compare the Johnson fitting methods on a file's gaps or bursts",
  description = [[
ks, ad and cvm are the Kolmogorov-Smirnov, Anderson-Darling and Cramer-von Mises statistics: smaller
is nearer. '= result[1].fit' gives a row's distribution.]],
  arguments = ARGUMENTS,
  options = {FAMILY},
  exports = true,
  examples = {"load example", "files", "johnson @1", "johnson @1 sizes --family SB"},
  run = function(sitting, args, options)
    local data = take_sample(sitting, args)
    describe(sitting.variables.sample, data)
    explain_fallbacks(sitting:show("bl.johnson.compare(sample, $1)",
      {family = options.family, lower = data.lower, unit = data.unit}))
  end,
}

local function define_chart(name, summary)
  commands.define {
    name = "plot " .. name,
    group = "Charts",
    summary = summary,
    arguments = ARGUMENTS,
    options = {
      METHOD, FAMILY,
      {"scale", {"linear", "log"}, "of the values (default: log if they span decades)"},
    },
    exports = true,
    examples = {"load example", "files", ("plot %s @1 intra"):format(name)},
    run = function(sitting, args, options)
      local data = take_sample(sitting, args)
      sitting:run("distribution = bl.johnson.fit(sample, $1)",
        {method = options.method, family = options.family, lower = data.lower})
      sitting:show(("distribution:plot_%s(sample, $1)"):format(name), {
        title = ("%s: %s"):format(args.file, data.title), unit = data.unit,
        log = options.scale and options.scale == "log",
      })
    end,
  }
end

define_chart("cdf", "a fitted Johnson distribution against a file's own CDF")
define_chart("qq", "a file's quantiles against those of a fitted Johnson distribution")
