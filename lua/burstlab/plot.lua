-- Charts: bl.plot and its relatives. plot/ has the chart itself, its description and its export.
local bl = require "burstlab.core"
local new_chart = require "burstlab.plot.chart"
local columns = require "burstlab.plot.columns"
local describe = require "burstlab.plot.describe"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local STACK_MAX = 16

bl.plot = setmetatable({}, {
  __call = function(_, description, options)
    if bl.type(description) == "table" then
      return description:plot(options)
    elseif type(options) == "table" and #options > 0 then
      description, options = {{x = description, y = options}}, nil
    end
    local panel, size = describe.chart(description, options)
    return new_chart({panel}, size)
  end,
})

function bl.plot.stack(charts)
  local options = describe.named(expect.type(charts, "table", "the charts"))
  expect.options(options, {"title", "width", "height", "ascii"})
  local panels = {}
  for place, chart in ipairs(charts) do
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
  return new_chart(panels, describe.size(options))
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

local OMISSIONS = {
  {"not_positive", "at or below 0 on a log axis"},
  {"not_finite", "missing or infinite"},
  {"beyond", "out of range"},
}

-- A note on the values that some histograms or staircases leave out.
local function omissions(summaries)
  local parts = {}
  for _, omission in ipairs(OMISSIONS) do
    local count = 0
    for _, summary in ipairs(summaries) do
      count = count + summary[omission[1]]
    end
    parts[#parts + 1] = count > 0 and format.plural(count, "value") .. " " .. omission[2] or nil
  end
  return parts[1] and "not shown: " .. table.concat(parts, ", ")
end

function bl.plot.histogram(values, options)
  local chart
  options, chart = sample_options(options, {"bins", "log_count"})
  local bins = bl.system.histogram(bl.system.vector(values, "the values"), chart.x, options.bins)
  chart[1] = {edges = bins.edges, y = bins.counts}
  chart.y = {label = "count", log = options.log_count}
  chart.note = omissions {bins}
  return bl.plot(chart)
end

-- `values` is one sample, or a table of samples by label.
function bl.plot.cdf(values, options)
  local _, chart = sample_options(options, {})
  local several = type(expect.type(values, "table", "the values")[next(values) or 1]) == "table"
  local samples, all = several and values or {values}, {}
  for place, label in ipairs(expect.sorted_keys(samples)) do
    local stairs = bl.system.staircase(bl.system.vector(samples[label], "the values"), chart.x)
    chart[place] = {x = stairs.values, y = stairs.shares, label = several and label or nil}
    all[place] = stairs
  end
  chart.style, chart.note = "steps", omissions(all)
  chart.y = {label = "share at or below", unit = "%", min = 0}
  return bl.plot(chart)
end

function bl.classes.table:plot(options)
  return bl.plot(columns.describe(self, options))
end
