-- The RAID cluster: its results, their charts, and projections to more workers.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local Run, Switch = {}, {}
bl.classes.raid, bl.classes.switch = Run, Switch

local FIELDS = {
  "engine", "workers:count", "digest", "requests:count", "simulated:duration", "hit_ratio:percent",
  "mean_delivery:duration", "p99_delivery:duration", "faults:count", "edac_coverage:text",
  "retries:count", "failures:count", "escapes:count", "committed:count", "rollbacks:count",
  "misspeculations:count", "seconds:duration",
}

local function record_of(class, fields, columns)
  getmetatable(bl.record(fields, columns)).__index = class
  return fields
end

local function check_self(self, class, example)
  local meta = type(self) == "table" and getmetatable(self)
  if not (meta and meta.__index == class) then
    expect.fail("this method needs the result of %s before a colon", example)
  end
end

function bl.raid(options)
  local run = record_of(Run, bl.system.simulate_raid(options), FIELDS)
  getmetatable(run).options = expect.copy(options or {})
  return run
end

-- The paper's figure 9.
function Run:plot_coverage()
  check_self(self, Run, "bl.raid")
  local times = self.coverage:column("time")
  return bl.plot {
    title = "EDAC coverage so far",
    x = {label = "simulated time", unit = "s"},
    y = {label = "share of wrong symbols", unit = "%"},
    {x = times, y = self.coverage:column("coverage"), label = "corrected or detected"},
    {x = times, y = self.coverage:column("correction"), label = "corrected"},
  }
end

-- One series of a histogram's bins for each value of the column `key`.
local function add_histograms(chart, bins, key, height)
  local by_label = {}
  for _, bin in ipairs(bins) do
    local series = by_label[bin[key]]
    if not series then
      series = {x = {}, y = {}, label = bin[key], style = "points"}
      by_label[bin[key]], chart[#chart + 1] = series, series
    end
    table.insert(series.x, (bin.from + bin.to) / 2)
    table.insert(series.y, height(bin))
  end
  chart[1] = chart[1] or {y = {}}
  return bl.plot(chart)
end

-- Figure 10.
function Run:plot_latency()
  check_self(self, Run, "bl.raid")
  local totals = {}
  for _, bin in ipairs(self.latency) do
    totals[bin.component] = (totals[bin.component] or 0) + bin.count
  end
  return add_histograms({
    title = "Error detection latency",
    x = {label = "latency", unit = "s", log = true},
    y = {label = "share in each doubling", unit = "%", log = true},
  }, self.latency, "component", function(bin) return bin.count / totals[bin.component] end)
end

-- Figure 11. Bins differ in width, so their heights are densities over the logarithm.
function Run:plot_delivery()
  check_self(self, Run, "bl.raid")
  return add_histograms({
    title = "Two-way delivery time",
    x = {label = "delivery time", unit = "s", log = true},
    y = {label = "requests in each doubling", log = true},
    marks = {self.mean_delivery and {x = self.mean_delivery, label = "mean"}},
  }, self.delivery, "class", function(bin) return bin.count / math.log(bin.to / bin.from, 2) end)
end

local MEMORY_FAULT_RATES = {1e-8, 1e-7, 1e-6, 3e-6, 1e-5, 2e-5}

-- Figure 12. The runs share their seed, so the points differ by the faults alone.
function Run:plot_faults(rates)
  check_self(self, Run, "bl.raid")
  local options, means = expect.copy(getmetatable(self).options), {}
  rates = expect.type(rates or MEMORY_FAULT_RATES, "table", "the rates")
  for place, rate in ipairs(rates) do
    options.memory_faults = rate
    means[place] = bl.raid(options).mean_delivery
      or expect.fail("no request went to the I/O node; raise remote or requests")
  end
  return bl.plot {
    title = "Mean two-way delivery time",
    x = {label = "faults for each bit of cache memory accessed", log = true},
    y = {label = "mean delivery time", unit = "s"},
    {x = rates, y = means},
  }
end

-- No schedule beats the critical path, or the work shared out evenly.
function Run:project(workers)
  check_self(self, Run, "bl.raid")
  local profile = self.profile or expect.fail("a projection needs bl.raid{profile = true}")
  local rows = {}
  for place, count in ipairs(expect.type(workers or {2, 4, 6}, "table", "the workers")) do
    if not (math.tointeger(expect.type(count, "number", "a number of workers")) and count >= 1) then
      expect.fail("a number of workers must be a whole number from 1, not %s", count)
    end
    rows[place] = {
      workers = count,
      timewarp = math.min(count, profile.work / profile.timewarp_path),
      speculative = math.min(count, profile.work / profile.speculative_path),
      basis = "projected from the critical path",
    }
  end
  return bl.table(rows, {"workers:count", "timewarp:number", "speculative:number", "basis"})
end

function bl.raid_switch(options)
  local latencies = bl.system.simulate_switch(options)
  local sorted, sum = table.move(latencies, 1, #latencies, 1, {}), 0
  table.sort(sorted)
  for _, latency in ipairs(sorted) do
    sum = sum + latency
  end
  return record_of(Switch, {
    latencies = latencies, tracks = #sorted, mean = sum / #sorted, min = sorted[1],
    median = sorted[(#sorted + 1) // 2], p99 = sorted[math.ceil(0.99 * #sorted)],
    max = sorted[#sorted],
  }, {"tracks:count", "mean:duration", "min:duration", "median:duration", "p99:duration",
    "max:duration"})
end

function Run:plot_switch()
  check_self(self, Run, "bl.raid")
  local given = getmetatable(self).options
  local options = {seed = given.seed}
  for _, row in ipairs(bl.raid_parameters()) do
    options[row.parameter] = given[row.parameter]
  end
  return bl.raid_switch(options):plot()
end

local SWITCH_BINS = 40

-- Figure 3.
function Switch:plot()
  check_self(self, Switch, "bl.raid_switch")
  local width, centres, shares = self.max / SWITCH_BINS, {}, {}
  for bin = 1, SWITCH_BINS do
    centres[bin], shares[bin] = (bin - 0.5) * width, 0
  end
  for _, latency in ipairs(self.latencies) do
    local bin = math.min(SWITCH_BINS, 1 + latency // width)
    shares[bin] = shares[bin] + 1 / self.tracks
  end
  return bl.plot {
    title = "Network latency of a track",
    x = {label = "latency", unit = "s"},
    y = {label = "share of tracks", unit = "%"},
    marks = {{x = self.mean, label = "mean"}},
    {x = centres, y = shares, style = "bars"},
  }
end

function bl.compare_engines(model, options)
  if model ~= bl.raid and model ~= bl.phold then
    expect.fail("the model must be bl.raid or bl.phold")
  end
  options = expect.copy(expect.type(options or {}, "table", "the options"))
  local rows = {}
  for place, engine in ipairs {"sequential", "timewarp", "speculative"} do
    options.engine = engine
    rows[place] = expect.copy(model(options))
    rows[place].speedup = rows[1].seconds / rows[place].seconds
  end
  return bl.table(rows, {"engine", "workers:count", "digest", "seconds:duration", "speedup:number",
    "rollbacks:count", {key = "misspeculations", kind = "count", title = "misspec"}})
end
