local bl = require "burstlab"
local check = require "support.check"
local planted = require "support.planted"

local LOADS, RATES = {0.001, 0.01, 0.1, 0.5}, {0.001, 0.01, 0.1, 1, 10, 100, 1000}

local trace = planted.trace()
local workload = trace:fit()

check.test("the measures match a plain computation on the generated events", function()
  local result = bl.validate(trace, workload, {windows = 2, seed = 8})
  for _, row in ipairs(result.files) do
    local file = trace:file(row.name)
    local made = workload:model(row.name):generate {duration = 2 * trace.duration, seed = 8}
    for place, mu in ipairs(RATES) do
      check.near(row.errors[place], (planted.conflict_rate(made, mu)
        - planted.conflict_rate(file, mu)) / planted.conflict_rate(file, RATES[1]), 1e-6)
    end
    for place, load in ipairs(LOADS) do
      local service = load * file.duration / #file
      check.near(row.queue_errors[place],
        planted.response(made, service) / planted.response(file, service) - 1, 1e-6)
    end
  end
  local files = result.files
  check.near(result.rates[5].mean,
    (files[1].errors[5] + files[2].errors[5] + files[3].errors[5]) / 3, 1e-12)
  check.equal({result.within10, result.rates:column("mu")}, {1, RATES})
  check.near(bl.validate(trace, trace:fit {method = "poisson"}).within10, 1 / 3, 1e-12)
end)

check.test("dispersion and autocorrelation have their known values", function()
  local poisson = bl.workload {files = {a = {rate = 1}}}:generate {duration = 20000}
  local found = bl.validate(poisson, poisson, {thorough = true}).files[1].recorded
  check.near({found.dispersion[1], found.dispersion[2], found.autocorrelation[1]}, {1, 1, 0}, 0.08)
  found = bl.validate(trace:file("fours"), workload, {thorough = true}).files[1].recorded
  check.near({found.autocorrelation[1], found.autocorrelation[4]}, {-1 / 3, 1}, 0.04)
  check.near(found.dispersion[1], 4, 0.4)
end)

check.test("hit ratios match a cache kept as a list", function()
  local made = workload:scale {files = 4}:generate {duration = 4000}
  local stack, hits = {}, {}
  for _, event in ipairs(made:events {limit = #made}) do
    for depth, name in ipairs(stack) do
      if name == event.file then
        table.remove(stack, depth)
        for size = depth, 12 do
          hits[size] = (hits[size] or 0) + 1 / #made
        end
        break
      end
    end
    table.insert(stack, 1, event.file)
  end
  local rates, ratios = bl.system.survey(made, {bins = 2, sizes = 12})
  check.near(ratios, hits, 1e-9)
  check.near(rates[1], #made:window(0, 2000) / 2000, 1e-9)
end)

check.test("a stale or foreign workload is said to be so", function()
  local own = planted.trace()
  check.equal(bl.validate(own, workload).notes, {})
  own:file("fours"):set_threshold(5)
  check.contains(bl.validate(own, workload).notes[1], "overrides of 1 file have changed")
  check.equal(bl.validate(own, own:fit()).notes, {})
  check.contains(bl.validate(trace:window(0, 900), workload).notes[1], "another window")
  check.contains(bl.validate(trace, trace:filter {name = "fours"}:fit()).notes[1], "2 files")
  check.fails("nothing to validate", bl.validate, trace, workload, {min_events = 5000})
  check.write("few.csv", "time,file\n1,a\n2,a\n")
  check.contains(check.commands("load few.csv; fit; validate"), "nothing to validate")
end)

check.test("the comparison tells a good model from a poor one", function()
  check.contains(bl.compare(trace, workload, {models = {}}).verdict, "'auto' is a good stand-in")
  local poor = bl.compare(trace, {models = {"poisson", "auto"}})
  check.contains(poor.verdict, "'poisson' is a poor stand-in")
  check.contains(poor.verdict, "Model 'auto' does better on")
  check.equal(select(2, poor.verdict:gsub("does better", "")), 1)
  local halves = bl.compare(trace, workload, {holdout = true, models = {}})
  check.equal(halves.models, {"auto", "replay"})
  assert(halves.measures[3].auto > poor.measures[3].auto)
end)

for _, name in ipairs {"cloudphysics", "procmon", "msr-hm0", "nasa"} do
  check.test("method auto holds on " .. name, function()
    local real = bl.load(check.shared("traces/plain/" .. name .. ".csv.gz"))
    local fitted = real:fit()
    local result = bl.validate(real, fitted, {seed = 11, windows = 12})
    assert(result.within10 >= 0.95 and fitted:summary().most_numbers <= 200)
    for _, row in ipairs(result.rates) do
      assert(math.abs(row.mean) <= 0.02 and row.sd <= 0.06, row.mu)
    end
    for _, row in ipairs(result.queue) do
      assert(row.median <= 0.15, row.load)
    end
  end)
end

check.test("with a profile, cloudphysics keeps its hit ratios", function()
  local real = bl.load(check.shared("traces/plain/cloudphysics.csv.gz"))
  local files, apart = real:summary().files, 0
  local _, recorded = bl.system.survey(real, {sizes = files})
  local _, synthetic = bl.system.survey(real:fit {profile = true}:generate {}, {sizes = files})
  for size = 1, files do
    apart = apart + math.abs(synthetic[size] - recorded[size]) / files
  end
  assert(apart <= 0.05, apart)
end)
