-- One model beside the file that it stands for: as charts, and as statistics of the gaps.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local Model = bl.classes.model

local QUANTILES, SYNTHETIC_EVENTS, EVENTS_MAX = 400, 3000, 2e6
local LABELS = {
  intra = "gap within a burst", inter = "gap between bursts", sizes = "events in a burst",
}

local function check_pair(model, file)
  if bl.type(model) ~= "model" or bl.type(file) ~= "file" then
    expect.fail("expected a model and the file to set it beside, not a %s and a %s",
      bl.type(model), bl.type(file))
  elseif #file == 0 or file.duration == 0 then
    expect.fail("the file has no events, or its window no length")
  end
end

-- The file's own values of one part, divided where the model was.
local function recorded_values(model, file, part)
  local times, cut = file:times(), (model.cut or -1) + 5e-10
  local start_to_start = model:description().draw == "overlapping"
  local found, first = {intra = {}, sizes = {}, inter = {start_to_start and times[1] or nil}}, 1
  for place, gap in ipairs(file:gaps()) do
    if gap <= cut then
      table.insert(found.intra, gap)
    else
      table.insert(found.inter, start_to_start and times[place + 1] - times[first] or gap)
      table.insert(found.sizes, place + 1 - first)
      first = place + 1
    end
  end
  table.insert(found.sizes, #times + 1 - first)
  if not start_to_start then
    table.insert(found.inter, file.duration - times[#times] + times[1])
  end
  table.sort(found[part])
  return found[part]
end

-- Evenly spaced quantiles of one part, with its pauses in their proportion.
local function fitted_values(model, part)
  local counts = {}
  for _, row in ipairs(model:data()) do
    counts[row.part] = row.count
  end
  local pauses = counts[part .. "_pauses"]
  local paused = pauses and math.ceil(QUANTILES * pauses / (pauses + counts[part])) or 0
  local values = model:quantiles(part, QUANTILES - paused)
  if pauses then
    table.move(model:quantiles(part .. "_pauses", paused), 1, paused, #values + 1, values)
  end
  table.sort(values)
  return values
end

local function spans_decades(sorted)
  for _, value in ipairs(sorted) do
    if value > 0 then
      return sorted[#sorted] > 100 * value
    end
  end
  return false
end

local function plot_quantiles(recorded, fitted, axis, title)
  local x, y, count = {}, {}, math.min(#recorded, #fitted)
  for place = 1, count do
    local level = (place - 0.5) / count
    x[place], y[place] = fitted[math.ceil(level * #fitted)], recorded[math.ceil(level * #recorded)]
  end
  return bl.plot {
    title = title,
    x = {label = "fitted", unit = axis.unit, log = axis.log},
    y = {label = "recorded", unit = axis.unit, log = axis.log},
    {x = y, y = y, label = "a perfect fit"},
    {x = x, y = y, label = "quantiles", style = "points"},
  }
end

function Model:plot_fit(file, options)
  check_pair(self, file)
  options = expect.options(options, {"part", "qq"})
  local part = expect.choice(options.part or self.intra and "intra" or "inter",
    {"intra", "inter", "sizes"}, "part")
  if not self.kind then
    expect.fail("this model was written by hand, so it was fitted to nothing")
  elseif part == "inter" and self:description().profile then
    expect.fail("with a profile the gaps between bursts are on another clock; plot intra or sizes")
  end
  local fitted, recorded = fitted_values(self, part), recorded_values(self, file, part)
  local axis = {
    label = LABELS[part], unit = part ~= "sizes" and "s" or nil, log = spans_decades(recorded),
    title = ("%s: %s, method %s"):format(self.name, part, self.method),
  }
  if options.qq then
    return plot_quantiles(recorded, fitted, axis, axis.title)
  end
  return bl.plot.cdf({recorded = recorded, fitted = fitted}, axis)
end

local function cumulative(file, label)
  local times, counts = {0}, {0}
  for place, time in ipairs(file:times()) do
    times[place + 1], counts[place + 1] = time, place
  end
  times[#times + 1], counts[#counts + 1] = file.duration, #file
  return {x = times, y = counts, label = label, style = "steps"}
end

function Model:plot_synthetic(file, options)
  check_pair(self, file)
  options = expect.options(options, {"seed"})
  local synthetic = self:generate {duration = file.duration, seed = options.seed}
  return bl.plot {
    title = ("%s: the trace and method %s"):format(self.name, self.method),
    x = {label = "time", unit = "s"}, y = {label = "events so far", min = 0},
    cumulative(file, "trace"), cumulative(synthetic, "synthetic"),
  }
end

function Model:plot_conflict(file, options)
  check_pair(self, file)
  local row, rates = bl.validate(file, self, options).files[1], bl.system.measure_points().conflict
  return bl.plot {
    title = ("%s: conflicts under the trace and method %s"):format(self.name, self.method),
    x = {label = "mu", unit = "1/s", log = true}, y = {label = "conflicts", unit = "1/s", min = 0},
    {x = rates, y = row.recorded.conflict, label = "trace"},
    {x = rates, y = row.synthetic.conflict, label = "synthetic"},
  }
end

function Model:compare_gaps(file, options)
  check_pair(self, file)
  options = expect.options(options, {"seed"})
  local windows = math.ceil(SYNTHETIC_EVENTS / (self.rate * file.duration))
  local duration = math.min(windows * file.duration, math.max(EVENTS_MAX, #file) / self.rate, 4e9)
  -- A model also stands for the gap that closes the window, which is often the longest.
  local times = file:times()
  times[#times + 1] = times[1] + file.duration
  local rows = {}
  for place, subject in ipairs {
    file, bl.trace {files = {looped = times}}:file("looped"),
    self:generate {duration = duration, seed = options.seed},
  } do
    rows[place] = setmetatable(subject:statistics(), nil)
    rows[place].gaps = ({"trace", "looped", "synthetic"})[place]
  end
  return bl.table(rows, {
    "gaps", "count:count", "mean:duration", "sd:duration", "median:duration", "cv:number",
    "lexis:duration", "skewness:number", "ties:count",
  })
end
