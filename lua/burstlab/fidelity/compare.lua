-- bl.compare: several models of one trace side by side. Each is fitted and measured on first use.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local scores = require "burstlab.fidelity.scores"
local validate = require "burstlab.fidelity.validate"

local METHODS = {"auto", "paper", "poisson", "resample"}
local TIME_BINS, SIZES_PER_DOUBLING = 60, 2

-- Cache sizes in equal ratios, up to one that holds every file.
local function cache_sizes(trace)
  local files, sizes = trace:summary().files, {}
  for step = 0, math.ceil(SIZES_PER_DOUBLING * math.log(files, 2)) do
    local size = math.min(math.floor(2 ^ (step / SIZES_PER_DOUBLING) + 0.5), files)
    sizes[#sizes + 1] = size ~= sizes[#sizes] and size or nil
  end
  return sizes
end

local function survey(subject, trace, seed)
  local sizes, chosen = cache_sizes(trace), {}
  local rates, hit_ratios = bl.system.survey(subject,
    {duration = trace.duration, seed = seed, bins = TIME_BINS, sizes = sizes[#sizes]})
  for place, size in ipairs(sizes) do
    chosen[place] = hit_ratios[size]
  end
  return {rates = rates, sizes = sizes, hit_ratios = chosen}
end

local Entrant = {}
Entrant.__index = Entrant

function Entrant:stand_in()
  self.subject = self.subject or self.setting.fitted_to:fit(self.fit)
  return self.subject
end

function Entrant:validation()
  self.validated = self.validated
    or bl.validate(self.setting.judged_on, self:stand_in(), self.setting.options)
  return self.validated
end

function Entrant:survey()
  self.surveyed = self.surveyed
    or survey(self:stand_in(), self.setting.judged_on, self.setting.options.seed)
  return self.surveyed
end

local function entrants_for(setting, workload, methods)
  local entrants, labels = {}, {}
  local function enter(label, fit, subject)
    if not labels[label] then
      labels[label] = true
      entrants[#entrants + 1] =
        setmetatable({label = label, fit = fit, subject = subject, setting = setting}, Entrant)
    end
  end
  if workload then
    local method, profile = workload.method, workload:summary().profile
    if setting.holdout and not table.concat(METHODS, " "):find(method, 1, true) then
      expect.fail("a hold-out fits the workload again, which cannot be done with one %s", method)
    end
    enter(method == "auto" and profile and "profile" or method,
      {method = method, profile = profile}, not setting.holdout and workload or nil)
  end
  for _, name in ipairs(methods) do
    expect.choice(name, {"profile", table.unpack(METHODS)}, "model")
    enter(name, name == "profile" and {profile = true} or {method = name})
  end
  if setting.holdout then
    enter("replay", nil, setting.fitted_to)
  end
  return entrants
end

local Comparison, COMPUTED = {}, {}
bl.classes.comparison = Comparison

local META = {
  __name = "comparison",
  __tostring = function(self) return self:render() end,
  __index = function(self, key)
    if COMPUTED[key] then
      self[key] = COMPUTED[key](self)
    end
    return rawget(self, key) or Comparison[key]
  end,
}

function COMPUTED.reference(self)
  return survey(self.setting.judged_on, self.setting.judged_on)
end

function COMPUTED.measures(self)
  local rows, columns = {}, {"measure=error in"}
  for place, measure in ipairs(scores.MEASURES) do
    rows[place] =
      {key = measure.key, measure = measure.title, limit = measure.limit, fitted = measure.fitted}
    for _, entrant in ipairs(self.entrants) do
      rows[place][entrant.label] = measure.score(entrant, self.reference)
    end
  end
  for _, label in ipairs(self.models) do
    columns[#columns + 1] = {key = label, kind = "percent"}
  end
  columns[#columns + 1] = "limit:percent"
  columns[#columns + 1] = not self.holdout and "fitted=in fit" or nil
  return bl.table(rows, columns)
end

function COMPUTED.verdict(self)
  return scores.verdict(self.measures, self.models,
    {holdout = self.holdout, files = #self.entrants[1]:validation().files})
end

function bl.compare(trace, workload, options)
  if bl.type(workload) == "plain table" and options == nil then
    workload, options = nil, workload
  end
  if bl.type(trace) ~= "trace" or (workload ~= nil and bl.type(workload) ~= "workload") then
    expect.fail("expected a trace and perhaps a workload, not a %s and a %s", bl.type(trace),
      bl.type(workload))
  elseif #trace == 0 or trace.duration == 0 then
    expect.fail("there is nothing to model: the trace has no events, or its window no length")
  end
  options = expect.options(options, {"models", "holdout", "min_events", "seed"})
  local holdout = options.holdout and expect.type(options.holdout, "boolean", "holdout") or false
  local setting = {
    holdout = holdout,
    fitted_to = holdout and trace:window(0, trace.duration / 2) or trace,
    judged_on = holdout and trace:window(trace.duration / 2) or trace,
    options = {min_events = options.min_events, seed = options.seed, thorough = true},
  }
  local self = {trace = trace, workload = workload, holdout = holdout, setting = setting}
  self.entrants =
    entrants_for(setting, workload, expect.type(options.models or METHODS, "table", "models"))
  self.models = bl.list {}
  for place, entrant in ipairs(self.entrants) do
    self.models[place] = entrant.label
  end
  return self.models[1] and setmetatable(self, META) or expect.fail("name at least one model")
end

local function check_comparison(self)
  return bl.type(self) == "comparison" and self
    or expect.fail("expected a comparison, not a %s", bl.type(self))
end

function Comparison:data()
  return check_comparison(self).measures
end

function Comparison:render(settings)
  settings = expect.type(settings or {}, "table", "the settings")
  local shown = {output = "table", all = true, ascii = settings.ascii, colour = settings.colour}
  local rows = bl.render(self:data(), shown)
  local judged = format.plural(#self.entrants[1]:validation().files, "file")
  local remark = self.holdout
    and ("Fitted to the first half, and judged on %s in the second."):format(judged)
    or ("Judged on %s. 'in fit': method auto used the measure to choose its models, though with \z
      other random numbers; a hold-out is the harder test."):format(judged)
  return rows .. "\n" .. format.wrap(remark .. "\n\n" .. self.verdict, bl.display(shown).width)
end

local function by_file(measure, value, x_axis, y_axis, title)
  return function(self)
    local chart, points = {title = title, x = x_axis, y = y_axis}, {}
    for place, point in ipairs(validate.POINTS[measure]) do
      points[place] = measure == "dispersion" and point * self.setting.judged_on.duration or point
    end
    if not value then
      chart[1] = {x = points, label = "trace", y = scores.medians(self.entrants[1]:validation(),
        measure, function(_, recorded) return recorded end)}
    end
    for _, entrant in ipairs(self.entrants) do
      chart[#chart + 1] = {x = points, label = entrant.label, y = scores.medians(
        entrant:validation(), measure, value or function(synthetic) return synthetic end)}
    end
    return bl.plot(chart)
  end
end

local function by_survey(self, chart, x, key, style)
  chart[1] = {x = x, y = self.reference[key], label = "trace", style = style}
  for _, entrant in ipairs(self.entrants) do
    chart[#chart + 1] = {x = x, y = entrant:survey()[key], label = entrant.label, style = style}
  end
  return bl.plot(chart)
end

local CHARTS = {
  queue = by_file("queue",
    function(synthetic, recorded) return math.abs(synthetic / recorded - 1) end,
    {label = "load", log = true}, {label = "median error", unit = "%", min = 0},
    "the queue measure: error in the mean response time"),
  dispersion = by_file("dispersion", nil, {label = "interval", unit = "s", log = true},
    {label = "variance / mean", log = true}, "index of dispersion of the median file"),
  autocorrelation = by_file("autocorrelation", nil, {label = "lag"}, {label = "correlation"},
    "autocorrelation of log gaps in the median file"),
}

function CHARTS.conflict(self)
  local chart = {
    title = "conflict rate: root mean square error over the files",
    x = {label = "mu", unit = "1/s", log = true}, y = {label = "error", unit = "%", min = 0},
  }
  for place, entrant in ipairs(self.entrants) do
    chart[place] = {x = validate.POINTS.conflict, y = {}, label = entrant.label}
    for point, row in ipairs(entrant:validation().rates) do
      chart[place].y[point] = math.sqrt(row.mean ^ 2 + row.sd ^ 2)
    end
  end
  return bl.plot(chart)
end

function CHARTS.activity(self)
  local middles = {}
  for bin = 1, TIME_BINS do
    middles[bin] = (bin - 0.5) * self.setting.judged_on.duration / TIME_BINS
  end
  return by_survey(self, {
    title = "the rate over time, of all files together",
    x = {label = "time", unit = "s"}, y = {label = "events", unit = "1/s", min = 0},
  }, middles, "rates")
end

function CHARTS.cache(self)
  return by_survey(self, {
    title = "hit ratio of an LRU cache of whole files",
    x = {label = "files in the cache", log = true}, y = {label = "hits", unit = "%", min = 0},
  }, self.reference.sizes, "hit_ratios")
end

function Comparison:plot(measure)
  check_comparison(self)
  return CHARTS[expect.choice(measure, expect.sorted_keys(CHARTS), "measure")](self)
end
