local bl = require "burstlab"
local check = require "support.check"

local NONE = {holding = "none"}

local function transfer_times(result)
  local times = {}
  for name, class in pairs(result) do
    times[name] = class.transfer_time
  end
  return times
end

check.test("the demands are those of the paper's equations", function()
  local size, miss = 19.6 * 2 ^ 20, 0.7
  local blocks, tape_blocks = math.ceil(size / 8192), math.ceil(size / 16384)
  local pass = 0.017 * (1 + 0.1 * (blocks - 1)) + blocks * 8192 / 8e6
  local result = bl.storage {population = 0, ["g2.population"] = 1, disks = 3}:solve(NONE)
  check.relative(result.g2.residence, {
    lan = (0.3 * 4 + miss * 9) * 1518 / 1.25e6,
    cpu = 0.1 + blocks * 0.0001,
    ha_disk = pass,
    hippi = (blocks * (2048 + 8192) + miss * tape_blocks * (2048 + 16384)) / 1e8,
    disk_mover = (1 + miss) * 0.8846,
    na_disk = (1 + miss) * pass,
    tape_mover = miss * 0.8846,
    na_tape = miss * (71.9 + 20 + tape_blocks * 16384 / 6e6),
  }, 1e-8)
  local lan = bl.storage():network().stations[1]
  check.relative(lan.demand[5], 3 * 1518 / 1.25e6, 1e-12)
  check.relative(lan.rates[2], 1214.4 / (1214.4 + 51.2), 1e-12)
end)

check.test("the paper's eight percentages come out within 5 points", function()
  for disks, quoted in ipairs {{g3 = {49, 46}, g4 = {66, 27}}, {g3 = {2, 64}, g4 = {3, 44}}} do
    local result = bl.storage {hit_ratio = 0.3, population = 15, disks = disks, tapes = 1}
      :solve(NONE)
    for name, percentages in pairs(quoted) do
      local residence, whole = result[name].residence, result[name].transfer_time / 100
      check.near({residence.na_disk / whole, residence.na_tape / whole}, percentages, 5, name)
    end
  end
end)

check.test("bottlenecks and congestion move with the hit ratio as the paper says", function()
  local function g4(hit_ratio)
    return bl.storage {hit_ratio = hit_ratio}:solve(NONE).g4
  end
  check.equal({table.unpack(g4(0.3).bottlenecks, 1, 3)}, {"na_disk", "na_tape", "ha_disk"})
  check.equal({table.unpack(g4(0.8).bottlenecks, 1, 3)}, {"na_disk", "ha_disk", "na_tape"})
  for tenths = 1, 9 do
    local before, after = g4((tenths - 1) / 10).congestion, g4(tenths / 10).congestion
    assert(after.ha_disk > before.ha_disk and after.na_tape < before.na_tape)
  end
end)

check.test("holding 'paper' solves equation 4", function()
  local system = bl.storage {population = 0, ["g4.population"] = 5, tapes = 2}
  local g4, seen = system:solve {holding = "paper"}.g4, 4 / 5
  local demand = system:with {["g4.population"] = 1}:solve(NONE).g4.residence
  local disk_miss, hippi_miss = 0.7 * demand.ha_disk, 0.7 * 14119 * (2048 + 16384) / 1e8
  local hold = demand.na_tape + disk_miss * g4.congestion.na_disk + hippi_miss * g4.congestion.hippi
  check.relative(g4.residence.na_tape, hold * (1 + seen * g4.throughput * g4.residence.na_tape / 2),
    1e-8)
  check.relative(g4.congestion.na_disk,
    1 + seen * g4.throughput * demand.na_disk * g4.congestion.na_disk, 1e-8)
end)

check.test("residences add up, and holding changes nothing where nobody can be held up", function()
  for _, settings in ipairs {{hit_ratio = 1}, {population = 0, ["g3.population"] = 1}} do
    local system = bl.storage(settings)
    local expected = transfer_times(system:solve {holding = "none", method = "linearizer"})
    for _, holding in ipairs {"paper", "fcfs"} do
      local result = system:solve {holding = holding, method = "linearizer"}
      check.relative(transfer_times(result), expected, 1e-4, holding)
    end
  end
  for _, class in pairs(bl.storage():solve()) do
    local total = 0
    for _, residence in pairs(class.residence) do
      total = total + residence
    end
    check.relative(total, class.transfer_time, 1e-12)
  end
end)

check.test("without misses the simulation agrees with exact MVA", function()
  local system = bl.storage {hit_ratio = 1, population = 2}
  local simulated = system:simulate {duration = 30000}
  for name, time in pairs(transfer_times(system:solve {holding = "none", method = "exact"})) do
    check.relative(simulated[name].transfer_time, time, 0.05, name)
  end
end)

check.test("a lone request, followed block by block, takes the sum of its demands", function()
  local system = bl.storage {
    hit_ratio = 0, seek_probability = 0, mount = 1, tape_seek = 0,
    classes = {{name = "g", op = "get", size = 1 << 17, population = 1}},
  }
  local options = {timing = "literal", batch = 1, duration = 20000, replications = 2}
  check.relative(system:simulate(options).g.residence, system:solve().g.residence, 2e-3)
end)

check.test("the simulation holds the drive while the disk is used", function()
  local system = bl.storage {
    hit_ratio = 0, mount = 10, tape_seek = 0, disks = 50, host_disks = 50,
    classes = {{name = "g", op = "get", size = 1 << 26, population = 6}},
  }
  local alone = system:with {population = 1}:solve(NONE).g.residence
  local result = system:simulate {duration = 20000}
  local held = alone.na_tape + alone.ha_disk + 4096 * 18432 / 1e8
  check.relative(result.g.throughput, 1 / held, 0.02)
  check.near(result.devices[1].utilization, 1, 0.01)
end)

check.test("the default is within 10% of the simulation, where the other two are not", function()
  local small = bl.storage {system = "small"}:compare({2}, {duration = 150000})[1]
  local large = bl.storage {system = "large"}:compare({9}, {duration = 10000})[1]
  check.near({small.fcfs, large.fcfs}, {0, 0}, 0.1)
  assert(math.abs(small.none) > 0.2 and math.abs(small.paper) > 0.5)
  check.equal(bl.storage():solve().holding, "fcfs")
end)

check.test("every parameter can be set, and matters", function()
  local system = bl.storage {population = 2}
  local before = system:solve().g2.transfer_time
  for _, row in ipairs(system:parameters()) do
    local after = system:sweep(row.parameter, {row.value * 2})[1].g2
    assert(after ~= before, row.parameter)
  end
  check.equal(system:with {population = {g1 = 9}}:workload():head(2):column("population"), {9, 2})
end)

check.test("bad settings are errors that name them", function()
  check.fails("did you mean 'hit_ratio'", bl.storage, {hitratio = 1})
  check.fails("hit_ratio must be a number from 0 up to 1", bl.storage, {hit_ratio = 30})
  check.fails("disks must be a whole number from 1", bl.storage, {disks = 0})
  check.fails("class g1: size must be", bl.storage, {["g1.size"] = -1})
  check.fails("its name must be", bl.storage, {classes = {{name = "method", op = "get", size = 1}}})
  local system = bl.storage()
  check.fails("no exact solution", system.solve, system, {method = "exact"})
  check.fails("too large", system.simulate, system, {duration = 1e12})
  check.fails("nothing to simulate", system.simulate, system:with {population = 0})
end)

check.test("a log gives classes, frequencies and think times", function()
  local events = {{time = 0, file = "f", op = "other", size = 7}}
  for place, size in ipairs {100, 5000, 110, 0, 5200, 120} do
    events[place + 1] = {time = 10 * place, file = "f", op = "read", size = size}
  end
  table.insert(events, {time = 100, file = "f", op = "write", size = 900})
  local classes = bl.trace {events = events}:storage_classes {k = 2}
  check.relative({table.unpack(classes)}, {
    {class = "g1", op = "get", size = 110, count = 3, frequency = 3 / 6, think = 25},
    {class = "g2", op = "get", size = 5100, count = 2, frequency = 2 / 6, think = 30},
    {class = "p1", op = "put", size = 900, count = 1, frequency = 1 / 6, think = 100},
  }, 1e-12)
  assert(bl.storage {classes = classes, population = 1}:solve().p1.transfer_time > 0.8846)
  local bare = bl.trace {files = {a = {1, 2}}}
  check.fails("needs an operation and a size column", bare.storage_classes, bare)
end)

check.test("settings at the prompt take units, last, and are saved", function()
  check.commands("storage tapes=3 g1.size=2m mount=2m; save sitting.json")
  check.contains(check.commands("open sitting.json; = storage.tapes + storage.mount"), "123")
  check.contains(check.commands("open sitting.json; = storage.classes[1].size"), "2097152")
end)

check.test("the recipe redraws the five figures", function()
  local printed = check.commands("recipe storage-figures")
  for figure = 3, 7 do
    check.contains(printed, "Figure " .. figure)
  end
end)
