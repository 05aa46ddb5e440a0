-- The Lua half of distributions: how they print, their charts, and the comparison of methods.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local Distribution = bl.classes.distribution

-- A chart shows no more of a sample than this many order statistics.
local PLOTTED = 2000

-- Positive data whose largest value is this many medians gets a logarithmic axis.
local WIDE = 50

local function shape(self)
  local number = format.number
  if self.family == "constant" then
    return "always " .. number(self.xi)
  elseif self.family == "ST" then
    return ("%s (%s) or %s"):format(number(self.xi), format.percent(self:cdf(self.xi)),
      number(self.xi + self.lambda))
  end
  return ("Johnson %s: gamma %s, delta %s, xi %s, lambda %s"):format(self.family,
    number(self.gamma), number(self.delta), number(self.xi), number(self.lambda))
    .. (self.lower and ", at least " .. number(self.lower) or "")
    .. (self.upper and ", at most " .. number(self.upper) or "")
end

function Distribution:render()
  local lines = {shape(self)}
  if self.count then
    lines[2] = ("fitted to %s by %s"):format(format.plural(self.count, "value"), self.method)
  end
  if self.fallback then
    lines[3] = ("fallback (%s): %s"):format(self.fallback, self.note)
  end
  return table.concat(lines, "\n")
end

function Distribution:data()
  local data = {}
  local keys = {"family", "gamma", "delta", "xi", "lambda", "lower", "upper", "count", "method",
    "fallback"}
  for _, key in ipairs(keys) do
    data[key] = self[key]
  end
  return bl.record(data, keys)
end

function bl.johnson.compare(values, options)
  options = expect.options(options, {"family", "lower", "unit"})
  local rows = {}
  for place, method in ipairs(bl.johnson.methods) do
    local fit = bl.johnson.fit(values,
      {method = method, family = options.family, lower = options.lower})
    local goodness = fit:goodness(values)
    rows[place] = {
      method = method, family = fit.family, ks = goodness.ks, ad = goodness.ad, cvm = goodness.cvm,
      median = fit:quantile(0.5), mean = fit:moments().mean, fallback = fit.fallback, fit = fit,
    }
  end
  local kind = options.unit and expect.choice(options.unit, {"s"}, "unit") and ":duration" or ""
  return bl.table(rows,
    {"method", "family", "ks", "ad", "cvm", "median" .. kind, "mean" .. kind, "fallback"})
end

-- Some order statistics of `values`, their ranks, and an axis that suits them.
local function order_statistics(self, values, options)
  options = expect.options(options, {"log", "unit", "title"})
  local count = self:goodness(values).count
  local sorted = table.move(values, 1, count, 1, {})
  table.sort(sorted)
  local log = options.log
  if log == nil then
    local median = sorted[(count + 1) // 2]
    log = sorted[1] >= 0 and median > 0 and sorted[count] > WIDE * median
  end
  local first = 1
  while log and first <= count and sorted[first] <= 0 do
    first = first + 1
  end
  local picked, ranks, shown = {}, {}, math.min(count - first + 1, PLOTTED)
  for place = 1, shown do
    ranks[place] = first + (place - 1) * (count - first) // math.max(shown - 1, 1)
    picked[place] = sorted[ranks[place]]
  end
  return picked, ranks, function(label)
    return {label = label, log = log, unit = options.unit}
  end
end

local function note_on(self, values, ranks)
  local left_out, notes = (ranks[1] or #values + 1) - 1, {}
  notes[1] = self.fallback and ("fallback (%s)"):format(self.fallback)
  if left_out > 0 then
    notes[#notes + 1] = ("not shown: %s at or below 0"):format(format.plural(left_out, "value"))
  end
  return notes[1] and table.concat(notes, "; ")
end

function Distribution:plot_cdf(values, options)
  local picked, ranks, axis = order_statistics(self, values, options)
  local shares, grid, curve, steps = {}, {}, {}, 200
  for place, rank in ipairs(ranks) do
    shares[place] = rank / #values
  end
  local first, last = picked[1], picked[#picked]
  for place = 1, first and steps + 1 or 0 do
    local part = (place - 1) / steps
    grid[place] = axis().log and first * (last / first) ^ part or first + (last - first) * part
    curve[place] = self:cdf(grid[place])
  end
  return bl.plot {
    title = options and options.title or "Fitted against empirical CDF",
    note = note_on(self, values, ranks),
    x = axis("value"), y = {label = "share at or below", unit = "%", min = 0, max = 1},
    {x = picked, y = shares, label = "sample", style = "steps"},
    {x = grid, y = curve, label = "fitted " .. self.family, style = "line"},
  }
end

function Distribution:plot_qq(values, options)
  local picked, ranks, axis = order_statistics(self, values, options)
  local fitted = {}
  for place, rank in ipairs(ranks) do
    fitted[place] = self:quantile(rank / (#values + 1))
  end
  local ends = {picked[1], picked[#picked]}
  return bl.plot {
    title = options and options.title or "Sample against fitted quantiles",
    note = note_on(self, values, ranks),
    x = axis("fitted " .. self.family), y = axis("sample"),
    {x = ends, y = ends, label = "perfect fit", style = "line"},
    {x = fitted, y = picked, label = "quantiles", style = "points"},
  }
end
