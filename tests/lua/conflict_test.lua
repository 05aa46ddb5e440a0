local bl = require "burstlab"
local check = require "support.check"

local PROPAGATIONS = {"parallel", "serial", "epidemic"}

check.test("the exact recursion gives the reference rates", function()
  for _, case in ipairs(dofile(check.shared("reference/bursts.lua"))) do
    local file = bl.trace {files = {a = case.times}, window = case.window}:file("a")
    for _, point in ipairs(case.conflict) do
      local options = {replicas = point.replicas, mu = point.mu, propagation = point.propagation}
      check.relative(bl.conflict(file, options).rate, point.rate, 1e-9)
    end
  end
end)

check.test("one update a lap has a closed form, far into the tail", function()
  local file = bl.trace {files = {a = {1}}, window = {0, 2}}:file("a")
  for _, mu in ipairs {1e-6, 0.5, 40} do
    local chance = math.exp(-2 * mu) / 2
    for _, propagation in ipairs(PROPAGATIONS) do
      check.relative(bl.conflict(file, {replicas = 2, mu = mu, propagation = propagation}).rate,
        chance / (1 + chance) / 2, 1e-12)
    end
  end
  check.equal(bl.conflict(file, {replicas = 1}).mean_time, math.huge)
end)

-- The mean time to absorption from state n, by iterating the chain's first-step equations.
local function absorption_time(n, lambda, informing)
  local time = {}
  for _ = 1, 5000 do
    for i = n, 1, -1 do
      local rate = i < n and informing(i) or 0
      time[i] = (1 + rate * (time[i + 1] or 0) + lambda * i / n * (time[1] or 0)) / (lambda + rate)
    end
  end
  return time[n]
end

check.test("the Markov solution solves the chain", function()
  local informing = {
    parallel = function(i) return 0.7 * (6 - i) end,
    serial = function() return 0.7 end,
    epidemic = function(i) return 0.7 * i * (6 - i) end,
  }
  for _, propagation in ipairs(PROPAGATIONS) do
    check.relative(bl.conflict(2, {replicas = 6, mu = 0.7, propagation = propagation}).mean_time,
      absorption_time(6, 2, informing[propagation]), 1e-9)
  end
end)

local function random_file(count, gap)
  local events, now = {}, 0
  for place = 1, count do
    now = now + gap()
    events[place] = {time = now, file = "a", op = math.random() < 0.5 and "read" or "write",
      site = "site " .. math.random(3)}
  end
  return bl.trace {events = events, window = {0, now + 1}}:file("a")
end

check.test("on Poisson updates, recursion and simulation meet the Markov solution", function()
  math.randomseed(1)
  local file = random_file(40000, function() return -math.log(1 - math.random()) end)
  for _, propagation in ipairs(PROPAGATIONS) do
    local function rate(method)
      return bl.conflict(file, {mu = 0.5, propagation = propagation, method = method}).rate
    end
    check.relative(rate("exact"), rate("markov"), 0.01)
    check.relative(rate("simulate"), rate("markov"), 0.025)
  end
end)

check.test("the simulation's interval is the paper's, and covers the exact answer", function()
  math.randomseed(2)
  local covered, rounds = 0, 40
  for round = 1, rounds do
    local file = random_file(60, function() return math.random() ^ 6 * 10 end)
    local options = {replicas = math.random(2, 8), mu = 10 ^ math.random(-2, 1), seed = round,
      propagation = PROPAGATIONS[round % 3 + 1], writes_only = round % 2 == 0,
      by_site = round % 5 < 2}
    local exact = bl.conflict(file, options)
    options.method = "simulate"
    local simulated = bl.conflict(file, options)
    assert(2 * simulated.half_width < 0.05 * simulated.mean_time and simulated.stopped == "precise")
    check.near(simulated.mean_time, exact.mean_time, 2 * simulated.half_width)
    covered = covered
      + (math.abs(simulated.mean_time - exact.mean_time) <= simulated.half_width and 1 or 0)
  end
  assert(covered >= 0.85 * rounds, covered .. " intervals covered")
end)

check.test("a simulation without conflicts stops after five million seconds", function()
  local file = bl.trace {files = {a = {50}}, window = {0, 100}}:file("a")
  local result = bl.conflict(file, {method = "simulate", mu = 1000})
  check.equal({result.rate, result.stopped}, {0, "quiet"})
  check.near(result.events, 5e6 / 100, 1000)
end)

check.test("one site never conflicts with itself, and missing columns are named", function()
  local events = {{time = 0, file = "a", site = "x"}, {time = 1, file = "a", site = "x"}}
  local trace = bl.trace {events = events}
  check.equal(bl.conflict(trace:file("a"), {by_site = true}).rate, 0)
  check.fails("no operations", bl.conflict, trace:file("a"), {writes_only = true})
  check.fails("belong to one file", bl.conflict, trace)
end)
