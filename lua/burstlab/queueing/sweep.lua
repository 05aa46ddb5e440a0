-- Solving a network over a range of one parameter, and charting that between its bounds.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local network = require "burstlab.queueing.network"
local parameters = require "burstlab.queueing.parameters"
local read = require "burstlab.queueing.read"

local Network = network.methods
local sweep = {}

local POINTS, FEWEST_COUNTS, VALUES_MAX = 40, 10, 100000

sweep.UNITS = {duration = "s", rate = "1/s", bytes = "B", percent = "%"}

-- Evenly spaced values up to twice the present one; whole ones for a count.
function sweep.around(present, kind)
  local values = {}
  if kind == "count" then
    local last = math.max(2 * present, FEWEST_COUNTS)
    local points = math.min(last, POINTS)
    for place = 1, points do
      values[place] = 1 + (last - 1) * (place - 1) // (points - 1)
    end
    return values
  end
  for place = 1, POINTS do
    values[place] = tonumber(("%.12g"):format((present > 0 and 2 * present or 1) * place / POINTS))
  end
  return values
end

-- Calls `action` on each value, with progress, and names the value at which it fails.
function sweep.each(parameter, values, action)
  for place, value in ipairs(read.list(values, "the values", VALUES_MAX)) do
    bl.system.progress("sweeping", (place - 1) / #values)
    read.within(("at %s = %s"):format(parameter, value), action, value)
  end
end

-- The usual range, less the values at which an open class would overload a station.
local function stable_values(self, parameter)
  local values = {}
  for _, value in ipairs(sweep.around(parameters.get(self, parameter))) do
    local stable, problem = pcall(function() return self:with {[parameter] = value}:bounds() end)
    if problem == "interrupted" then
      error(problem, 0)
    end
    values[#values + 1] = stable and value or nil
  end
  return values[1] and values or {(parameters.get(self, parameter))}
end

local function usual_parameter(self, class)
  return (#self.classes > 1 and class.name .. "." or "") .. (class.rate and "rate" or "population")
end

function Network:sweep(parameter, values, options)
  options = expect.options(options, {"method", "bounds"})
  parameter = parameter or usual_parameter(self, self.classes[1])
  local rows, kind = {}, select(2, parameters.get(self, parameter))
  sweep.each(parameter, values or stable_values(self, parameter), function(value)
    local changed = self:with {[parameter] = value}
    local result = bl.system.solve_network(changed, {method = options.method})
    for c, row in ipairs(changed:bounds {method = options.bounds}) do
      row[parameter], row.value = value, value
      row.throughput, row.response = result.throughput[c], result.response[c]
      row.bottleneck, row.method = result.bottleneck, result.method
      rows[#rows + 1] = row
    end
  end)
  return bl.table(rows, {
    {key = parameter, kind = kind}, "class", "throughput:rate", "response:duration", "bottleneck",
    "method", table.unpack(options.bounds and {
      "throughput_low:rate", "throughput_high:rate", "response_low:duration",
      "response_high:duration",
    } or {}),
  })
end

local function field_of(rows, key)
  local values = {}
  for place, row in ipairs(rows) do
    values[place] = row[key]
  end
  return values
end

-- Bounds that meet say nothing more. The solution comes last, to be drawn over one that it touches.
local function panel(rows, measure, axis, present)
  local x, bounded = field_of(rows, "value"), false
  local chart = {
    x = axis,
    y = {label = measure, unit = measure == "response" and "s" or "1/s", min = 0},
    marks = {{x = present, label = "now"}},
  }
  for _, row in ipairs(rows) do
    bounded = bounded or row[measure .. "_high"] > row[measure .. "_low"] * (1 + 1e-9)
  end
  if bounded then
    chart[1] = {x = x, y = field_of(rows, measure .. "_high"), label = "upper bound"}
    chart[2] = {x = x, y = field_of(rows, measure .. "_low"), label = "lower bound"}
  end
  chart[#chart + 1] = {x = x, y = field_of(rows, measure), label = bounded and measure or nil}
  return bl.plot(chart)
end

-- The class that a parameter's name mentions, or else the first.
local function class_of(self, parameter)
  for c, class in ipairs(self.classes) do
    if parameter:sub(1, #class.name + 1) == class.name .. "."
      or parameter:sub(-#class.name - 1) == "." .. class.name then
      return c
    end
  end
  return 1
end

-- "disk", or "cpu, then disk" where the bottleneck moves.
local function bottlenecks(rows)
  local names = {}
  for _, row in ipairs(rows) do
    names[#names + 1] = row.bottleneck ~= names[#names] and row.bottleneck or nil
  end
  return names[1] and table.concat(names, ", then ") or "none"
end

function Network:plot(options)
  options = expect.options(options, {"parameter", "values", "class", "method", "bounds", "show"})
  local c = options.class and read.place(options.class, read.names(self.classes), "class")
    or class_of(self, expect.type(options.parameter or "", "string", "the parameter"))
  local parameter = options.parameter or usual_parameter(self, self.classes[c])
  local solving = {method = options.method, bounds = options.bounds}
  local rows = self:sweep(parameter, options.values, solving)
    :filter {class = self.classes[c].name}:sort(parameter)
  local present, kind = parameters.get(self, parameter)
  local charts = {title = ("%s; bottleneck: %s"):format(self.classes[c].name, bottlenecks(rows))}
  local measures = {"throughput", "response"}
  for place, measure in ipairs(options.show and {expect.choice(options.show, measures, "measure")}
    or measures) do
    charts[place] = panel(rows, measure, {label = parameter, unit = sweep.UNITS[kind]}, present)
  end
  return bl.plot.stack(charts)
end

return sweep
