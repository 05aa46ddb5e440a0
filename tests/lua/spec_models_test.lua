-- The bundled models against their known answers, and the options of a run.
local bl = require "burstlab"
local check = require "support.check"

local function run(name, parameters, options)
  options = options or {}
  options.parameters, options.replications = parameters, options.replications or 10
  return bl.spec.load(name):run(options)
end

-- Within two half-widths, which are themselves within a tenth of the answer.
local function agrees(result, answers)
  for name, answer in pairs(answers) do
    check.near(result.report[name], answer, 2 * result.half_width[name], name)
    assert(result.half_width[name] < 0.1 * answer, name)
  end
end

check.test("queue is the M/M/1 queue", function()
  local result = run("queue", {customers = 30000}, {warm_up = 500})
  agrees(result, {response = 5, wait = 4, in_line = 3.2, utilization = 0.8, throughput = 0.8})
  check.near(result.true_tests / result.tests, 1 / 3, 0.001)
end)

check.test("repair without walking is the finite-source queue", function()
  local machines, uptime, repair = 12, 100, 8
  local term, total = 1, 1
  for broken = 1, machines do
    term = term * (machines - broken + 1) * repair / uptime
    total = total + term
  end
  local utilization = 1 - 1 / total
  agrees(run("repair", {walk = 0, mean_uptime = uptime, repairs = 10000}, {warm_up = 500}), {
    utilization = utilization, downtime = machines * repair / utilization - uptime,
  })
end)

check.test("harbor obeys Little's law, and with an instant tug is the M/M/3 queue", function()
  local report = run("harbor", {ships = 20000}, {replications = 1}).report
  check.relative(report.present, report.throughput * report.in_harbor, 0.002)
  check.relative(report.waiting, report.throughput * report.at_anchor, 0.002)
  local load = 7 / 4
  local all_busy = load ^ 3 / 6 / (1 - load / 3)
  local delayed = all_busy / (1 + load + load ^ 2 / 2 + all_busy)
  agrees(run("harbor", {ships = 10000, towing = 0, crossing = 0}),
    {at_anchor = delayed * 7 / (3 - load), berth_use = load / 3})
end)

check.test("mvs has Jackson's utilizations, population and response", function()
  agrees(run("mvs", {jobs = 20000}, {warm_up = 50000}),
    {scheduler = 0.7, cpu1 = 0.85, cpu2 = 0.75, printer = 0.8, present = 15, response = 2400})
end)

-- p is the chance that a write finds a stale replica, an exponential gap after a clean one.
local function mean_time_to_conflict(replicas, lambda, rate_from)
  local reached, p = 1, 0
  for current = 1, replicas - 1 do
    local rate = rate_from(current)
    p = p + reached * lambda / (lambda + rate) * (1 - current / replicas)
    reached = reached * rate / (lambda + rate)
  end
  return (1 + 1 / p) / lambda
end

check.test("replica has the Markov chain's mean time to conflict", function()
  local n, mu = 5, 0.7
  for propagation, rate_from in pairs {
    parallel = function(i) return (n - i) * mu end,
    serial = function() return mu end,
    epidemic = function(i) return i * (n - i) * mu end,
  } do
    agrees(run("replica", {mu = mu, mean_gap = 2, propagation = propagation, writes = 5000}),
      {mean_time = mean_time_to_conflict(n, 0.5, rate_from)})
  end
end)

check.test("replica fed by a looped file has its exact conflict rate", function()
  local file = bl.trace {files = {a = {0, 0.1, 0.15, 3, 3.5, 9}}, window = {0, 10}}:file("a")
  agrees(run("replica", {writes = 6000}, {arrivals = file}),
    {conflict_rate = bl.conflict(file, {replicas = 5, mu = 1}).rate})
end)

local ECHO = [[
  arrivals "a" {gap = "1"}
  arrivals "b" {gap = "100", size = "7"}
  cluster "a" {on = "a", "output('a', a.size * choose(a.write, -1, 1))"}
  cluster "b" {on = "b", "output('b', b.size)"}]]

check.test("a trace supplies times, sizes and operations, looped or once", function()
  local trace = bl.trace {window = {0, 10}, events = {
    {time = 0, file = "x", op = "read", size = 5}, {time = 4, file = "y", op = "write", size = 6},
  }}
  local spec = bl.spec.parse(ECHO)
  local output = spec:run {arrivals = {a = trace}, duration = 14}.output
  check.equal({output:column("time"), output:column("value")}, {{0, 4, 10, 14}, {5, -6, 5, -6}})
  output = spec:run {arrivals = {a = trace}, loop = false, duration = 100}.output
  check.equal(output:column("value"), {5, -6, 7})
  check.equal(spec:run {arrivals = {a = trace, b = trace}, loop = false}.reason, "no alarms")
  check.fails("by one of their names: a, b", spec.run, spec, {arrivals = trace})
  check.fails("not a number", spec.run, spec, {arrivals = {a = 1}})
  check.fails("declares no arrivals", run, "repair", {}, {arrivals = trace})
end)

check.test("a fitted workload drives a model at its own rate", function()
  local times = {}
  math.randomseed(3)
  for place = 1, 2000 do
    times[place] = (times[place - 1] or 0) - 2 * math.log(math.random())
  end
  local workload = bl.trace {files = {a = times}}:fit()
  local result = run("queue", {customers = 4000}, {arrivals = workload})
  check.relative(result.report.throughput, #times / times[#times], 0.05)
  check.fails("played once", run, "queue", {}, {arrivals = workload, loop = false})
end)

check.test("statistics weigh by time or by item, and drop the warm-up", function()
  local spec = bl.spec.parse [[
    object "s" {n = 0}
    arrivals "tick" {gap = "s.n + 1"}
    cluster "tick" {on = "tick", "s.n += 1; observe(item, s.n)"}
    report {twice = final "2 * level.mean", item = tally, level = average "s.n"}]]
  -- The ticks come at 1, 2, 4, 7 and 11.
  local result = spec:run {duration = 10}
  check.near(result.report, {item = 2.5, level = 2.6, twice = 5.2}, 1e-12)
  check.near(result.statistics[1].sd, math.sqrt(5 / 3), 1e-12)
  check.near(result.statistics[2].sd, math.sqrt(8.4 - 2.6 ^ 2), 1e-12)
  result = spec:run {duration = 10, warm_up = 3}
  check.near({result.report.item, result.report.level}, {3.5, 23 / 7}, 1e-12)
  check.equal({result.statistics[2].min, result.statistics[2].max}, {2, 4})
  check.fails("within its warm-up", spec.run, spec, {step_limit = 3, warm_up = 50})
end)

check.test("replications are the same on any number of threads", function()
  local script = [[local r = bl.spec.load("harbor"):run {replications = 5, seed = 9}
    print(r.digest, r.tests, r.report.in_harbor, r.half_width.in_harbor)]]
  local one = check.run {"--threads", "1", "-e", script}
  check.equal(one.status, 0)
  check.equal(check.run {"--threads", "3", "-e", script}.out, one.out)
  local outcomes = run("queue", {customers = 10}, {replications = 2}).outcomes
  assert(outcomes[1].digest ~= outcomes[2].digest)
  assert(outcomes[1].digest ~= run("queue", {customers = 10}, {seed = 2}).outcomes[1].digest)
end)

check.test("the log tells each step, and ends at a failure", function()
  local spec = bl.spec.parse [[
    object "m[2]" {n = 0}
    alarm "bell"
    cluster "init" {on = "start", "set(bell, 2)"}
    cluster "ring" {on = "bell", "m[2].n += 1"}
    cluster "fail" {when = "m[2].n > 0", "assert(false, 'oh')"}]]
  local log = spec:log {tests = true}
  check.equal(log:column("text"), {"set bell for 2", "m[2].n = 1", "tested: true", "no change"})
  check.equal(log:column("cluster"), {"init", "ring", "fail", "fail"})
  check.equal(log.failure, "model:5: at time 2: oh (in cluster 'fail')")
  check.equal(spec:log {first = 2, steps = 1}:column("step"), {2})
end)

check.test("the commands load, run and keep a model without running its Lua again", function()
  local path = check.write("kept.lua", check.read(check.source .. "/share/models/queue.lua"))
  local first = check.commands("spec load kept.lua; spec run --set customers=50; save s.json")
  os.remove(path)
  check.contains(check.commands("open s.json; spec run --set customers=50"),
    first:match("digest +%x+"))
  check.contains(check.run {"-c", "spec run"}.err, "no model is loaded")
end)
