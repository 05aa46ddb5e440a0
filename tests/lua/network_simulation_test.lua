local bl = require "burstlab"
local check = require "support.check"

-- Twice a 95% interval is missed about once in a thousand, and the seeds are fixed.
local function agrees(result, measure, expected, widest)
  for c, value in ipairs(expected) do
    local half_width = result.half_width[measure][c]
    check.near(result[measure][c], value, 2 * half_width, measure)
    assert(half_width < widest * value, "the interval is too wide to prove anything")
  end
end

local function single(rate, station)
  return bl.network {classes = {{name = "jobs", rate = rate}}, stations = {station}}
end

check.test("processor sharing agrees with MVA, whatever the service times", function()
  for name, duration in pairs {central = 3000, database = 600, mixed = 300, web = 150} do
    local network = bl.network(name)
    local solved = network:solve()
    for _, service in ipairs {"exponential", "constant"} do
      local result = network:simulate {duration = duration, service = service}
      agrees(result, "response", solved.response, 0.1)
      agrees(result, "throughput", solved.throughput, 0.1)
      check.near(result.utilization, solved.utilization, 0.03)
    end
  end
end)

check.test("first come first served agrees with M/D/1, M/M/3 and a load-dependent queue", function()
  local options = {discipline = "fcfs", duration = 10000}
  for _, station in ipairs {{demand = 2, servers = 3}, {demand = 1, rates = {1, 1.5, 2}}} do
    local network = single(1, station)
    agrees(network:simulate(options), "response", network:solve().response, 0.05)
  end
  options.service = "constant"
  agrees(single(0.5, {demand = 1}):simulate(options), "response", {1.5}, 0.02)
end)

check.test("the intervals cover the truth about 95 times in 100", function()
  local network, covered = single(0.5, {demand = 1}), 0
  for seed = 1, 200 do
    local result = network:simulate {duration = 400, replications = 5, seed = seed}
    local miss = math.abs(result.response[1] - 2)
    covered = covered + (miss <= result.half_width.response[1] and 1 or 0)
  end
  assert(covered >= 178 and covered <= 198, covered)
end)

check.test("a trace's bursts give the response that arithmetic does", function()
  local trace = bl.trace {files = {a = {1, 1, 1, 1}}, window = {0, 100}}
  local options = {discipline = "fcfs", service = "constant", duration = 800, warmup = 80}
  local row = single(0.5, {demand = 1}):burstiness(trace, options)[1]
  check.relative({row.mva, row.bursty, row.ratio}, {2, 2.5, 1.25}, 1e-9)
  options.own_rate, options.discipline = true, "ps"
  row = single(0.5, {demand = 1}):burstiness(trace:file("a"), options)[1]
  check.relative({row.rate, row.bursty}, {0.04, 4}, 1e-9)
end)

check.test("one source is dealt out among the open classes at their rates", function()
  local network = bl.network {
    classes = {{name = "a", rate = 3}, {name = "b", rate = 1}, {name = "c", population = 1}},
    stations = {{demand = 0.1}},
  }
  local trace = bl.trace {files = {x = {0, 1, 2, 50}}, window = {0, 100}}
  agrees(network:simulate {arrivals = trace, duration = 500}, "throughput", {3, 1}, 0.05)
  check.near(network:simulate {arrivals = {b = trace}, duration = 400}.throughput[2], 1, 0.01)
  check.fails("'c' is closed", network.simulate, network, {arrivals = {c = trace}})
end)

check.test("a fitted workload can feed a class", function()
  local workload = bl.example("teaching"):fit()
  local row = single(0.5, {demand = 1}):burstiness(workload, {duration = 5000})[1]
  assert(row.bursty - row.bursty_half_width > row.poisson + row.poisson_half_width)
end)

check.test("the seed decides the result, and the threads do not", function()
  local function output(threads, seed)
    local script = "network mixed; network simulate --duration 20s --seed " .. seed
    return check.run {"--threads", threads, "--output", "json", "-c", script}.out
  end
  check.equal(output("1", 5), output("3", 5))
  assert(output("1", 5) ~= output("1", 6))
end)

check.test("what cannot be simulated is refused at once", function()
  local network = single(1, {demand = 0.5})
  check.fails("too large", network.simulate, network, {duration = 1e12})
  check.fails("is overloaded", network.simulate, single(3, {demand = 0.5}))
  check.fails("nothing to simulate", network.simulate, single(0, {demand = 0.5}))
  check.fails("spread over some time", network.burstiness, network, bl.trace {files = {a = {1}}})
  check.fails("need an open class", network.burstiness, bl.network("central"),
    bl.example("teaching"), {duration = 1})
end)
