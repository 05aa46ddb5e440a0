local bl = require "burstlab"
local check = require "support.check"
local planted = require "support.planted"

local trace = planted.trace()
local workload = trace:fit()

local function share(events, test)
  return planted.count(events, test) / #events
end

check.test("events depend on the seed and the name, not on threads or other files", function()
  local large, texts, before = workload:scale {files = 10, load = 40}, {}, bl.threads()
  for threads = 1, 3 do
    bl.threads(threads)
    large:generate {duration = 3000, out = check.scratch("out.csv")}
    texts[threads] = check.read(check.scratch("out.csv"))
  end
  bl.threads(before)
  assert(#texts[1] > 1e6 and texts[1] == texts[2] and texts[1] == texts[3])
  local last = 0
  for time in texts[3]:gmatch("\n([%d.]+),") do
    assert(tonumber(time) >= last)
    last = tonumber(time)
  end
  local alone = trace:file("varied"):fit():generate {seed = 5}:times()
  check.equal(alone, workload:generate {seed = 5}:file("varied"):times())
  assert(alone[1] ~= workload:generate {seed = 6}:file("varied"):times()[1])
end)

check.test("a surge too large for a slice loses no event, on any number of threads", function()
  local files = {}
  for file = 1, 3 do
    files["surge" .. file] = {sizes = 60000, intra = {table = {{9, 0}, {1, 1e-4}}}, inter = 1e6}
    files["steady" .. file] = {rate = 0.001}
  end
  local surging, texts, before = bl.workload {files = files}, {}, bl.threads()
  for threads = 1, 3 do
    bl.threads(threads)
    surging:generate {duration = 1e6, out = check.scratch("out.csv")}
    texts[threads] = check.read(check.scratch("out.csv"))
  end
  bl.threads(before)
  assert(#texts[1] > 3e6 and texts[1] == texts[2] and texts[1] == texts[3])
  local made = surging:generate {duration = 1e6}
  for name in pairs(files) do
    check.equal(made:file(name):times(), surging:model(name):generate {duration = 1e6}:times())
  end
end)

check.test("files do not all start together", function()
  local many = bl.workload {files = {a = {copies = 2000, sizes = 5, intra = 1, inter = 6}}}
  check.relative(#many:generate {duration = 1}, 1000, 0.1)
  check.relative(#workload:scale {files = 300, load = 300}:generate {duration = 20},
    20 * 300 * workload.rate, 0.08)
end)

check.test("marks keep their shares, persistence and alignment", function()
  math.randomseed(1)
  local events = {}
  for burst = 1, 300 do
    local op, site = burst % 4 == 0 and "write" or "read", "host" .. math.random(3)
    for event = 0, 4 do
      events[#events + 1] = {time = 10 * burst + event / 100, file = "a", op = op, site = site,
        size = op == "read" and 4096 or 512, offset = (5 * burst + event) * 4096}
    end
  end
  local made = bl.trace {events = events}:fit():generate {duration = 30000}:events {limit = 15000}
  check.near(share(made, function(event) return event.op == "write" end), 0.25, 0.03)
  check.near(share(made, function(event) return event.site == "host2" end), 1 / 3, 0.06)
  local sequential = 0
  for place = 2, #made do
    local event, last = made[place], made[place - 1]
    check.equal({event.size, event.offset % 512}, {event.op == "read" and 4096 or 512, 0})
    assert(event.time - last.time > 1 or (event.op == last.op and event.site == last.site))
    sequential = sequential + (event.offset == last.offset + last.size and 1 or 0)
  end
  check.near(sequential / #made, 0.75, 0.03)
end)

check.test("scaling multiplies files and total load, and leaves bursts alone", function()
  for _, method in ipairs {"auto", "paper"} do
    local fitted = trace:fit {method = method}
    local scaled = fitted:scale {files = 5, load = 10}
    check.equal(#scaled, 15)
    check.relative(#scaled:generate {duration = 8000}, 10 * 8000 * fitted.rate, 0.03)
  end
  local sizes = workload:scale {load = 3}:model("fours"):generate {}:cluster().sizes
  check.near(share(sizes, function(size) return size == 4 end), 1, 0.02)
  check.relative(workload:scale {files = 0.5, load = 0.1}.rate, workload.rate / 10, 1e-9)
  local busy = bl.workload {files = {a = {sizes = 10, intra = 1, inter = 1}}}
  check.relative(#busy:scale {load = 7.5}:generate {duration = 1000}, 7500, 0.01)
end)

check.test("workloads written by hand have the rates that they say, and mix", function()
  local written = bl.workload {files = {
    poisson = {rate = 2},
    trains = {rate = 0.5, sizes = {exponential = 4}, intra = 0.3},
    table = {sizes = {table = {{1, 1}, {1, 2, 4}}}, intra = 0, inter = {table = {{1, 0.5, 1.5}}}},
    curve = {inter = bl.johnson {family = "SB", gamma = 0, delta = 1}},
  }}
  local mixed = bl.mix {written, workload, written}
  local made = mixed:generate {duration = 8000}
  for _, name in ipairs {"poisson", "trains", "table", "curve", "poisson#2"} do
    check.relative(#made:file(name), 16000, 0.06, name)
  end
  check.equal(made:file("fours"):times(),
    workload:model("fours"):generate {duration = 8000}:times())
  check.fails("give a duration", written.generate, written)
  check.fails("a: unknown field 'sises'; did you mean 'sizes'?", bl.workload,
    {files = {a = {rate = 1, sises = 2}}})
  check.fails("need intra", bl.workload, {files = {a = {rate = 1, sizes = 2}}})
  check.fails("at most", bl.workload, {files = {a = {inter = 1, sizes = 4e9, intra = 0}}})
  check.fails("beyond the clock", bl.workload, {files = {a = {inter = 0}}})
end)

check.test("a profile keeps a busy phase, period after period", function()
  math.randomseed(1)
  local files = {}
  for file = 1, 10 do
    files["f" .. file] = {}
    for place = 1, 200 do
      files["f" .. file][place] = place <= 180 and 400 + 100 * math.random() or 1000 * math.random()
    end
  end
  local phased = bl.trace {files = files, window = {0, 1000}}
  local made = phased:fit {profile = 20}:generate {duration = 3000}
  check.near(#made:window(2400, 2500), #phased:window(400, 500), 60)
  assert(#phased:fit():generate {}:window(400, 500) < 900)
end)

check.test("what is too large is refused with its size, and a silent model gives a file", function()
  local heavy = workload:scale {load = 1e4}
  check.fails("GiB of memory", heavy.generate, heavy, {duration = 1e9})
  check.fails("GiB free", heavy.generate, heavy, {duration = 4e9, out = check.scratch("huge.csv")})
  check.fails("GiB of memory", workload.scale, workload, {files = 1e9})
  local silent = workload:model("fours"):generate {duration = 1e-6}
  check.equal({silent.name, #silent}, {"fours", 0})
end)
