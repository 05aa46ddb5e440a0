local bl = require "burstlab"
local check = require "support.check"
local spread = require "burstlab.spread"

local function pick(list)
  return list[math.random(#list)]
end

-- Workers that take turns make each case repeatable; tests/unit/warp_test.c has real threads.
local function choose_engine(options)
  options.engine = pick {"timewarp", "speculative", "speculative"}
  options.workers, options.interleave = pick {1, 2, 3, 6, 9}, true
  options.spread, options.lazy = pick {true, false}, pick {true, false}
  options.forced_rollbacks = pick {0, 0.2, 1}
  options.history, options.batch = pick {1, 16, 200}, pick {1, 4, 64}
  options.window, options.lag = pick {0, 0.05, 1e9}, pick {0, 0.01, 1e9}
  return options
end

check.test("random clusters have one digest under random engines", function()
  math.randomseed(1)
  local tied = bl.trace {files = {a = {0, 0, 0, 0, 1, 1, 1}, b = {0, 1, 1, 1}}, window = {0, 1.01}}
  local misspeculations, anti_messages = 0, 0
  for seed = 1, 60 do
    local options = {
      seed = seed, requests = 200, nodes = pick {1, 2, 5}, outstanding = pick {1, 9},
      tracks = pick {1, 30}, cache = pick {1, 8}, track_size = 2048, switch_samples = pick {1, 20},
      gap = pick {1e-9, 0.01}, fault_scale = pick {1, 20, 100}, multiple_bits = pick {0, 0.02, 0.5},
      crc_bits = pick {8, 32}, writes = pick {0.15, 0.6}, source = seed % 4 == 0 and tied or nil,
    }
    local plain = bl.raid(options)
    local other = bl.raid(choose_engine(options))
    check.equal({other.digest, other.committed, other.mean_delivery, other.codes},
      {plain.digest, plain.committed, plain.mean_delivery, plain.codes}, "seed " .. seed)
    misspeculations = misspeculations + other.misspeculations
    anti_messages = anti_messages + other.anti_messages
  end
  assert(misspeculations > 1000 and anti_messages > 1000)
end)

check.test("a trace or a workload drives every engine alike, on threads", function()
  local trace = bl.example("teaching")
  for _, source in ipairs {trace, trace:files()[1], trace:fit()} do
    local runs = bl.compare_engines(bl.raid, {source = source, requests = 3000, workers = 3,
      track_size = 4096, spread = true})
    check.equal({runs[2].digest, runs[3].digest}, {runs[1].digest, runs[1].digest})
  end
end)

check.test("another seed gives another digest", function()
  assert(bl.raid {requests = 50, seed = 1}.digest ~= bl.raid {requests = 50, seed = 2}.digest)
end)

check.test("PHOLD hops as often and as far as it should, with ties too", function()
  local result = bl.phold {processes = 500, population = 2, duration = 100}
  check.relative(result.hops, 500 * 2 * 100, 0.012)
  check.relative(result.remote_hops / result.hops, 0.25 * 499 / 500, 0.025)
  math.randomseed(2)
  for seed = 1, 20 do
    local options = {processes = 12, population = 3, remote = 0.8, duration = 20, seed = seed,
      lookahead = pick {1, 0}}
    options.mean = 1 - options.lookahead
    check.equal(bl.phold(options).digest, bl.phold(choose_engine(options)).digest)
  end
  check.fails("shorten the duration", bl.phold, {duration = 1e9})
  check.fails("would not fit", bl.phold, {processes = 1 << 24, population = 1000000})
end)

check.test("a longer run holds no more events at once", function()
  for _, engine in ipairs {"timewarp", "speculative"} do
    local function records(requests)
      return bl.raid {engine = engine, requests = requests, track_size = 512, fault_scale = 50,
        history = 100, spread = true, interleave = true}.event_records
    end
    assert(records(30000) <= 1.5 * records(3000))
  end
end)

check.test("a short lag bounds how much a misspeculation undoes", function()
  local function undone(lag)
    local run = bl.raid {engine = "speculative", workers = 1, requests = 3000, batch = 64,
      lag = lag}
    return run.undone / run.misspeculations
  end
  assert(undone(0) < 3 and undone(0.05) < 50 and undone(10) > 150)
end)

check.test("the critical path leaves Time Warp little, and speculation more", function()
  local run = bl.raid {requests = 3000, profile = true}
  local profile = run.profile
  assert(profile.heavy <= profile.timewarp_path and profile.timewarp_path <= profile.work)
  assert(profile.speculative_path < profile.timewarp_path)
  check.equal(run.digest, bl.raid {requests = 3000}.digest)
  check.equal(run:project {1}[1].speculative, 1)
end)

check.test("the log of a tiny Time Warp run is repeatable and keeps the rules", function()
  local seen = {}
  for seed = 1, 10 do
    local log, gvt, standing, committed = bl.rollback_log {seed = seed}, {0, 0}, 0, 0
    check.equal(log, bl.rollback_log {seed = seed})
    for _, row in ipairs(log) do
      seen[row.action] = true
      gvt[row.worker] = row.action == "gvt" and row.time or gvt[row.worker]
      assert((row.action == "commit") == (row.time < gvt[row.worker]), "step " .. row.step)
      standing = standing + (({execute = 1, undo = -1})[row.action] or 0)
      committed = committed + (row.action == "commit" and 1 or 0)
    end
    local plain = bl.phold {processes = 3, remote = 0.75, duration = 8, seed = seed}
    check.equal({standing, committed}, {plain.committed, plain.committed})
  end
  assert(seen.straggler and seen.rollback and seen["anti-message"] and seen.annihilate)
  check.fails("lower processes or duration", bl.rollback_log, {duration = 1e6})
end)

check.test("Ctrl-C stops every engine", function()
  for _, engine in ipairs {"sequential", "timewarp", "speculative"} do
    -- The program has the signal sent to itself, so it cannot come before the handler is there.
    local result = check.run {"-e", ([[os.execute("(sleep 0.2; kill -INT $PPID) &")
      bl.raid{requests = 1e10, engine = %q}]]):format(engine)}
    check.contains(result.err, "interrupted")
  end
end)

local AWKWARD = {
  1, 1.0, 0.1 + 0.2, math.mininteger, -math.huge, "\xff\0", "", false, {}, {[2] = 1, x = {true}},
  bl.list {1, 2}, bl.record({a = 1.5}, {"a:duration"}), bl.table({{a = 1}, {}}, {"a:percent"}),
}

local function keys_to(count)
  local keys = {}
  for place = 1, count do
    keys[place] = "run " .. place
  end
  return keys
end

local function check_awkward(results)
  check.equal(results, AWKWARD)
  for place, value in ipairs(AWKWARD) do
    check.equal(bl.render(results[place]), bl.render(value))
    check.equal(math.type(results[place]), math.type(value))
  end
end

check.test("a journal keeps finished runs exactly, through a failure", function()
  local options, computed = {journal = check.scratch("journal.json")}, {}
  check.fails("the power failed", spread.map, keys_to(#AWKWARD), function(place)
    return place == 12 and error("the power failed") or AWKWARD[place]
  end, options)
  check_awkward(spread.map(keys_to(#AWKWARD), function(place)
    computed[#computed + 1] = place
    return AWKWARD[place]
  end, options))
  check.equal(computed, {12, 13})
end)

check.test("a journal of version 1 still reads", function()
  local copy = check.write("v1.json", check.read(check.source .. "/tests/data/journal-1.json"))
  check_awkward(spread.map(keys_to(#AWKWARD), error, {journal = copy}))
end)

check.test("what a journal cannot read or hold is refused", function()
  local function try(text, value)
    local path = text and check.write("bad.json", text) or check.scratch("new.json")
    return spread.map({"a"}, function() return value end, {journal = path})
  end
  check.fails("damaged", try, '{"format": "burstlab journal", "version": 1, "runs": {"a": 3}}')
  check.fails("version", try, '{"format": "burstlab journal", "version": 99}')
  check.fails("return plain data", try, nil, print)
  check.fails("nowhere", spread.map, {"a"}, error, {journal = check.scratch("nowhere/j.json")})
end)
