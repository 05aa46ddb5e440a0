-- Simulating a network, and what a trace's bursts do to the response that MVA promises.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local network = require "burstlab.queueing.network"
local read = require "burstlab.queueing.read"

local Network = network.methods

-- A replication's usual length: so many visits, and if affordable so many of the slowest cycles.
local USUAL_VISITS, USUAL_CYCLES, MOST_VISITS = 1e5, 100, 2e6

-- Half of the time that a source can give, which leaves room for the warm-up.
local SOURCE_SECONDS = 2e9

local function open_rate(self)
  local total = 0
  for _, class in ipairs(self.classes) do
    total = total + (class.rate or 0)
  end
  return total > 0 and total
    or expect.fail("arrivals need an open class, one with a rate above 0, and the network has \z
      none; the examples 'web' and 'mixed' have one")
end

-- One source is dealt out among all open classes; a table gives classes their own.
local function feeds_of(self, arrivals)
  local feeds = {}
  if type(arrivals) == "table" then
    for key, source in pairs(arrivals) do
      local c = read.place(key, read.names(self.classes), "class")
      if not self.classes[c].rate then
        expect.fail("class '%s' is closed, so it takes no arrivals", self.classes[c].name)
      end
      feeds[c] = self.classes[c].rate > 0 and {arrivals = source, share = 1} or nil
    end
  elseif arrivals ~= nil then
    local total = open_rate(self)
    for c, class in ipairs(self.classes) do
      feeds[c] = (class.rate or 0) > 0 and {arrivals = arrivals, share = class.rate / total} or nil
    end
  end
  return feeds
end

local function source_rate(source)
  if type(source) ~= "userdata" then
    expect.fail("arrivals must be a trace, file, workload or model, not a %s", bl.type(source))
  end
  local rate = bl.system.arrival_rate(source)
  return rate > 0 and rate or expect.fail("the arrivals need some events, spread over some time")
end

-- On the network's clock: the longest lap of a looped trace, and when a source could first run out.
local function source_limits(self, feeds)
  local longest, last = 0, math.huge
  for c, feed in pairs(feeds) do
    local stretch = source_rate(feed.arrivals) * feed.share / self.classes[c].rate
    last = math.min(last, SOURCE_SECONDS * stretch)
    if bl.type(feed.arrivals) == "trace" or bl.type(feed.arrivals) == "file" then
      longest = math.max(longest, feed.arrivals.duration * stretch)
    end
  end
  return longest, last
end

-- Whole laps, so that every part of a trace counts alike.
local function usual_duration(self, feeds)
  local rough = bl.system.solve_network(self, {method = "schweitzer"})
  local visit_rate, slowest = 0, 0
  for c, class in ipairs(self.classes) do
    visit_rate = visit_rate + rough.throughput[c] * #self.stations
    slowest = math.max(slowest, rough.response[c] + (class.think or 0))
  end
  if visit_rate == 0 then
    expect.fail("there is nothing to simulate: no class has customers or arrivals")
  end
  local visits = math.min(math.max(USUAL_VISITS, USUAL_CYCLES * slowest * visit_rate), MOST_VISITS)
  local lap, last = source_limits(self, feeds)
  local duration = math.min(visits / visit_rate, last)
  return lap > 0 and math.ceil(duration / lap) * lap or duration
end

function Network:simulate(options)
  local feeds = feeds_of(self, expect.type(options or {}, "table", "the options").arrivals)
  return network.report(self,
    bl.system.simulate_network(self, feeds, usual_duration(self, feeds), options))
end

-- The network with its open classes slowed or sped up to the rate that the arrivals really have.
local function at_own_rate(self, arrivals)
  local changes = {}
  for c, feed in pairs(feeds_of(self, arrivals)) do
    changes[self.classes[c].name .. ".rate"] = source_rate(feed.arrivals) * feed.share
  end
  return self:with(changes)
end

function Network:burstiness(arrivals, options)
  local settings = {}
  for key, value in pairs(expect.options(options,
    {"own_rate", "duration", "warmup", "replications", "seed", "discipline", "service"})) do
    settings[key] = key ~= "own_rate" and value or nil
  end
  if arrivals == nil then
    expect.fail("give the arrivals: a trace, a file, a workload or a model")
  end
  local subject = options and options.own_rate and at_own_rate(self, arrivals) or self
  local solved, poisson = subject:solve(), subject:simulate(settings)
  settings.arrivals = arrivals
  local bursty, rows = subject:simulate(settings), {}
  for c, class in ipairs(subject.classes) do
    rows[c] = {
      class = class.name, rate = class.rate, mva = solved.response[c],
      poisson = poisson.response[c], poisson_half_width = poisson.half_width.response[c],
      bursty = bursty.response[c], bursty_half_width = bursty.half_width.response[c],
      ratio = solved.response[c] > 0 and bursty.response[c] / solved.response[c] or nil,
    }
  end
  return bl.table(rows, {
    "class", "rate:rate", "mva:duration",
    "poisson:duration", {key = "poisson_half_width", kind = "duration", title = "+/-"},
    "bursty:duration", {key = "bursty_half_width", kind = "duration", title = "+/-"},
    "ratio:number",
  })
end
