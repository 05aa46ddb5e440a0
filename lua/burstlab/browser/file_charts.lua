-- The chosen file's charts. Each is cut down to about a point a dot before it is drawn, which loses
-- nothing that could be seen, and keeps a file of a million events as quick as any other.
local bl = require "burstlab"
local cuts = require "burstlab.browser.cuts"
local format = require "burstlab.format"

local file_charts = {}

-- A column has two dots. Twice as many runs leave no dot without one.
local DOTS_A_COLUMN, RUNS_A_COLUMN = 2, 4
local FEWEST_MERGES, ROWS_FOR_CAPTIONS, ROWS_FOR_THREE = 12, 26, 14
local PAPER_THRESHOLD, QUICK_SYNTHETIC, SHORTEST_WINDOW = 2, 2000, 1e-7

-- The stretch of `length` about `centre` that stays within least and most.
local function window(centre, length, least, most)
  local from = math.max(math.min(centre - length / 2, most - length), least)
  return from, math.min(from + length, most)
end

-- Calls visit(first, last) on at most `count` runs that cover the places from `from` to `to`.
local function each_run(from, to, count, visit)
  local length = math.max((to - from + count) // count, 1)
  for first = from, to, length do
    visit(first, math.min(first + length - 1, to))
  end
end

-- On a log scale the axis starts after the ties, which have no logarithm.
local function merge_axis(self, area)
  local heights = self.entry.curves.heights
  local ties = self.log and cuts.count_up_to(heights, 0) or 0
  local from, to = window(self.entry.clusters.merges,
    math.max((#heights - ties) / 2 ^ self.zoom, FEWEST_MERGES), ties, #heights)
  return {
    label = area.height >= ROWS_FOR_CAPTIONS and "merge" or nil,
    min = math.floor(from), max = math.max(math.ceil(to), math.floor(from) + 1),
  }, ties
end

local function cut_mark(self, label)
  local clusters = self.entry.clusters
  return clusters.kind == "bursty" and {x = clusters.merges, label = label} or nil
end

local function height_chart(self, area)
  local heights, x, y = self.entry.curves.heights, {}, {}
  local axis, ties = merge_axis(self, area)
  each_run(math.max(axis.min, ties + 1), math.min(axis.max, #heights), area.width * RUNS_A_COLUMN,
    function(first, last)
      table.move({first, last}, 1, 2, #x + 1, x)
      table.move({heights[first], heights[last]}, 1, 2, #y + 1, y)
    end)
  return bl.plot {
    x = axis, weight = 1.5, marks = {cut_mark(self, "cut")},
    y = {label = ties > 0 and "height, after " .. format.plural(ties, "tie") or "height",
      unit = "s", log = self.log},
    {x = x, y = y, style = #x <= 4 * FEWEST_MERGES and "points" or "line"},
  }
end

local function threshold_mark(self)
  local override = self.entry.file:override()
  local value = override and override.kind == "threshold" and override.value
    or not override and self.method == "paper" and PAPER_THRESHOLD
  return value and {y = value, label = "threshold"} or nil
end

-- Only the peaks are drawn, since only they can pass a threshold.
local function bend_chart(self, area)
  local bends, x, y = self.entry.curves.bends, {}, {}
  local axis = merge_axis(self, area)
  each_run(math.max(axis.min - 1, 1), math.min(axis.max - 1, #bends), area.width * RUNS_A_COLUMN,
    function(first, last)
      local peak, highest = nil, 0
      for place = first, last do
        if bends[place] > highest then
          peak, highest = place, bends[place]
        end
      end
      x[#x + 1], y[#y + 1] = peak and peak + 1, peak and highest
    end)
  local marks = {cut_mark(self)}
  marks[#marks + 1] = threshold_mark(self)
  return bl.plot {
    x = axis, y = {label = "second derivative", unit = "s", log = self.log}, marks = marks,
    {x = x, y = y, style = "impulses"},
  }
end

-- Until the user pans, zooming closes in on the middle event.
local function time_window(self, times)
  local duration = math.max(self.entry.file.duration, SHORTEST_WINDOW)
  return window(self.focus or times[(#times + 1) // 2] or 0,
    math.max(duration / 2 ^ self.zoom, SHORTEST_WINDOW, duration * 1e-12), 0, duration)
end

-- The focus half a window on, or at the next event if that is further.
function file_charts.panned(self, times, direction)
  local from, to = time_window(self, times)
  local edge = direction > 0 and to or from
  local nearest = times[cuts.count_up_to(times, edge) + (direction > 0 and 1 or 0)]
  local within = nearest and math.abs(nearest - edge) < (to - from) / 2
  return within and edge or nearest or (from + to) / 2
end

local function starts_burst(self, first, last)
  local times, clusters = self.entry.curves.times, self.entry.clusters
  if clusters.kind == "poisson" or first == 1 or not clusters.min_inter then
    return clusters.kind ~= "poisson" and first == 1
  end
  local parting = ((clusters.max_intra or -1) + clusters.min_inter) / 2
  for place = first, times[last] - times[first - 1] > parting and last or 0 do
    if times[place] - times[place - 1] > parting then
      return true
    end
  end
  return false
end

local function time_chart(self, area)
  local times, slots = self.entry.curves.times, area.width * DOTS_A_COLUMN
  local from, to = time_window(self, times)
  local length, starts = (to - from) / slots, {}
  local events = {x = {}, y = {}, style = "impulses", label = "events/" .. format.duration(length)}
  local before, tallest = cuts.count_up_to(times, from - length / 1000), 1
  for slot = 1, slots do
    local last = cuts.count_up_to(times, slot < slots and from + length * slot or to)
    if last > before then
      local middle = from + length * (slot - 0.5)
      table.insert(events.x, middle)
      table.insert(events.y, last - before)
      starts[#starts + 1] = starts_burst(self, before + 1, last) and middle or nil
      before, tallest = last, math.max(tallest, last - before)
    end
  end
  local top = {}
  for place = 1, #starts do
    top[place] = tallest * 1.3
  end
  return bl.plot {
    x = {label = area.height >= ROWS_FOR_CAPTIONS and "time" or nil, unit = "s", min = from,
      max = to},
    y = {min = 0, max = tallest * 1.3},
    events, {x = starts, y = top, style = "points", label = "burst starts"},
  }
end

local function histogram(self, area)
  local clusters = self.entry.clusters
  return bl.plot.histogram(self.entry.curves.heights, {
    log = self.log, unit = "s", label = "gap", bins = math.min(area.width // 2 + 1, 100),
    marks = {clusters.kind == "bursty" and {x = clusters.min_inter, label = "cut"} or nil},
  })
end

local function distribution(heights, label, log, count)
  local series = {x = {}, y = {}, label = label, style = "steps"}
  each_run(log and cuts.count_up_to(heights, 0) + 1 or 1, #heights, count, function(first, last)
    table.move({heights[first], heights[last]}, 1, 2, #series.x + 1, series.x)
    table.move({first / #heights, last / #heights}, 1, 2, #series.y + 1, series.y)
  end)
  return series
end

local function fit_chart(self, area)
  local synthetic = self:get(self.entry, "synthetic", QUICK_SYNTHETIC)
  if not synthetic or synthetic.problem then
    return synthetic and "no fit to show" or "generating..."
  end
  local count = area.height * 8
  return bl.plot {
    x = {label = "gap", unit = "s", log = self.log}, y = {label = "share", unit = "%", min = 0},
    distribution(self.entry.curves.heights, "trace", self.log, count),
    distribution(synthetic.heights, "model", self.log, count),
  }
end

local function conflict_chart(self)
  local fit, mu = self.entry.fit, bl.system.measure_points().conflict
  if not fit or fit.problem then
    return fit and "no fit to show" or "fitting..."
  end
  return bl.plot {
    x = {label = "mu", unit = "1/s", log = true}, y = {label = "conflicts", unit = "1/s", min = 0},
    {x = mu, y = fit.recorded.conflict, label = "trace"},
    {x = mu, y = fit.synthetic.conflict, label = "model"},
  }
end

local function model_text(self, area)
  local synthetic = self:get(self.entry, "synthetic", QUICK_SYNTHETIC)
  if not synthetic or synthetic.problem then
    return synthetic and "no fit to show" or "fitting..."
  end
  local settings = {output = "table", width = area.width, colour = false}
  return format.wrap(bl.render(synthetic.model, settings), area.width)
end

local function heights_view(self, area)
  return bl.plot.stack {height_chart(self, area), bend_chart(self, area)}
end

local function overview(self, area)
  if area.height < ROWS_FOR_THREE then
    return height_chart(self, area)
  end
  return bl.plot.stack {heights_view(self, area), time_chart(self, area)}
end

-- `make` takes the screen and an area, and gives a chart or a text.
file_charts.VIEWS = {
  {name = "heights, second derivative and time line", make = overview},
  {name = "heights and second derivative", make = heights_view},
  {name = "the time line", make = time_chart},
  {name = "a histogram of the gaps", make = histogram},
  {name = "the gaps of the trace and of its model", make = fit_chart},
  {name = "the conflict rates of the trace and of its model", make = conflict_chart},
  {name = "the model in words", make = model_text},
}

return file_charts
