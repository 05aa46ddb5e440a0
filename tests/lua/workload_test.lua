local bl = require "burstlab"
local check = require "support.check"
local planted = require "support.planted"

local trace = planted.trace()
local workload = trace:fit()

local function is_tie(gap)
  return gap == 0
end

check.test("every window has the file's events and ties", function()
  for seed = 1, 5 do
    local synthetic = workload:generate {duration = 3 * trace.duration, seed = seed}
    for _, file in ipairs(trace:files()) do
      check.equal(#synthetic:file(file.name), 3 * #file, file.name)
      check.near(planted.count(synthetic:file(file.name):gaps(), is_tie),
        3 * planted.count(file:gaps(), is_tie), 3, "ties")
    end
  end
end)

check.test("burst sizes survive, and a Poisson file stays one", function()
  local sizes = workload:model("fours"):generate {duration = 20000}:cluster().sizes
  check.near(planted.count(sizes, function(size) return size == 4 end), 900, 2)
  local before = trace:file("varied"):cluster()
  local after = workload:model("varied"):generate {seed = 4}:cluster()
  check.near(after.count, before.count, 1)
  check.equal(math.max(table.unpack(after.sizes)), math.max(table.unpack(before.sizes)))
  check.equal(workload:model("random").inter, "exponential")
  check.near(workload:model("random"):generate {duration = 20000}:statistics().cv, 1, 0.05)
end)

check.test("a model replays neither gaps nor their order, and stays small", function()
  math.randomseed(5)
  local file = bl.trace {files = {a = planted.bursts(3000, function() return math.random(40) end,
    function() return 10 ^ (-6 + 4 * math.random()) end,
    function() return 10 ^ (3 * math.random()) end)}}:file("a")
  local model, pairs_seen, replayed = file:fit(), {}, 0
  local function count_numbers(value)
    local total = type(value) == "number" and 1 or 0
    for _, inner in pairs(type(value) == "table" and value or {}) do
      total = total + count_numbers(inner)
    end
    return total
  end
  assert(model.numbers <= 200 and count_numbers(model:description()) <= 200)
  local recorded, synthetic = file:gaps(), model:generate():gaps()
  for place = 2, #recorded do
    pairs_seen[recorded[place - 1] .. " " .. recorded[place]] = true
  end
  for place = 2, #synthetic do
    replayed = replayed + (pairs_seen[synthetic[place - 1] .. " " .. synthetic[place]] and 1 or 0)
  end
  assert(replayed < #synthetic / 1000, replayed)
end)

check.test("Johnson is used where it fits, and a table says why not", function()
  math.randomseed(2)
  local curve = bl.johnson {family = "SL", delta = 3, lambda = 0.01}:sample(2000, 1)
  local next_gap = 0
  local file = bl.trace {files = {a = planted.bursts(100, function() return 10 end,
    function() next_gap = next_gap + 1; return curve[next_gap] end,
    function() return (math.random(2) == 1 and 20 or 90) + math.random() end)}}:file("a")
  check.contains(bl.render(file:fit()), "gaps within bursts: Johnson S")
  check.contains(bl.render(file:fit()), "table (no Johnson curve fits)")
  check.contains(bl.render(workload:model("varied")), "table (tied values)")
end)

check.test("gaps that come in runs are found", function()
  math.randomseed(4)
  local bursts = 0
  local file = bl.trace {files = {a = planted.bursts(200, function() return 5 end,
    function() return 1e-5 * (1 + math.random()) end,
    function()
      bursts = bursts + 1
      return (bursts % 20 == 1 and 100 or 1) * (1 + math.random())
    end)}}:file("a")
  file:set_gap(0.01)
  local model, service = file:fit(), 0.5 * file.duration / #file
  check.equal(model.inter, "runs")
  check.relative(planted.response(model:generate {duration = 9 * file.duration}, service),
    planted.response(file, service), 0.1)
end)

check.test("a coarse clock and a regular beat are kept", function()
  local beat = {}
  for place = 1, 200 do
    beat[place] = 5 * place
  end
  local file = bl.trace {files = {a = beat}}:file("a")
  local gaps = file:fit():generate {duration = 5000}:gaps()
  check.equal({math.min(table.unpack(gaps)), math.max(table.unpack(gaps))}, {5, 5})
  check.near(#file:fit {method = "paper"}:generate {duration = 5000}, 800, 210)
end)

check.test("overrides win under both methods, and are shown", function()
  local own = planted.trace()
  own:file("fours"):set_gap(20)
  local count = own:file("fours"):cluster().count
  for _, method in ipairs {"auto", "paper"} do
    local model = own:fit {method = method}:model("fours")
    check.equal({model.bursts, model.overridden}, {count, true})
    check.contains(bl.render(model), "gap 20s")
  end
end)

check.test("the paper's model is its recipe", function()
  local file = trace:file("varied")
  local model, clusters = file:fit {method = "paper"}, file:cluster {method = "paper"}
  local stored = model:description()
  check.equal({stored.draw, model.bursts}, {"overlapping", clusters.count})
  local expected = bl.johnson.fit(clusters.inter, {method = "dwls"})
  check.relative(model:quantiles("inter", 1)[1], expected:quantile(0.5), 0.01)
  assert(stored.intra.johnson and stored.sizes.johnson)
  check.relative(#model:generate {duration = 3e5}, 3e5 * model.rate, 0.03)
  check.equal(trace:file("random"):fit {method = "paper"}.inter, "exponential")
end)

check.test("any small trace gets sound models by every method", function()
  math.randomseed(9)
  for _ = 1, 40 do
    local times, unit = {}, 10 ^ math.random(-6, 3)
    for place = 1, math.random(40) do
      times[place] = math.random(0, math.random(2) == 1 and 3 or 1000) * unit
    end
    local small = bl.trace {files = {a = times}, window = {0, 1000 * unit}}
    for _, options in ipairs {
      {}, {profile = 10}, {independent = true}, {method = "paper"}, {method = "resample"},
    } do
      local fitted = small:fit(options)
      assert(fitted.rate > 0 and fitted.rate <= 101 * #times / small.duration, fitted.rate)
      local count = #bl.workload(fitted:description()):generate {duration = 2 * small.duration}
      assert(count < 1000 * #times, count)
      if next(options) == nil then
        check.near(count, 2 * #times, 0.05 * 2 * #times + 1)
      end
    end
  end
end)

check.test("what cannot be modelled is refused in plain words", function()
  check.fails("nothing to model", trace.fit, bl.trace {files = {a = {1, 1}}})
  check.fails("nothing to model", trace.fit, trace:filter {name = "absent"})
  check.fails("only method \"auto\"", trace.fit, trace, {method = "paper", profile = true})
  check.fails("did you mean 'fours'", workload.model, workload, "four")
end)
