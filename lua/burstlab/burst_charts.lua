-- Charts that explain a file's clustering.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local File = bl.classes.file

local PAPER_THRESHOLD = 2
local CLUSTER_KEYS = {"method", "threshold", "poisson_test", "level"}

-- Clusters by the options, which may also hold the chart's own `extra` key.
local function cluster(file, options, extra)
  options = expect.options(options, {extra, table.unpack(CLUSTER_KEYS)})
  local passed = {}
  for _, key in ipairs(CLUSTER_KEYS) do
    passed[key] = options[key]
  end
  return file:cluster(passed), options
end

local function outcome(found)
  local bursts = format.plural(found.count, "burst")
  if found.override then
    return ("%s, by the override '%s'"):format(bursts, found.override)
  elseif found.kind == "poisson" then
    return ("Poisson (p = %.2g), so not clustered"):format(found.p_value)
  elseif found.kind == "regular" then
    return ("regular: method %s finds no cut"):format(found.method)
  end
  return ("%s, by method %s"):format(bursts, found.method)
end

-- The threshold that decided, if one did.
local function threshold_of(file, found, options)
  local override = file:override()
  if override then
    return override.kind == "threshold" and override.value or nil
  end
  return found.method == "paper" and (options.threshold or PAPER_THRESHOLD) or nil
end

local function cut_mark(found)
  if found.kind ~= "bursty" then
    return nil
  end
  local lower = found.max_intra or 0
  local step = lower > 0 and (" (x%s)"):format(format.number(tonumber(("%.2g"):format(
    found.min_inter / lower)))) or ""
  return {x = math.max(found.iterations, 1), label = ("cut: %s to %s%s"):format(
    format.duration(lower), format.duration(found.min_inter), step)}
end

function File:plot_heights(options)
  local found, given = cluster(self, options, "log")
  local heights, bends, merges = self:heights(), self:second_derivative(), {}
  for place = 1, #bends do
    merges[place] = place + 1
  end
  local threshold, cut = threshold_of(self, found, given), cut_mark(found)
  -- Method auto looks for a step in the logarithms, so that is the scale that explains it.
  local log = given.log
  if log == nil then
    log = not threshold and (heights[#heights] or 0) > 0
  end
  local x = {label = "merge", min = 1, max = math.max(#heights, 2)}
  local marks = {cut and {x = cut.x}}
  marks[#marks + 1] = threshold
    and {y = threshold, label = "threshold " .. format.duration(threshold)}
  return bl.plot.stack {
    bl.plot {
      title = ("Heights of %s: %s"):format(self.name, outcome(found)),
      x = x, y = {label = "height", unit = "s", log = log},
      {y = heights},
      marks = {cut},
    },
    bl.plot {
      x = x, y = {label = "second derivative", unit = "s"},
      {x = merges, y = bends},
      marks = marks,
    },
  }
end

function File:plot_clusters(options)
  local found, given = cluster(self, options, "window")
  local window = expect.type(given.window or {}, "table", "window")
  local times, starts, counts, first = self:times(), {}, {}, 1
  for place, size in ipairs(found.kind == "poisson" and {} or found.sizes) do
    starts[place], counts[place], first = times[first], first, first + size
  end
  local events = {}
  for place = 1, #times do
    events[place] = place
  end
  return bl.plot {
    title = ("Events of %s: %s"):format(self.name, outcome(found)),
    x = {label = "time", unit = "s", min = window[1] or 0,
      max = window[2] or self.duration > 0 and self.duration or nil},
    y = {label = "events so far"},
    {x = times, y = events, style = "steps", label = "events"},
    #starts > 0 and {x = starts, y = counts, style = "points", label = "start of a burst"} or nil,
  }
end

function File:plot_sensitivity(options)
  local rows, override = self:sensitivity(options), self:override()
  local overridden = override and override.kind == "threshold"
  return bl.plot {
    title = "Bursts of " .. self.name .. " against the threshold",
    x = {label = "threshold", unit = "s", log = true},
    y = {label = "bursts", min = 0},
    {x = rows:column("threshold"), y = rows:column("count"), style = "steps"},
    marks = {overridden and {x = override.value, label = "override"}
      or {x = PAPER_THRESHOLD, label = "the paper's"}},
  }
end
