-- The simplification removes what it should, and never changes a history.
local bl = require "burstlab"
local check = require "support.check"
local random_spec = require "support.random_spec"

local RANDOM_MODELS = tonumber(os.getenv("BURSTLAB_RANDOM_MODELS")) or 400

local function history(spec, graph, options)
  options.graph = graph
  local succeeded, run = pcall(spec.run, spec, options)
  return succeeded and {run.digest, run.true_tests, run.steps, run.ended} or run, run
end

check.test("random models have one history on both graphs", function()
  local completed, reasons = 0, {}
  for seed = 1, RANDOM_MODELS do
    local text = random_spec(seed)
    local spec = bl.spec.parse(text)
    local options = {seed = seed, step_limit = 1500, parameters = {k = seed % 3}}
    local naive, slow = history(spec, "naive", options)
    local simplified, fast = history(spec, "simplified", options)
    check.equal(simplified, naive, text)
    if type(naive) == "table" then
      assert(fast.tests <= slow.tests, text)
      completed = completed + (fast.time > 20 and 1 or 0)
    end
    for _, edge in ipairs(seed <= 100 and spec:edges() or {}) do
      reasons[edge.reason] = true
    end
  end
  assert(completed > RANDOM_MODELS / 2, "too few of the models got far enough to show anything")
  for _, reason in ipairs {
    "leaves it false", "only moves away from it", "another would run first",
  } do
    assert(reasons[reason], reason)
  end
end)

local STATE = [[
parameters {step = 1}
object "s" {a = 0, b = 0, i = 1, j = 1, x = 0.0, y = 0.0, f = false}
object "m[3]" {n = 0}
queue "q" {v = integer}
arrivals "tick" {gap = "1"}
]]

local function reason(actions, condition, parameters)
  local spec = bl.spec.parse(STATE .. ([[
    cluster "act" {on = "tick", %q}
    cluster "watch" {when = %q, "stop()"}]]):format(actions, condition))
  return spec:edges {parameters = parameters}:filter {from = "act", to = "watch"}[1].reason
end

check.test("an edge goes for the reason that can be proved", function()
  for _, case in ipairs {
    {"s.b = 1", "s.a > 0", "writes nothing it reads"},
    {"m[1].n = 1", "m[2].n > 0", "writes nothing it reads"},
    {"s.f = true", "s.a > 0 and not s.f", "leaves it false"},
    {"s.a = s.b", "s.a > s.b", "leaves it false"},
    {"push(q, {v = 1})", "#q == 0", "leaves it false"},
    {"for i = 1, 3 do m[i].n = 0 end", "any(i = 1, 3, m[i].n > 0)", "leaves it false"},
    {"s.a -= 1", "s.a > 5", "only moves away from it"},
    {"s.a += 1; s.b += 1", "s.a > s.b", "only moves away from it"},
    {"s.a -= #q", "s.a + s.b >= 3", "only moves away from it"},
    {"s.a = min(s.a, 2)", "s.a == 7 or s.a > 1", "only moves away from it"},
    {"s.x -= exponential(1)", "s.x > 0.5", "only moves away from it"},
    {"if s.a < 3 then s.a += 1 end", "s.a > 3", "only moves away from it"},
    {"s.a += 1; stop()", "s.a > 0", "ends the run"},
  } do
    check.equal(reason(case[1], case[2]), case[3], case[1])
  end
end)

check.test("an edge stays where a tempting argument is unsound", function()
  for _, case in ipairs {
    {"s.a -= 1", "s.a == 0"},
    {"s.a -= 1", "s.a * s.a > 4"},
    {"s.a -= 1", "s.a * s.b > 0"},
    {"s.a -= 1", "s.a % 2 == 1"},
    {"s.a -= s.b", "s.a > 0"},
    {"s.a += 1", "s.a ~= 0"},
    {"s.x -= normal(1, 1)", "s.x > 0"},
    {"s.x = s.x / 2", "s.x > -1"},
    {"s.x += 1", "1 / s.x > 2"},
    {"s.x += 0.1; s.x -= 0.1", "s.x > 0.2"},
    {"s.x += 1e16; s.y += 1e16", "s.x >= s.y"},
    {"s.x = 0; s.y = 0", "not (s.x / s.y <= 1 or s.x / s.y > 1)"},
    {"m[s.i].n = 0; m[s.j].n = 1", "m[s.i].n > 0"},
    {"s.i = 2", "m[s.i].n > 0"},
    {"s.i += 1", "m[s.i].n > 0 and false"},
    {"pop(q)", "#q > 0 and first(q).v == 1"},
    {"push(q, {v = 1}, -1); pop(q)", "#q > 0 and first(q).v == 2"},
    {"s.f = false; if chance(0.5) then s.f = true end", "s.f"},
    {"s.f = true; for i = 1, s.a do s.f = false end", "s.f"},
    {"s.a = random(0, 1); s.b = random(0, 1)", "s.a ~= s.b"},
    {"s.a += 1; if s.b > 0 then stop() end", "s.a > 0"},
  } do
    check.equal(reason(case[1], case[2]), "may leave it true", case[1])
  end
end)

check.test("the analysis is redone for a run's parameters", function()
  check.equal(reason("s.a -= step", "s.a > 3"), "only moves away from it")
  check.equal(reason("s.a -= step", "s.a > 3", {step = -1}), "may leave it true")
  local spec = bl.spec.parse(STATE .. [[
    cluster "act" {on = "tick", "s.a -= step"}
    cluster "watch" {when = "s.a > 3", "stop()"}]])
  check.equal(spec:run {parameters = {step = -1}}.time, 4)
end)

check.test("the order of clusters removes an edge, and a self-edge stays while needed", function()
  local edges = bl.spec.parse(STATE .. [[
    cluster "drain" {when = "s.a > 0", "s.a -= 1"}
    cluster "copy" {when = "s.f", "s.f = false; s.b = s.a"}
    cluster "watch" {when = "s.b > 0 and s.a >= 0 or s.b > 1", "stop()"}]]):edges()
  check.equal(edges:filter {from = "drain", to = "drain"}[1].kept, true)
  check.equal(edges:filter {from = "copy", to = "copy"}[1].kept, false)
  check.equal(edges:filter {from = "copy", to = "watch"}[1].reason, "another would run first")
end)

check.test("a cluster with too many paths keeps its edge", function()
  check.equal(reason(("if chance(0.5) then s.a -= 1 end "):rep(40), "s.a > 0"),
    "too intricate to decide")
end)

check.test("the paper's models lose at least its share of tests", function()
  for name, share in pairs {queue = 0.5, repair = 0.691, harbor = 0.533, mvs = 0.765} do
    local spec = bl.spec.load(name)
    for seed = 1, 2 do
      local naive, slow = history(spec, "naive", {seed = seed})
      local simplified, fast = history(spec, "simplified", {seed = seed})
      check.equal(simplified, naive, name)
      assert(1 - fast.tests / slow.tests >= share, name)
    end
  end
end)

check.test("the queue's graph is the paper's, and is drawn and exported", function()
  local spec = bl.spec.load("queue")
  local graph = spec:graph {run = spec:run {parameters = {customers = 2000}, duration = 1e-9}}
  check.equal({graph.naive, graph.simplified, #graph.removed}, {13, 6, 7})
  check.equal(graph.kept:column("to"), {"arrival", "begin", "end", "stop", "begin", "arrival"})
  check.contains(graph, "--> stop, begin  (never fired)")
  check.contains(graph, "x  begin  (leaves it false)")
  check.contains(graph:dot(), '"begin" -> "end" [style=dashed, color=red, label="never fired"];')
  graph:save(check.scratch("g.dot"))
  check.equal(check.read(check.scratch("g.dot")), graph:dot() .. "\n")
  check.equal(#spec:run().never_fired, 0)
end)

check.test("an edge that only a heavier load needs is reported as never fired", function()
  local run = bl.spec.load("queue"):run {parameters = {mean_service = 0, customers = 50}}
  check.equal({run.never_fired:column("from"), run.never_fired:column("to")}, {{"end"}, {"begin"}})
end)

check.test("a family too large for one word of candidates runs alike on both graphs", function()
  local spec = bl.spec.parse [[
    object "m[150]" {full = false}
    arrivals "tick" {gap = "1"}
    cluster "fill" {on = "tick", "m[random(140, 150)].full = true"}
    cluster "pass" {each = "i = 2, 150", when = "m[i].full",
      "m[i].full = false; m[i - 1].full = true"}
  ]]
  local simplified, run = history(spec, "simplified", {duration = 60})
  check.equal(history(spec, "naive", {duration = 60}), simplified)
  check.equal(run.clusters[2].runs, 60)
  check.equal(#run.never_fired, 138, "edges from fill to members 2 to 139")
end)
