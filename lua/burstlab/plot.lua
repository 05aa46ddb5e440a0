-- Charts: bl.plot and its relatives. plot/ has the chart itself, its description and its export.
local bl = require "burstlab.core"
local Chart = require "burstlab.plot.chart"
local describe = require "burstlab.plot.describe"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local STACK_MAX = 16

bl.plot = setmetatable({}, {
  __call = function(_, description, options)
    local panel, size = describe.chart(description, options)
    return Chart.new({panel}, size)
  end,
})

function bl.plot.stack(charts)
  local listed, options = describe.split(expect.type(charts, "table", "the charts"))
  expect.options(options, {"title", "width", "height", "ascii"})
  local panels = {}
  for place, chart in ipairs(listed) do
    if bl.type(chart) ~= "chart" then
      expect.fail("item %d of the stack must be a chart, not a %s", place, bl.type(chart))
    end
    table.move(chart.panels, 1, #chart.panels, #panels + 1, panels)
  end
  if #panels < 1 or #panels > STACK_MAX then
    expect.fail("a stack holds from 1 to %d charts, not %d", STACK_MAX, #panels)
  end
  if options.title then
    panels[1] = describe.merged(panels[1], {title = describe.text(options.title, "the title")})
  end
  return Chart.new(panels, describe.size(options))
end

-- Splits the options of a sample's chart into its x axis and the chart's own.
local function sample_options(options, extra)
  options = expect.options(options, {
    "log", "unit", "label", "min", "max", "title", "marks", "width", "height", "ascii",
    table.unpack(extra),
  })
  local axis = {
    log = options.log, unit = options.unit, label = options.label, min = options.min,
    max = options.max,
  }
  return options, {
    x = describe.axis(axis), title = options.title, marks = options.marks, width = options.width,
    height = options.height, ascii = options.ascii,
  }
end

-- A note on the values that a chart omits, from pairs {count, reason}.
local function omissions(reasons)
  local parts = {}
  for _, reason in ipairs(reasons) do
    if reason[1] > 0 then
      parts[#parts + 1] = format.plural(reason[1], "value") .. " " .. reason[2]
    end
  end
  return parts[1] and "not shown: " .. table.concat(parts, ", ")
end

function bl.plot.histogram(values, options)
  local chart
  options, chart = sample_options(options, {"bins", "log_count"})
  local bins = bl.system.histogram(bl.system.vector(values, "the values"), chart.x, options.bins)
  chart[1] = {edges = bins.edges, y = bins.counts}
  chart.y = {label = "count", log = options.log_count}
  chart.note = omissions {
    {bins.not_positive, "at or below 0 on a log axis"},
    {bins.not_finite, "missing or infinite"},
    {bins.beyond, "out of range"},
  }
  return bl.plot(chart)
end

-- `values` is one sample, or a table of samples by label.
function bl.plot.cdf(values, options)
  local _, chart = sample_options(options, {})
  local several = type(values) == "table" and type(select(2, next(values))) == "table"
  local samples, not_finite = several and values or {values}, 0
  for place, label in ipairs(expect.sorted_keys(samples)) do
    local x, y, omitted = bl.system.cumulate(bl.system.vector(samples[label], "the values"))
    chart[place] = {x = x, y = y, style = "steps", label = several and label or nil}
    not_finite = not_finite + omitted
  end
  chart.y = {label = "share at or below", unit = "%", min = 0}
  chart.note = omissions {{not_finite, "missing or infinite"}}
  return bl.plot(chart)
end

function bl.classes.table:plot(options)
  return bl.plot(require("burstlab.plot.columns").describe(self, options))
end
