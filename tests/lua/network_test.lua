local bl = require "burstlab"
local check = require "support.check"

local function routed(class)
  return bl.network {
    classes = {class},
    stations = {{name = "cpu", service = 1}, {name = "a", service = 2}, {name = "b", service = 3}},
  }
end

local function demands(network)
  return network:data():column("demand")
end

check.test("a routing gives visits, whether jobs leave it or come round", function()
  local leaving = {cpu = {a = 0.6, b = 0.3}, a = {cpu = 1}, b = {cpu = 1}}
  check.relative(demands(routed {rate = 0.01, routing = leaving}), {10, 12, 9}, 1e-12)
  check.relative(demands(routed {population = 2, routing = leaving}), {10, 12, 9}, 1e-12)
  local round = {{0.1, 0.6, 0.3}, {1, 0, 0}, {1, 0, 0}}
  check.relative(demands(routed {population = 2, routing = round}), {1, 1.2, 0.9}, 1e-12)
  check.relative(demands(routed {population = 2, routing = round, entry = "a"}), {1 / 0.6, 2, 1.5},
    1e-12)
  check.equal(demands(routed {rate = 0.1, routing = {b = {b = 1}}, entry = {cpu = 0.5, a = 0.5}}),
    {0.5, 1, 0})
end)

check.test("a routing that makes no sense names its station", function()
  check.fails("routing at 'b': jobs that come here can never end", routed,
    {rate = 1, routing = {cpu = {b = 0.1}, b = {b = 1}}})
  check.fails("the routing from 'cpu' has probabilities that add up to 1.2", routed,
    {rate = 1, routing = {cpu = {a = 0.6, b = 0.6}}})
  check.fails("did you mean 'cpu'", routed, {rate = 1, routing = {a = {cpus = 1}}})
end)

check.test("a bad description names the place and the cause", function()
  local function fails(part, class, station)
    check.fails(part, bl.network, {classes = {class}, stations = {station}})
  end
  local class, station = {population = 1}, {demand = 1}
  fails("class 'class1': population must be a whole number", {population = 1.5}, station)
  fails("did you mean 'think'", {population = 1, thinks = 1}, station)
  fails("a rate makes it open", {population = 1, rate = 1}, station)
  fails("station 'x': demand for class 'class1' must be", class, {name = "x", demand = {0 / 0}})
  fails("one number for each class, so 1, not 2", class, {demand = {1, 2}})
  fails("both rates and servers", class, {demand = 1, servers = 2, rates = {1}})
  fails("rates[2] must be", class, {demand = 1, rates = {1, 0}})
  fails("either its demand, or the service", class, {visits = 2})
  fails("used twice", {name = "x", population = 1}, {name = "x", demand = 1})
  fails("stations must be a list", class, nil)
end)

check.test("parameters change a copy, for one class or all", function()
  local network = bl.network("database")
  local changed = network:with {population = 7, ["reports.population"] = 1, ["log.demand"] = 2}
  check.equal({changed.classes[1].population, changed.classes[2].population}, {7, 1})
  check.equal(changed.stations[3].demand, {2, 2})
  check.equal(network, bl.network("database"))
  local central = bl.network("central"):with {["cpu.visits"] = 10, ["slow_disk.service"] = 1}
  check.relative(demands(central), {0.1, 0.18, 7}, 1e-14)
  for _, row in ipairs(network:parameters()) do
    check.equal(network:with {[row.parameter] = row.value}, network)
  end
  check.fails("did you mean 'cores.servers'", network.with, network, {["core.servers"] = 1})
end)

check.test("classes and stations come and go", function()
  local network = bl.network("central")
  local grown = network:with_class {name = "batch", population = 1, demand = {cpu = 2}}
    :with_station {name = "tape", demand = {batch = 5}}
  check.equal({grown.stations[1].demand, grown.stations[4].demand}, {{0.2, 2}, {0, 5}})
  check.equal(grown:without("tape"):without("batch"), network)
  check.fails("is its last", network.without, network, "users")
end)

check.test("a sweep solves each value, and sees the bottleneck move", function()
  local network = bl.network("central")
  local rows = network:sweep("slow_disk.demand", {0.1, 0.28})
  check.equal(rows:column("bottleneck"), {"cpu", "slow_disk"})
  check.relative(rows[2].response, network:solve().response[1], 1e-14)
  local web = bl.network("web")
  check.fails("at rate = 90: station 'app'", web.sweep, web, "rate", {10, 90})
  check.equal(web:sweep():sort("-rate")[1].value, 72.5)
  check.contains(network:plot {parameter = "slow_disk.demand"}, "cpu, then slow_disk")
end)

check.test("each step follows from the one before, and the last is the answer", function()
  local network = bl.network("central")
  local before, step = network:step(6), network:step(7)
  for k, row in ipairs(step.stations) do
    check.equal(row.found, before.stations[k].queue)
    check.relative(row.residence, row.demand * (1 + row.found), 1e-14)
  end
  local database = bl.network("database")
  local rows = database:steps()
  check.equal({#rows, rows[2].class, rows[8].class}, {43, "reports", "queries"})
  check.equal(rows[43].response, database:solve().response[1])
end)

check.test("a network reads back from its files, and from the first version's", function()
  for _, name in ipairs {"central", "database", "mixed", "web"} do
    for _, suffix in ipairs {".lua", ".json"} do
      bl.network(name):save(check.scratch(name .. suffix))
      check.equal(bl.network(check.scratch(name .. suffix)), bl.network(name))
    end
  end
  check.equal(bl.network(check.source .. "/tests/data/network-1.json"), bl.network("mixed"))
end)

check.test("a network file is data", function()
  local function load_text(text)
    return bl.network(check.write("network.lua", text))
  end
  check.equal(demands(load_text "{classes = {{rate = 1}}, stations = {{demand = 1 / 4}}}"), {0.25})
  check.fails("global 'os'", load_text, "return os.getenv('HOME')")
  check.fails("network.lua: a network file is data", load_text, "return ('x'):rep(9)")
  check.fails("cannot compute this much", load_text, "while true do end")
  check.fails("binary chunk", load_text, string.dump(function() end))
  check.fails("must return a table", load_text, "local x = 1")
  check.fails("did you mean 'central'", bl.network, "centrl")
end)

check.test("a network defined at the prompt is solved, stepped and saved", function()
  local printed = check.commands("network new cpu=1s disk=1s --population 3; mva step; mva step;"
    .. "network station disk 2s --servers 2; save sitting.json")
  check.contains(printed, "customers   2")
  check.contains(check.commands("open sitting.json; network; mva"), "2 servers")
  check.contains(check.run {"-c", "mva"}.err, "there is no network yet")
end)
