local bl = require "burstlab"
local check = require "support.check"

local function file_of(times, window)
  return bl.trace {files = {a = times}, window = window}:file("a")
end

local function exponential(mean)
  return -mean * math.log(1 - math.random())
end

local function renewal(count, gap, tick)
  local times, now = {}, 0
  for place = 1, count do
    now = now + gap(place)
    times[place] = tick and now // tick * tick or now
  end
  return times
end

check.test("the paper's rule gives the reference clusterings", function()
  for _, case in ipairs(dofile(check.shared("reference/bursts.lua"))) do
    local found = file_of(case.times, case.window):cluster {method = "paper"}
    for key, expected in pairs(case.clustering) do
      check.relative(found[key], expected, 1e-9, key)
    end
  end
end)

check.test("heights, second derivative and samples match a hand example", function()
  local file = file_of({1, 1.5, 1.6, 11, 11.2, 31}, {0, 40})
  check.near(file:heights(), {0.1, 0.2, 0.5, 9.4, 19.8}, 1e-12)
  check.near(file:second_derivative(), {0.2, 8.6, 1.5}, 1e-12)
  local found = file:cluster {threshold = 2, poisson_test = false}
  check.equal({found.kind, found.count, found.iterations, found.sizes}, {"bursty", 3, 3, {3, 2, 1}})
  check.near({found.inter, found.intra}, {{1, 10, 20}, {0.5, 0.1, 0.2}}, 1e-12)
  check.equal(file:sensitivity {thresholds = {0.1, 2, 9}}:column("count"), {4, 3, 1})
end)

-- The paper's algorithm as it is written: merge the nearest neighbours, again and again.
local function merge_nearest(times, iterations)
  local clusters = {}
  for place, time in ipairs(times) do
    clusters[place] = {first = time, last = time, size = 1}
  end
  for _ = 1, iterations do
    local nearest = 1
    for place = 2, #clusters - 1 do
      if clusters[place + 1].first - clusters[place].last
        < clusters[nearest + 1].first - clusters[nearest].last then
        nearest = place
      end
    end
    local left, right = clusters[nearest], table.remove(clusters, nearest + 1)
    left.last, left.size = right.last, left.size + right.size
  end
  return bl.table(clusters):column("size")
end

check.test("clusters equal those of merging one pair at a time", function()
  math.randomseed(1)
  for round = 1, 100 do
    local times = renewal(math.random(1, 60), function() return exponential(1) ^ 3 end, 0.125)
    local found = file_of(times):cluster {method = round % 2 == 0 and "paper" or "auto",
      poisson_test = false}
    check.equal(found.sizes, merge_nearest(times, found.iterations))
  end
end)

check.test("the Poisson test holds its level on fine and coarse clocks", function()
  math.randomseed(2)
  local rounds = 1500
  for _, case in ipairs {{10}, {200}, {40, 0.25}, {200, 1}, {200, 5}, {200, 0.001}} do
    local rejected = 0
    for _ = 1, rounds do
      local times = renewal(case[1], function() return exponential(1) end, case[2])
      rejected = rejected + (file_of(times):cluster().kind == "poisson" and 0 or 1)
    end
    local three_deviations = 3 * math.sqrt(0.05 * 0.95 / rounds)
    check.near(rejected / rounds, 0.05, three_deviations, table.concat(case, " events, tick "))
  end
end)

check.test("regular files are one burst under both methods", function()
  math.randomseed(3)
  for _, gap in ipairs {function() return 10 end, function() return 10 + math.random() end} do
    for _, method in ipairs {"paper", "auto"} do
      local found = file_of(renewal(40, gap)):cluster {method = method}
      check.equal({found.kind, found.count, found.sizes}, {"regular", 1, {40}})
    end
  end
end)

local WITHIN = {
  exponential = function() return exponential(1) end,
  uniform = function() return 0.5 + math.random() end,
  constant = function() return 1 end,
  tied = function() return math.random() < 0.3 and 0 or exponential(1.4) end,
}
local IDLE = {
  uniform = function() return 50 + 100 * math.random() end,
  shifted = function() return 50 + exponential(50) end,
}

check.test("auto counts planted bursts exactly, from microseconds to hours", function()
  math.randomseed(4)
  for _, within in ipairs {"exponential", "uniform", "constant", "tied"} do
    for _, idle in ipairs {"uniform", "shifted"} do
      local exact, rounds = 0, 200
      for _ = 1, rounds do
        local unit, bursts, largest = 10 ^ (-6 + 9.6 * math.random()), math.random(4, 40),
          math.random(4, 40)
        local times, now = {}, 0
        for _ = 1, bursts do
          for place = 1, math.random(2, largest) do
            now = now + unit * (place == 1 and IDLE[idle] or WITHIN[within])()
            times[#times + 1] = now
          end
        end
        exact = exact + (file_of(times):cluster().count == bursts and 1 or 0)
      end
      assert(exact >= 0.95 * rounds, ("%s and %s: %d exact"):format(within, idle, exact))
    end
  end
end)

check.test("auto gives the same clusters in any unit", function()
  math.randomseed(5)
  for _ = 1, 50 do
    local ticks = renewal(80, function() return 40 * exponential(1) ^ 3 end, 1)
    local function sizes(unit)
      local times = renewal(#ticks, function(k) return (ticks[k] - (ticks[k - 1] or 0)) * unit end)
      return file_of(times):cluster().sizes
    end
    check.equal(sizes(1e-6), sizes(3600))
  end
end)

check.test("tiny, empty and wholly tied files cluster", function()
  for _, times in ipairs {{}, {1}, {1, 2}, {1, 1, 1, 1}} do
    local file = file_of(times, {0, 5})
    local found, total = file:cluster(), 0
    for _, size in ipairs(found.sizes) do
      total = total + size
    end
    check.equal({total, #found.sizes, #file:heights()},
      {#times, found.count, math.max(#times - 1, 0)})
    assert(#file:sensitivity() > 0)
  end
end)

check.test("the latest override wins, over the test too, and derived traces inherit it", function()
  local times = {0, 1, 3, 7, 8}
  local trace = bl.trace {files = {["a.log"] = times, ["b.log"] = times, ["[c]"] = times}}
  check.equal(trace:cluster():column("kind"), {"poisson", "poisson", "poisson"})
  trace:set_gap("*.log", 1)
  trace:file("b.log"):set_gap(2)
  trace:file("[c]"):set_threshold(100)
  check.equal(trace:cluster():column("count"), {1, 3, 2})
  check.equal(trace:overrides():column("files"), {1, 1, 1})
  check.equal(trace:window(0, 8):file("b.log"):cluster {method = "paper"}.override, "gap 2s")

  trace:file("a.log"):clear_override()
  check.equal(trace:file("a.log"):cluster().overridden, false)
  local saved = trace:overrides()
  trace:clear_override("*")
  check.equal(#trace:overrides(), 0)
  trace:set_overrides(saved)
  check.equal(trace:overrides(), saved)
  check.fails("needs a target", trace.set_overrides, trace, {{kind = "gap"}})
  check.equal(trace:overrides(), saved)
end)
