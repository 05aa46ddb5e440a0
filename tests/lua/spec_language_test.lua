-- The model language: what it computes, and what it refuses.
local bl = require "burstlab"
local check = require "support.check"

local PRELUDE = [[
parameters {n = 3, mode = one_of("slow", "fast")}
object "s" {a = 0, x = 0.0, f = false, w = one_of("idle", "busy")} object "m[n]" {v = 2}
queue "q" {v = integer} pool "p[2]" {age = 5} alarm "bell" {v = integer} report {t = tally}
]]

local function model(actions, more)
  local init = ('cluster "init" {on = "start", [[%s ]]}\n'):format(actions)
  return bl.spec.parse(PRELUDE .. init .. (more or ""))
end

local function outputs(actions, more, options)
  return model(actions, more):run(options).output:column("value")
end

check.test("expressions agree with Lua's, folded or not", function()
  local OPERATORS = {"+", "-", "*", "//", "%", "/", "^"}
  math.randomseed(5)
  for _ = 1, 100 do
    local text = ("-A %s B %s C"):format(OPERATORS[math.random(7)], OPERATORS[math.random(7)])
    local values = {A = math.random(1, 9), B = math.random(1, 3), C = math.random(1, 3)}
    local expected = load("return " .. text:gsub("%u", values))()
    local locals = ("local A = %d local B = %d local C = %d "):format(values.A, values.B, values.C)
    check.near(outputs(locals .. ("output('', %s) output('', %s)")
      :format(text, (text:gsub("%u", values)))), {expected, expected}, 1e-9, text)
  end
end)

check.test("tests, choices and ranges", function()
  check.equal(outputs [[
    m[2].v = 7
    output("", sum(i = 1, n, m[i].v * i))
    output("", count(i = 1, n, m[i].v == 2))
    output("", all(i = 1, n, m[i].v > 2) or not any(i = 1, 0, true))
    output("", #q > 0 and first(q).v > 0)
    s.w = choose(mode == "fast" or s.a >= 0, "busy", "idle")
    if s.w == "idle" then output("", 1) elseif s.a ~= 0 then output("", 2) else output("", 3) end
    for i = 2, n do s.a += m[i].v end
    output("", s.a)]], {22, 2, 1, 0, 3, 9})
end)

check.test("a random index is drawn once", function()
  check.equal(outputs [[
    for i = 1, 100 do m[random(1, n)].v += 1 end
    output("", sum(i = 1, n, m[i].v))]], {106})
end)

check.test("a queue is in order of rank, then of arrival, as it wraps and grows", function()
  check.equal(outputs [[
    for i = 1, 3 do push(q, {v = 0}); pop(q) end
    for i = 1, 7 do push(q, {v = i}, i % 3) end
    for i = 1, #q do local item = pop(q); output("", item.v) end]], {3, 6, 1, 4, 7, 2, 5})
  check.equal(outputs("push(q, {v = #q}, #q); output('', first(q).v)"), {0})
end)

check.test("alarms ring by time, then in order of setting, unless cancelled", function()
  local listener = [[cluster "hear" {on = "bell", "output('', bell.v)"}]]
  check.equal(outputs("for i = 1, 6 do set(bell, i % 2, {v = i}) end cancel(bell, {v = 4})",
    listener), {2, 6, 1, 3, 5})
  local crowd = model("for i = 1, 30 do set(bell, random(0, 9), {v = i}) end s.a = 30", [[
    cluster "hear" {on = "bell", "output('', 1000 * now + bell.v)"}
    cluster "more" {on = "bell", when = "s.a < 900",
      "for i = 1, random(0, 2) do s.a += 1; set(bell, random(0, 3), {v = s.a}) end"}]])
  for seed = 1, 20 do
    local rung = crowd:run {seed = seed}.output:column("value")
    for place = 2, #rung do
      assert(rung[place - 1] < rung[place])
    end
  end
  check.equal(outputs("set(bell, 1, {v = 1}) cancel(bell) set(bell, 2, {v = 2})", listener), {2})
  check.equal(outputs("set(many[3], 1) set(many[2], 2) set(many[1], 3) cancel(many[1])", [[
    alarm "many[n]"
    cluster "one" {each = "i = 1, 2", on = "many[i]", "output('', 10 * i)"}
    cluster "all" {on = "many", "output('', many.index)"}]]), {3, 20, 2})
end)

check.test("a mixed cluster loses a ring with 'on' and waits with 'after'", function()
  local rings = "set(bell, 1, {v = 1}) set(bell, 2, {v = 2}) set(open, 3) set(bell, 4, {v = 3})"
  for word, expected in pairs {on = {43}, after = {31, 32, 43}} do
    check.equal(outputs(rings, ([[
      alarm "open" cluster "open" {on = "open", "s.f = true"}
      cluster "mixed" {%s = "bell", when = "s.f and bell.v > 0", "output('', 10 * now + bell.v)"}]])
      :format(word)), expected)
  end
end)

check.test("a pool hands out its first free member afresh", function()
  check.equal(outputs [[
    local a = create(p); local b = create(p)
    p[a].age = 9; destroy(p[a])
    output("", #p); output("", p[a].alive)
    local c = create(p)
    output("", c); output("", b); output("", p[c].age)]], {1, 0, 1, 2, 5})
end)

check.test("each variate has its mean and deviation", function()
  for variate, moments in pairs {
    ["chance(0.2)"] = {0.2, 0.4},
    ["random(2, 5)"] = {3.5, math.sqrt(15 / 12)},
    ["geometric(0.25)"] = {4, math.sqrt(12)},
    ["poisson(9)"] = {9, 3},
    ["uniform(1, 3)"] = {2, math.sqrt(1 / 3)},
    ["triangular(0, 1, 4)"] = {5 / 3, math.sqrt(13 / 18)},
    ["exponential(3)"] = {3, 3},
    ["normal(5, 2)"] = {5, 2},
    ["lognormal(0, 0.5)"] = {math.exp(0.125), math.sqrt(math.exp(0.5) - math.exp(0.25))},
    ["gamma(4, 0.5)"] = {2, 1},
    ["weibull(2, 2)"] = {math.sqrt(math.pi), math.sqrt(4 - math.pi)},
    ["pareto(9, 8)"] = {9, math.sqrt(9 / 7)},
  } do
    local spec = model(("for i = 1, 100000 do observe(t, %s) end"):format(variate))
    local row = spec:run().statistics[1]
    check.relative({row.mean, row.sd}, moments, 0.03, variate)
  end
end)

check.test("a mistake in an action is refused with its line", function()
  for actions, complaint in pairs {
    ["s.b = 1"] = "s has no attribute 'b'; it has a, x, f, w",
    ["x = 1"] = "unknown name 'x'; did you mean 's.x'?",
    ["s.a = s.a / 2"] = "wrong type: s.a needs an integer, not a real",
    ["s.f = 1"] = "wrong type: s.f needs a boolean",
    ["s.a = s.f + 1"] = "wrong type: '+' needs a number, not a boolean",
    ["s.a = s.f and 1 or 2"] = "wrong type: 'and' needs a boolean",
    ["s.w = 'bussy'"] = "'bussy' is not one of idle, busy",
    ["s.w = mode"] = "wrong type: s.w needs one of its words",
    ["if s.a = 1 then end"] = "expected 'then', not '='; compare with ==",
    ["s.f = s.a != 1"] = "write '~=' for '!='",
    ["s.f = 1 < s.a < 3"] = "wrong type: '<' needs a number",
    ["if s.f then"] = "expected 'end', but the text ends",
    ["n = 2"] = "n cannot be changed",
    ["m.v = 1"] = "m is an array",
    ["set(bell, 1)"] = "bell.v is missing",
    ["set(bell, 5ms, {v = 1})"] = "'5ms' is not a number",
    ["set(q, 1)"] = "'q' is a queue, where an alarm is needed",
    ["s.a = bell.v"] = 'bell can be read only in a cluster with on = "bell"',
    ["s.a = pop(q)"] = "pop is an action",
    ["s.x = exponental(1)"] = "unknown function 'exponental'; did you mean 'exponential'?",
    ["s.x = uniform(1)"] = "uniform takes 2 arguments",
    ["s.x = t.mean"] = "t is a statistic",
    ["local s = 1"] = "'s' is already an object",
    ["print('a')"] = "unknown action 'print'",
    ["while true do end"] = "the only loop is 'for'",
    ["s.a = " .. ("("):rep(500)] = "this is nested more than 100 deep",
    ["s.a = s.a" .. (" + 1"):rep(500)] = "this expression has more than 400 steps",
    ["s.a = sum(i = 1, 1e6, sum(j = 1, 1e6, s.a))"] = "the model is too large",
  } do
    check.fails("model:6: " .. complaint, model, "\n  s.a = 0 -- fine\n  " .. actions)
  end
end)

check.test("a mistake in a declaration is refused with its line", function()
  for declaration, complaint in pairs {
    ['cluster "c" {\nwhen = "now > 1"}'] = "6: a condition cannot read 'now'",
    ['cluster "c" {\nwhen = "chance(0.5)"}'] = "6: a condition cannot be random",
    ['cluster "c" {\nwhen = "s.a"}'] = "6: wrong type: a condition needs a boolean",
    ['cluster "c" {\nwhen = 1 < 2}'] = "6: when must be text in quotes, not a boolean",
    ['cluster "c" {\nwhen = s.a > 0}'] = "6: unknown name 's'",
    ['cluster "c" {\nwhne = "s.f"}'] = "6: unknown part 'whne'; did you mean 'when'?",
    ['cluster "c" {on = "bell", function() end}'] = "5: actions must be text in quotes",
    ['cluster "c" {on = "bell", "stop()", "stop()"}'] = "5: unexpected item",
    ['cluster "c" {"stop()"}'] = "5: a cluster needs 'on'",
    ['cluster "c" {on = "bel"}'] = "5: unknown name 'bel'; did you mean 'bell'?",
    ['cluster "init" {on = "bell"}'] = "5: there is already a cluster 'init', on line 4",
    ['cluster "c" {each = "i = 1, 600", on = "bell"}'] = "5: a model may have at most 512",
    ['clutser "c" {}'] = "5: unknown name 'clutser'; did you mean 'cluster'?",
    ['object "o" {\na = 0,\nb = "real"}'] = "7: b needs a type",
    ['object "o" {\na = integer(0.5)}'] = "6: wrong type: a needs an integer",
    ['object "o[n - 3]" {}'] = "5: the size of o must be at least 1",
    ['object "q" {}'] = "5: 'q' is already a queue, on line 3",
    ['queue "r" {a = 0}'] = "5: a gets its value from push or set",
    ['arrivals "r" {}'] = "5: arrivals need a gap",
    ['report {\nr = average "s.y"}'] = "6: s has no attribute 'y'",
    ['local body = [[\n\noops()]]\ncluster "c" {on = "bell", body}'] = "7: unknown action",
    ['io.open("x")'] = "5: unknown name 'io'",
    ["\nobject {{"] = "6: unexpected symbol",
    ["while true do end"] = "5: the model's Lua does not finish",
  } do
    check.fails("model:" .. complaint, model, "", declaration)
  end
  local path = check.write("crlf.lua", 'cluster "c" {on = "start", [[\r\n\r\n  oops()\r\n]]}\r\n')
  check.fails(path .. ":3: unknown action", bl.spec.load, path)
  check.fails("no cluster", bl.spec.parse, "")
  check.fails("did you mean 'queue'?", bl.spec.load, "qeue")
end)

check.test("a fault in a run gives the line, the time and the cluster", function()
  for actions, complaint in pairs {
    ["m[s.a].v = 1"] = "m has no member 0; it has 1 to 3",
    ["pop(q)"] = "q is empty",
    ["set(bell, s.a - 1, {v = 1})"] = "the delay of bell is -1",
    ["s.x = 1 / s.a"] = "s.x would be infinite",
    ["s.a = 1000000000000000 + 1"] = "s.a would be 1e+15",
    ["s.x = exponential(-1)"] = "exponential(-1) gives no finite value",
    ["observe(t, 0 / 0)"] = "t cannot observe",
    ["for i = 1, 3 do create(p) end"] = "all 2 of p are alive",
    ["destroy(p[1])"] = "that p is not alive",
  } do
    check.fails("model:5: at time 0: " .. complaint, outputs, "\n" .. actions)
    check.fails("(in cluster 'init')", outputs, actions)
  end
end)

check.test("a loop without time passing is stopped with its clusters' names", function()
  local options = {instant_limit = 5000}
  check.fails("model:5: at time 0: cluster 'spin' loops without time passing", outputs, "",
    'cluster "spin" {when = "not s.f", "s.a += 1"}')
  check.fails("cluster 'up', 'down' loops", outputs, "", [[
    cluster "up" {when = "not s.f", "s.f = true"} cluster "down" {when = "s.f", "s.f = false"}]],
    options)
  check.fails("at time 1: cluster 'echo' loops", outputs, "set(bell, 1, {v = 1})",
    'cluster "echo" {on = "bell", "set(bell, 0, bell)"}', options)
  check.fails("flood loops", outputs, "", 'arrivals "flood" {gap = 0}', options)
end)

check.test("a run says why it ended", function()
  local ticking = model("", 'arrivals "tick" {gap = 1} cluster "tick" {on = "tick"}')
  check.equal(model("stop('enough')"):run().ended, "stopped by 'init': enough")
  check.equal(model(""):run().reason, "no alarms")
  check.equal({ticking:run {duration = 2.5}.time, ticking:run {step_limit = 5}.time}, {2.5, 4})
  check.equal(ticking:run {step_limit = 5}.reason, "step limit")
  check.equal(model("if chance(0.5) then stop() end"):run {replications = 20}.reason, "mixed")
end)

check.test("parameters are checked by name and by type", function()
  local spec = model("output('', sum(i = 1, n, 1)); output('', mode == 'fast')")
  check.equal(spec:run {parameters = {n = 5, mode = "fast"}}.output:column("value"), {5, 1})
  check.fails("unknown parameter 'mood'", spec.run, spec, {parameters = {mood = "fast"}})
  check.fails("'quick' is not one of slow, fast", spec.run, spec, {parameters = {mode = "quick"}})
  check.fails("n needs a number, not a boolean", spec.run, spec, {parameters = {n = true}})
  check.fails("must be a whole number", spec.run, spec, {parameters = {n = 2.5}})
  check.fails("unknown option 'seeds'", spec.run, spec, {seeds = 1})
end)
