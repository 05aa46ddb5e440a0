-- A small model for each diagnostic.
local bl = require "burstlab"
local check = require "support.check"

-- A sound model, on one line, to which each case adds its fault.
local SOUND = 'object "c" {n = 0} arrivals "tick" {gap = "1"} '
  .. 'cluster "stop" {when = "c.n > 9", "stop()"} cluster "count" {on = "tick", "c.n += 1"}\n'

local function found(kind, text)
  local list = {}
  for place, row in ipairs(bl.spec.parse(SOUND .. text):diagnose():filter {kind = kind}) do
    list[place] = ("%d %s: %s"):format(row.line, row.subject, row.detail)
  end
  return list
end

check.test("sound models give no findings", function()
  check.equal(#bl.spec.parse(SOUND):diagnose(), 0)
  for _, row in ipairs(bl.spec.list()) do
    check.equal(bl.spec.load(row.model):diagnose(), {}, row.model)
  end
end)

check.test("unused: what feeds only itself, or only what is unused", function()
  check.equal(found("unused", [[
    parameters {spare = 1}
    object "s" {idle = 0}
    object "t" {feeds = 0}
    object "u" {fed = 0, shown = 0}
    queue "q" {colour = integer}
    cluster "a" {on = "tick", "t.feeds += 1; u.fed = t.feeds; u.shown += 2; push(q, {colour = 1})"}
    report {r = final "u.shown"}]]), {
    "2 spare: nothing reads it", "3 s.idle: nothing depends on it",
    "4 t.feeds: nothing depends on it", "5 u.fed: nothing depends on it",
    "6 q.colour: nothing depends on it",
  })
end)

local function determined(attributes, up, down)
  local state = ('object "s" {a = 0, f = false, %s} queue "q" '):format(attributes)
    .. 'object "m[3]" {on = false, off = true}\n'
  local clusters = 'cluster "up" {on = "tick", %q} cluster "down" {when = "s.a > 2", %q}'
  return found("determined", state .. clusters:format(up, down))[1]
end

check.test("determined: a relation that every cluster keeps", function()
  check.equal(determined("b = 5", "s.a += 1; s.b -= 2", "s.a -= 3; s.b += 6"),
    "2 s.b: always -2 * s.a + 5")
  check.equal(determined("", "s.a += 1; push(q)", "s.a -= 1; pop(q)"), "2 s.a: always #q")
  check.equal(determined("g = true", "s.f = true; s.g = false", "s.f = false; s.g = true"),
    "2 s.g: always follows from s.f")
  check.equal(determined("", "s.a += 1; s.f = true", "s.a = 0; s.f = false"),
    "2 s.f: always s.a > 0")
  check.equal(determined("x = 0.0", "s.a += 1; s.x = s.a / 3", "s.a = 0; s.x = s.a / 3"),
    "2 s.x: follows from s.a by line 3")
  check.equal(determined("", "local i = random(1, 3); m[i].on = true; m[i].off = false", "s.a = 0"),
    "2 m.off: always follows from m.on")
end)

check.test("determined: nothing is reported where one cluster breaks the relation", function()
  check.equal(determined("b = 0", "s.a += 1; s.b += 1", "s.a -= 1; s.b -= 2"), nil)
  check.equal(determined("b = 0", "s.a += 1; s.b = s.a", "s.a = 0"), nil)
  check.equal(determined("b = 0", "s.a += 1; if chance(0.9) then s.b += 1 end", "s.a = 0; s.b = 0"),
    nil)
  check.equal(determined("", "m[random(1, 3)].on = true; m[1].off = false", "s.a = 0"), nil)
end)

check.test("read before set: on some path, but not where every path sets it", function()
  check.equal(found("read before set", [==[
    object "s" {early = real, maybe = real, handed = real, begun = real, tested = integer}
    alarm "done"
    cluster "init" {on = "start", "s.begun = 0"}
    cluster "a" {on = "tick", [[
      s.early += s.begun
      if chance(0.5) then s.maybe = 1 end
      s.handed = now; s.tested = 1; set(done, 1)]]}
    cluster "b" {on = "done", "output('', s.handed + s.maybe)"}
    cluster "c" {when = "s.tested > 1", "stop()"}]==]), {
    "6 s.early: by a; give it a first value", "9 s.maybe: by b; give it a first value",
    "10 s.tested: by c; give it a first value",
  })
end)

check.test("endless: a cluster that cannot make its own condition false", function()
  check.equal(found("endless", [[
    object "s" {a = 0}
    cluster "blind" {when = "c.n == 3", "s.a += 1"}
    cluster "backward" {when = "s.a > 0", "s.a += 1"}
    cluster "fine" {when = "s.a > 0", "s.a -= 1"}]]),
    {"3 blind: cannot change its own condition", "4 backward: leaves its own condition true"})
end)

local STRAYS = [[
  object "s" {f = false}
  alarm "never" alarm "unheard"
  cluster "cut off" {on = "never", "s.f = true; set(unheard, 1)"}
  cluster "downstream" {when = "s.f", "s.f = false"}
  cluster "alone" {when = "c.n > 3 and c.n < 2"}]]

check.test("unreachable and isolated clusters", function()
  check.equal(found("unreachable", STRAYS),
    {"4 cut off: no path from the start", "5 downstream: no path from the start"})
  check.equal(found("isolated", STRAYS), {"6 alone: unreachable, leads nowhere"})
end)

check.test("alarms that are never set or never heard", function()
  check.equal(found("never set", STRAYS), {"3 never: no cluster sets it"})
  check.equal(found("unheard", STRAYS), {"3 unheard: no cluster is on it"})
  check.equal(found("never set", "report {t = tally}"), {"2 t: no cluster observes it"})
end)

check.test("a cluster without a successor, and one that never completes", function()
  local text = [[
    alarm "bell" object "m[2]" {v = 0}
    cluster "init" {on = "start", "set(bell, 1)"}
    cluster "sink" {on = "bell", "output('here')"}
    cluster "broken" {on = "bell", "m[3].v = 1"}]]
  check.equal(found("no successor", text), {"4 sink: it leads to no cluster"})
  check.equal(found("never completes", text), {"5 broken: it fails, or never runs"})
  check.equal(found("out of range", text), {"5 m: no member 3; it has 1 to 2"})
end)

check.test("a model without a stop, and one in separate parts", function()
  local spec = bl.spec.parse('arrivals "a" {gap = 1} cluster "a" {on = "a"}', "m.lua")
  check.equal(spec:diagnose()[1].message,
    "m.lua:1: the model: no stop: no cluster can stop the run")
  check.equal(found("separate parts", 'arrivals "other" {gap = 2} cluster "apart" {on = "other"}'),
    {"2 apart: part 2 of 2 shares nothing"})
end)

check.test("attribute classes, precedence and cohesion", function()
  local spec = bl.spec.load("repair")
  check.equal(spec:attributes():column("class"), {"control", "working", "control", "control"})
  check.equal(bl.spec.load("harbor"):attributes():filter {class = "report"}:column("attribute"),
    {"harbor.present"})
  local clusters = spec:clusters()
  check.equal(clusters:column("depth"), {0, 5, 1, 2, 3, 4, 5, 6})
  local travel = clusters:filter {cluster = "travel to machine"}[1]
  check.equal({travel.follows, travel.part, travel.cohesion}, {"failure", 1, 2 / 3})
  check.equal({travel.controls, travel.alarms}, {{"#broken", "repairer.state"}, {"at_machine"}})
end)
