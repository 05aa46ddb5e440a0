local bl = require "burstlab"
local check = require "support.check"
local networks = require "support.networks"

local EXACT, METHODS = {method = "exact"}, {"exact", "linearizer", "schweitzer"}

local function closed(population, think, ...)
  return {classes = {{population = population, think = think}}, stations = {...}}
end

local function sum(values)
  local total = 0
  for _, value in ipairs(values) do
    total = total + value
  end
  return total
end

check.test("exact answers match the high-precision references", function()
  for place, case in ipairs(dofile(check.shared("reference/mva.lua"))) do
    local result = bl.mva(case.network, EXACT)
    check.relative(result.throughput, case.throughput, 1e-9, "throughput of " .. place)
    check.relative(result.queue, case.queue, 1e-9, "queues of " .. place)
  end
end)

check.test("exact answers match a sum over every state, closed and mixed", function()
  math.randomseed(1)
  for trial = 1, 60 do
    local network = networks.random(math.random(2), 3, math.random(3), trial % 2 == 0)
    check.relative(bl.mva(network, EXACT).queue, networks.queues(network), 1e-10, trial)
  end
end)

check.test("many servers and customers neither overflow nor go negative", function()
  local result = bl.mva(closed(100, 0, {demand = 1, servers = 8}, {demand = 0.02}), EXACT)
  check.relative({result.throughput[1], result.queue[2][1]}, {8, 0.16 / 0.84}, 1e-12)
  result = bl.mva(closed(5000, 0, {demand = 1, servers = 500}, {demand = 0.001}), EXACT)
  check.relative({result.throughput[1], result.queue[2][1]}, {500, 1}, 1e-10)
end)

check.test("an open station with many servers matches Erlang's formula", function()
  for _, case in ipairs {{1, 0.5}, {3, 2.9}, {2000, 1950}} do
    local servers, load, blocking = case[1], case[2], 1
    for count = 1, servers do
      blocking = load * blocking / (count + load * blocking)
    end
    local waiting = blocking / (1 - load / servers * (1 - blocking))
    for _, method in ipairs(METHODS) do
      local network = {classes = {{rate = load}}, stations = {{demand = 1, servers = servers}}}
      local result = bl.mva(network, {method = method})
      check.relative(result.response[1], 1 + waiting / (servers - load), 1e-11)
    end
  end
end)

local function check_laws(network, result)
  for c, class in ipairs(network.classes) do
    local present = 0
    for k in ipairs(network.stations) do
      check.relative(result.queue[k][c], result.throughput[c] * result.residence[k][c], 1e-12)
      present = present + result.queue[k][c]
    end
    check.relative(present, result.throughput[c] * result.response[c], 1e-12)
    if class.population then
      check.relative(present + result.throughput[c] * class.think, class.population, 1e-12)
    end
  end
  for k, station in ipairs(network.stations) do
    assert(station.delay or sum(result.utilization[k]) <= 1 + 1e-9, "a station is over 100% busy")
  end
end

check.test("every method keeps Little's law, the populations and the capacities", function()
  math.randomseed(2)
  for trial = 1, 100 do
    local network = networks.random(math.random(3), 12, math.random(5), trial % 3 == 0)
    for _, method in ipairs(METHODS) do
      check_laws(network, bl.mva(network, {method = method}))
    end
  end
end)

check.test("exact answers lie within the balanced bounds, and those in the asymptotic", function()
  math.randomseed(3)
  for trial = 1, 200 do
    local network = bl.network(networks.random(math.random(2), 15, math.random(4), trial % 3 == 0))
    local result, wide = network:solve(EXACT), network:bounds {method = "asymptotic"}
    for c, tight in ipairs(network:bounds()) do
      for _, measure in ipairs {"throughput", "response"} do
        local low, high = measure .. "_low", measure .. "_high"
        local rising = {wide[c][low], tight[low], result[measure][c], tight[high], wide[c][high]}
        for place = 2, #rising do
          assert(rising[place - 1] <= rising[place] * (1 + 1e-11), measure .. " in " .. trial)
        end
      end
    end
  end
end)

check.test("the bounds of one class are the textbook's", function()
  local network = bl.network(closed(10, 4, {demand = 1}, {demand = 2}, {demand = 3}))
  local wide, tight = network:bounds {method = "asymptotic"}[1], network:bounds()[1]
  check.relative({wide.throughput_low, wide.throughput_high}, {10 / 64, 1 / 3}, 1e-14)
  check.relative(tight.response_high, 6 + 9 * 3 / (1 + 4 / 60), 1e-14)
  check.relative(network:with {population = 2}:bounds()[1].response_low, 6 + 2 / (1 + 4 / 6), 1e-14)
end)

local function rescale(network, factor)
  for _, class in ipairs(network.classes) do
    class.think = class.think and class.think * factor
    class.rate = class.rate and class.rate / factor
  end
  for _, station in ipairs(network.stations) do
    for c, demand in ipairs(station.demand) do
      station.demand[c] = demand * factor
    end
  end
  return network
end

check.test("the unit of time does not matter", function()
  math.randomseed(4)
  for trial = 1, 20 do
    local network = bl.network(networks.random(2, 25, 3, trial % 2 == 0))
    for _, method in ipairs(METHODS) do
      local expected = network:solve {method = method}.queue
      for _, factor in ipairs {1e-200, 1e9} do
        local result = bl.mva(rescale(bl.network(network), factor), {method = method})
        check.relative(result.queue, expected, method == "exact" and 1e-11 or 1e-7)
      end
    end
  end
end)

check.test("Schweitzer's method solves its own equations", function()
  local result = bl.mva(closed(7, 2, {demand = 1}, {demand = 0.6}), {method = "schweitzer"})
  for k, demand in ipairs {1, 0.6} do
    check.relative(result.residence[k][1], demand * (1 + result.queue[k][1] * 6 / 7), 1e-10)
  end
end)

check.test("the approximations stay near the exact answer, with every kind of station", function()
  math.randomseed(5)
  local errors = {linearizer = {}, schweitzer = {}}
  for trial = 1, 150 do
    local network = networks.random(math.random(3), 12, math.random(2, 5), trial % 3 == 0)
    local exact = bl.mva(network, EXACT).throughput
    for method, list in pairs(errors) do
      for c, throughput in ipairs(bl.mva(network, {method = method}).throughput) do
        list[#list + 1] = exact[c] > 0 and math.abs(throughput / exact[c] - 1) or nil
      end
    end
  end
  for method, limits in pairs {linearizer = {0.003, 0.05}, schweitzer = {0.03, 0.2}} do
    check.near(sum(errors[method]) / #errors[method], 0, limits[1], method .. " on average")
    check.near(math.max(table.unpack(errors[method])), 0, limits[2], method .. " at worst")
  end
  local farm = closed(2000, 1800, {demand = 100, servers = 100}, {demand = 0.9})
  check.relative(bl.mva(farm, {method = "linearizer"}).queue, bl.mva(farm, EXACT).queue, 0.02)
end)

check.test("the approximations converge on a near tie, and where a station speeds up", function()
  local tie = closed(100000, 0, {demand = 1}, {demand = 0.99999})
  local result = bl.mva(tie, {method = "linearizer", max_iterations = 2000})
  check.relative(result.queue, bl.mva(tie, EXACT).queue, 0.01)
  local eager = closed(12, 500, {demand = 1600, rates = {1, 3, 24, 210, 1600}}, {demand = 50})
  check_laws(eager, bl.mva(eager, {method = "schweitzer"}))
end)

local function crowd(classes, population)
  local network = {classes = {}, stations = {{demand = 1}, {demand = 2, servers = 3}}}
  for c = 1, classes do
    network.classes[c] = {population = population, think = c}
  end
  return network
end

check.test("auto picks by cost, and says which", function()
  check.equal(bl.mva(crowd(2, 10)).method, "exact")
  check.equal(bl.mva(crowd(8, 15)).method, "linearizer")
  check.equal(bl.mva(crowd(300, 2)).method, "schweitzer")
  check.equal(bl.mva(crowd(2, 1e8), {method = "linearizer"}).method, "schweitzer")
end)

check.test("what cannot be solved is an error that says why", function()
  check.fails("4.29e+09 populations", bl.mva, crowd(8, 15), EXACT)
  check.fails("use 'linearizer'", bl.mva, crowd(8, 15), EXACT)
  check.fails("too large", bl.mva, crowd(1000, 1e9), EXACT)
  check.fails("Schweitzer's method did not converge in 2 iterations", bl.mva, crowd(3, 5),
    {method = "schweitzer", max_iterations = 2})
  check.fails("station 'store' (number 3) is overloaded", bl.mva,
    bl.network("web"):with {rate = 80})
  check.fails("is overloaded", bl.mva,
    {classes = {{rate = 1}}, stations = {{demand = 1, rates = {3, 2, 1}}}})
  check.fails("infinitely fast", bl.mva, closed(1, 0, {demand = 0}))
  check.fails("range of numbers", bl.mva, closed(9, 0, {demand = 1e308}))
  check.fails("did you mean 'exact'", bl.mva, crowd(1, 1), {method = "exakt"})
end)

check.test("a class without customers, and a station without work, give zeros", function()
  for _, method in ipairs(METHODS) do
    local result = bl.mva({
      classes = {{population = 0}, {population = 3, think = 2}},
      stations = {{demand = {1, 0}, servers = 2}},
    }, {method = method})
    check.equal({result.throughput, result.response, result.queue}, {{0, 1.5}, {0, 0}, {{0, 0}}})
    check.equal(result.bottleneck, nil)
  end
end)

check.test("the bottleneck is judged by a station's rate under load", function()
  local thrashing = {name = "thrashing", demand = 1, rates = {4, 0.5}}
  check.equal(bl.mva(closed(9, 0, {demand = 1.5}, thrashing)).bottleneck, "thrashing")
  check.equal(bl.mva(closed(9, 0, {demand = 3, servers = 4}, {demand = 1})).bottleneck, "station2")
end)
