-- The Lua half of traces: tables over many files, and charts of gaps and rates.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local Trace, File = bl.classes.trace, bl.classes.file

function Trace:statistics(options)
  local rows, files = {}, self:files(options)
  for place, file in ipairs(files) do
    bl.system.progress("measuring gaps", place / #files)
    rows[place] = setmetatable(file:statistics(), nil)
    rows[place].name = file.name
  end
  return bl.table(rows, {
    "name", "count=gaps:count", "mean:duration", "sd:duration", "median:duration", "cv",
    "lexis:duration", "skewness",
  })
end

function File:plot_gaps(options)
  options = expect.options(options, {"log", "bins"})
  return bl.plot.histogram(self:gaps(), {
    title = "Gaps between the events of " .. self.name, unit = "s", log = options.log,
    bins = options.bins,
  })
end

local function plot_rate(subject, title, options)
  local rows = subject:rate(options)
  local edges = rows:column("time")
  edges[#edges + 1] = #rows > 0 and subject.duration or nil
  return bl.plot {
    title = title,
    x = {label = "time", unit = "s"},
    y = {label = "events a second", min = 0},
    {edges = #rows > 0 and edges or nil, y = rows:column("rate"), style = "bars"},
  }
end

function Trace:plot_rate(options)
  return plot_rate(self, "Event rate", options)
end

function File:plot_rate(options)
  return plot_rate(self, "Event rate of " .. self.name, options)
end
