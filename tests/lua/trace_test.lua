local bl = require "burstlab"
local check = require "support.check"

local function small()
  return bl.trace {files = {a = {9, 0.5, 0.6}, b = {2, 2}}, window = {0, 10}}
end

check.test("a trace sorts its events and keeps ties", function()
  local trace = small()
  check.equal(trace:file("a"):times(), {0.5, 0.6, 9})
  check.equal(trace:file("b"):gaps(), {0})
  check.equal(trace:events():column("file"), {"a", "a", "b", "b", "a"})
  check.equal({trace:summary().events, trace:summary().files, trace:summary().span}, {5, 2, 8.5})
  check.equal(trace:names {min_events = 3}, {"a"})
end)

check.test("adjoining windows share no event and lose none", function()
  local trace = bl.trace {files = {a = {0, 1, 2, 3, 4}}}
  check.equal(trace:window(0, 2):file("a"):times(), {0, 1})
  check.equal(trace:window(2, 4):file("a"):times(), {0, 1, 2})
  check.fails("must start before it ends", trace.window, trace, 3, 1)
end)

check.test("the busiest window matches a search of every start", function()
  math.randomseed(1)
  for _ = 1, 50 do
    local times, length, most = {}, math.random(1, 30), 0
    for place = 1, 40 do
      times[place] = math.random(0, 100)
    end
    local trace = bl.trace {files = {a = times}, window = {0, 100}}
    for from = 0, 100 - length do
      most = math.max(most, #trace:window(from, from + length))
    end
    check.equal({#trace:busiest(length), trace:busiest(length).duration}, {most, length})
  end
end)

check.test("filters combine, and name what a trace lacks", function()
  local trace = bl.trace {events = {
    {time = 0, file = "x/a.log", op = "write", size = 10, site = "p"},
    {time = 1, file = "x/a.log", op = "fsync", site = "q"},
    {time = 2, file = "b", op = "write", size = 500},
  }}
  check.equal(#trace:filter {op = "write", name = "*.log"}, 1)
  check.equal(trace:filter {op = "other"}:events()[1].op, "fsync")
  check.equal(trace:filter {max_size = 100}:events():column("time"), {0})
  check.equal(trace:filter {site = "q"}.duration, 2)
  check.equal(trace:filter {min_events = 2}:names(), {"x/a.log"})
  check.fails("choose from read, write, other, fsync", trace.filter, trace, {op = "wrote"})
  check.fails("records no operations", trace.filter, small(), {op = "write"})
end)

check.test("gap statistics match hand values", function()
  local gaps = bl.trace {files = {a = {0, 1, 3, 6, 16}}}:file("a"):statistics()
  check.relative({gaps.count, gaps.mean, gaps.median, gaps.sd, gaps.cv, gaps.lexis, gaps.skewness},
    {4, 4, 2.5, math.sqrt(50 / 3), math.sqrt(50 / 3) / 4, 50 / 12, 45 / 12.5 ^ 1.5}, 1e-12)
  check.equal(bl.trace {files = {a = {1}}}:file("a"):statistics().mean, nil)
end)

check.test("mistakes are named", function()
  local trace = small()
  check.fails("did you mean 'min_events'?", trace.files, trace, {min_event = 1})
  check.fails("no file 'aa'; did you mean 'a'?", trace.file, trace, "aa")
  check.fails("a[2] must be a number", bl.trace, {files = {a = {1, 0 / 0}}})
  check.fails("outside the window", bl.trace, {files = {a = {11}}, window = {0, 10}})
end)

check.test("a file keeps its trace alive, and a resurrected one is stale, not dangling", function()
  local file = small():file("a")
  collectgarbage()
  check.equal(file:times(), {0.5, 0.6, 9})

  local saved
  do
    local holder = setmetatable({}, {__gc = function(self) saved = self.file end})
    holder.file = small():file("a")
  end
  collectgarbage()
  check.fails("already been collected", saved.times, saved)
end)

check.test("a trace and a file print their counts as tables do", function()
  local times = {}
  for place = 1, 1001 do
    times[place] = place
  end
  local counted = bl.trace {files = {a = times}}
  check.contains(counted, "trace of 1,001 events in 1 file")
  check.equal(tostring(counted:file("a")), "file a (1,001 events)")
  check.contains(counted:window(0.25, 0.5), "0 events in 0 files")
end)
