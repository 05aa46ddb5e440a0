-- The cluster against closed forms. Each case turns off whatever has none.
local bl = require "burstlab"
local check = require "support.check"

local BITS = 8 * 65536

local function with(base, changes)
  local merged = {}
  for _, layer in ipairs {base, changes} do
    for key, value in pairs(layer) do
      merged[key] = value
    end
  end
  return merged
end

local FAULTLESS = {
  bus1_faults = 0, bus2_faults = 0, memory_interface_faults = 0, memory_faults = 0,
  disk_interface_faults = 0, remote = 1, tracks = 1000, cache = 1000, switch_samples = 200,
}

local function run(changes)
  return bl.raid(with(FAULTLESS, changes))
end

local function row(rows, key, value)
  return rows:filter {[key] = value}[1]
end

-- Within four standard deviations of a binomial share.
local function check_share(count, total, expected, what)
  check.near(count / total, expected, 4 * math.sqrt(expected * (1 - expected) / total), what)
end

check.test("by default coverage is high, and the first mode has no retry", function()
  local result = bl.raid {requests = 20000}
  check.equal(result.requests, 20000)
  check_share(result.writes, result.remote_requests, 0.15, "writes")
  assert(result.edac_correction > 0.999 and result.edac_coverage >= result.edac_correction)
  check.equal(result.delivery:sort("-count")[1].class, "hit")
  assert(result.retries > 0 and result.retries < 0.1 * result.remote_requests)
  local bus_1, memory = row(result.components, "component", "bus 1"), result.components[4]
  assert(bus_1.median_latency < 1e-5 and memory.p99_latency > 1)
  check.equal(result.coverage[#result.coverage].correction, result.edac_correction)
end)

check.test("a lone hit takes two crossings and three transfers", function()
  local result = run {requests = 20000, writes = 0, gap = 100}
  check.equal({result.hit_ratio, result.faults, result.retries}, {1, 0, 0})
  local transfers = 65536 * (1 / 200e6 + 2 / 100e6) + 3 * 50e-6
  check.relative(result.mean_delivery, 2 * result.network_latency + transfers, 0.01)
end)

check.test("without skew the hit ratio is the cache's share, and a miss adds a disk", function()
  local result = run {requests = 20000, writes = 0, gap = 100, skew = 0, cache = 300}
  check_share(result.hit_ratio * 20000, 20000, 0.3)
  local hit = 2 * result.network_latency + 65536 * (1 / 200e6 + 2 / 100e6) + 3 * 50e-6
  local staging = 0.008 + 0.004 + 65536 * (1 / 10e6 + 1 / 100e6 + 1 / 200e6) + 2 * 50e-6
  check.relative(result.mean_delivery, hit + (1 - result.hit_ratio) * staging, 0.01)
end)

check.test("a cache of one track hits as often as two requests agree", function()
  for _, skew in ipairs {1, 2} do
    local function below(x)
      return skew == 1 and math.log(x) / math.log(101) or (1 - 1 / x) / (1 - 1 / 101)
    end
    local agreement = 0
    for track = 1, 100 do
      agreement = agreement + (below(track + 1) - below(track)) ^ 2
    end
    local result = run {requests = 40000, writes = 0, gap = 1000, tracks = 100, cache = 1,
      skew = skew}
    check.relative(result.hit_ratio, agreement, 0.1)
  end
end)

check.test("a local disk is an M/M/1 queue", function()
  check.relative(run {requests = 200000, remote = 0}.mean_local, 1 / (1 / 0.015 - 1 / 0.03), 0.03)
end)

check.test("a saturated node keeps nine requests outstanding, by Little's law", function()
  local result = run {requests = 20000, gap = 1e-6, nodes = 1}
  check.relative(result.mean_delivery * 20000 / result.simulated, 9, 0.01)
end)

check.test("a switch of two ports is an M/D/1 queue, and six give the paper's mean", function()
  local service = 16 * (512 + 16 + 15)
  local load = 0.5 * service / 8192
  local result = bl.raid_switch {nodes = 1, track_size = 8192, switch_load = 0.5,
    switch_samples = 40000}
  check.near(result.min, service / 50e6, 1e-9)
  check.relative(result.mean, service / 50e6 * (1 + load / (2 * (1 - load))), 0.03)
  check.relative(bl.raid_switch {switch_samples = 10000}.mean, 2.29e-3, 0.03)
end)

check.test("taking quiet cycles together changes nothing", function()
  local options = {track_size = 2048, packet_size = 100, switch_load = 0.45, switch_samples = 500}
  check.equal(bl.raid_switch(with(options, {every_cycle = true})).latencies,
    bl.raid_switch(options).latencies)
end)

-- The chance of each number of wrong bits in a struck symbol; one bit may be drawn twice.
local function weights(width, multiple)
  local chances, after_draws = {}, {1}
  for draws = 1, 60 do
    local following = {}
    for weight, chance in ipairs(after_draws) do
      chances[weight] = (chances[weight] or 0) + chance * (1 - multiple) * multiple ^ (draws - 1)
      following[weight] = (following[weight] or 0) + chance * weight / width
      following[weight + 1] = weight < width and chance * (1 - weight / width) or nil
    end
    after_draws = following
  end
  return chances
end

check.test("in a run, parity covers the share of symbols with an odd number of bits", function()
  local result = run {requests = 20000, bus1_faults = 1e-5, bus1_burst = 1, multiple_bits = 0.3}
  local odd = 0
  for weight, chance in ipairs(weights(33, 0.3)) do
    odd = odd + weight % 2 * chance
  end
  local parity = row(result.codes, "code", "parity")
  check_share(parity.detected, parity.detected + parity.missed, odd)
  assert(row(result.codes, "code", "front-end CRC").detected > 0 and result.failures > 0)
end)

check.test("in a run, EDAC corrects the share of symbols with two bits or fewer", function()
  local result = run {requests = 20000, writes = 0, retries = 0, bus2_faults = 1e-5, bus2_burst = 1,
    multiple_bits = 0.3}
  local chances, edac = weights(45, 0.3), row(result.codes, "code", "EDAC")
  local wrong = edac.corrected + edac.detected + edac.missed
  check.relative(result.faults, 20000 * BITS * 1e-5, 0.015)
  check_share(edac.corrected, wrong, chances[1] + chances[2])
  assert(edac.missed > 0 and edac.missed / wrong < 1 - chances[1] - chances[2] - chances[3])
end)

check.test("faults in the disk interface cost rebuilds, as a Poisson law says", function()
  local result = run {requests = 20000, writes = 0, skew = 0, tracks = 100000, cache = 1, gap = 1,
    disk_interface_faults = 5e-7, disk_interface_burst = 10, retries = 60}
  local chance = 1 - math.exp(-5e-7 * BITS)
  check_share(result.rebuilds, 20000 + result.rebuilds, chance)
  check.equal({result.retries, result.failures}, {result.rebuilds, 0})
end)

check.test("narrow CRCs miss one wrong unit in 256, and wrong data then escapes", function()
  local small = {crc_bits = 8, track_size = 512, writes = 0, retries = 0, requests = 40000, gap = 1}
  local sector = row(run(with(small, {disk_interface_faults = 2e-3, disk_interface_burst = 30,
    skew = 0, cache = 1})).codes, "code", "sector CRC")
  check_share(sector.missed, sector.missed + sector.detected, 1 / 256, "sector CRC")

  -- With many bits in a symbol, about half of the faults get past parity.
  local result = run(with(small, {bus1_faults = 5e-4, bus1_burst = 1, multiple_bits = 0.9,
    resends = 0, requests = 200000}))
  local front = row(result.codes, "code", "front-end CRC")
  -- What parity lets through has an even weight, unless its parity bit is part of it.
  local share = front.missed / (front.missed + front.detected)
  assert(share > 0.5 / 256 and share < 2.5 / 256, share)
  check.equal(result.escapes, front.missed)
end)

check.test("faults in a track that is only written are overwritten, one write later", function()
  local result = run {requests = 20000, writes = 1, tracks = 1, gap = 5, memory_faults = 1e-5}
  local memory = row(result.components, "component", "memory")
  check.relative(memory.faults, 20000 * BITS * 1e-5, 0.015)
  check.near(memory.overwritten, memory.faults, 20)
  check.relative(memory.mean_latency, 1, 0.03)
end)

check.test("mean delivery time rises with the fault rate", function()
  local data = bl.raid {requests = 2000}:plot_faults {1e-7, 3e-6, 2e-5}:data()
  local key = data:columns()[#data:columns()].key
  assert(data[1][key] < data[2][key] and data[2][key] < data[3][key])
end)

check.test("a trace gives the times, operations and tracks", function()
  local events = {}
  for second = 1, 100 do
    events[second] = {time = second, file = "a", op = second % 4 == 0 and "write" or "read",
      offset = second % 5 * 65536}
  end
  local result = run {source = bl.trace {events = events, window = {0, 100}}, requests = 1000}
  check.equal({result.reads, result.writes}, {750, 250})
  check.near(result.simulated, 1000, 1e-6)
  check.near(result.hit_ratio, 1 - 5 / 750, 1e-12)
end)

check.test("every parameter changes the simulation", function()
  local base = {requests = 300, tracks = 40, cache = 10, track_size = 4096, switch_samples = 20,
    fault_scale = 30, multiple_bits = 0.02, gap = 0.002, disk_faults = 1e-6, memory_faults = 1e-6,
    crc_bits = 16}
  local digest = bl.raid(base).digest
  for _, parameter in ipairs(bl.raid_parameters()) do
    local value = base[parameter.parameter] or parameter.default
    value = math.type(value) == "integer" and value // 2 or value / 2
    local changed = with(base, {[parameter.parameter] = value})
    assert(bl.raid(changed).digest ~= digest, parameter.parameter)
  end
end)

check.test("charts and tables survive a run without faults or remote requests", function()
  local result = run {requests = 10, remote = 0}
  check.equal({result.mean_delivery, result.edac_coverage}, {})
  for _, chart in ipairs {"coverage", "latency", "delivery", "switch"} do
    check.equal(bl.type(result["plot_" .. chart](result)), "chart")
  end
  check.fails("no request went to the I/O node", result.plot_faults, result)
end)

check.test("bad settings are refused by name", function()
  check.fails("did you mean 'cache'", bl.raid, {cach = 5})
  check.fails("did you mean 'timewarp'", bl.raid, {engine = "timewrap"})
  check.fails("requests", bl.raid, {requests = 0})
  check.fails("multiple of sector_size", bl.raid, {track_size = 1000})
  check.fails("8, 16 or 32", bl.raid, {crc_bits = 12})
  check.fails("faults for each bit", bl.raid, {memory_faults = 0.5})
  check.fails("126 years", bl.raid, {gap = 1e6, requests = 1e6})
  check.fails("only the sequential", bl.raid, {engine = "timewarp", profile = true})
end)

check.test("the recipes run", function()
  check.contains(check.commands("recipe raid-sweeps 200"), "memory_faults")
  check.contains(check.commands("recipe raid-speedup 500"), "projected from the critical path")
  check.contains(check.commands("recipe raid-dependability 500"), "Error detection latency")
  check.contains(check.commands("recipe spread-files"), "half_width")
end)
