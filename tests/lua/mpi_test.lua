-- burstlab-mpi on this machine alone: ranks talk over shared memory, and mpirun over loopback.
local bl = require "burstlab"
local check = require "support.check"

local PROGRAM = check.program .. "-mpi"

-- Open MPI leaks by design; and its yielding, on a busy machine, gives up whole time slices.
local MPIRUN = [[ASAN_OPTIONS=detect_leaks=0 mpirun \
  --host localhost --oversubscribe --bind-to none \
  --mca plm isolated --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo \
  --mca btl_vader_single_copy_mechanism none --mca mpi_yield_when_idle 0 \
  --mca odls_base_sigkill_timeout 0 --timeout 120 \
  $([ "$(id -u)" = 0 ] && echo --allow-run-as-root)]]

local function on_ranks(count, ...)
  check.tool("mpirun")
  if not bl.system.path_kind(PROGRAM) then
    check.skip("burstlab-mpi was not built")
  end
  local words = {MPIRUN, "-n", count, check.quote(PROGRAM)}
  for _, word in ipairs {...} do
    words[#words + 1] = check.quote(word)
  end
  return check.shell(table.concat(words, " "))
end

local function output_of(result)
  assert(result.status == 0, result.err)
  return result.out
end

local SCRIPT = [[
local bl = require "burstlab"
local function small(options)
  options.requests, options.track_size, options.switch_samples = 300, 4096, 20
  options.fault_scale, options.multiple_bits = 10, 0.02
  return options
end
for _, options in ipairs {
  {engine = "timewarp"}, {engine = "speculative"},
  {engine = "speculative", spread = true, forced_rollbacks = 0.2, lazy = false},
} do
  local run = bl.raid(small(options))
  assert(run.workers == (tonumber(arg[1]) or 2) and run.rollbacks > 0)
  print(run.digest, run.committed, run.mean_delivery)
end
print(bl.phold{engine = "timewarp", processes = 64, duration = 20}.digest)

local trace = bl.example("teaching")
bl.show(bl.sweep({file = trace:names(), mu = {0.1, 1}}, function(point)
  return bl.conflict(trace:file(point.file), {mu = point.mu})
end), {output = "csv"})
bl.show(bl.sweep({cache = {10, 1000}}, function(point, seed)
  local run = bl.raid(small{cache = point.cache, seed = seed, engine = "speculative"})
  return {delivery = run.mean_delivery, retries = run.retries, workers = run.workers}
end, {replications = 3}), {output = "csv"})
]]

local alone

for _, count in ipairs {2, 4, 6} do
  check.test(count .. " ranks give the digests and tables of one machine", function()
    local script = check.write("study.lua", SCRIPT)
    local together = output_of(on_ranks(count, script, tostring(count)))
    alone = alone or output_of(check.run {script})
    check.contains(alone, "delivery_ci95")
    check.equal(together, alone)
  end)
end

-- Each run leaves a line in a file, so that the test can count what was computed.
local FRAGILE = [[
local bl = require "burstlab"
bl.show(bl.sweep({x = {1, 2, 3, 4, 5, 6}}, function(point)
  if point.x == 5 and arg[1] == "raise" then
    error("no luck")
  elseif point.x == 5 and arg[1] == "die" then
    os.execute("sleep 0.5; kill -KILL $PPID")
  end
  local log <close> = io.open("computed", "a")
  log:write(point.x, "\n")
  return {square = point.x ^ 2}
end, {journal = "journal.json"}), {output = "csv"})
]]

for _, case in ipairs {{"raise", "rank 1 failed"}, {"die", "rank 1"}} do
  check.test("a rank made to " .. case[1] .. " ends the job, and a rerun goes on", function()
    local script = check.write("fragile.lua", FRAGILE)
    check.shell("rm -f computed journal.json")
    local failed = on_ranks(2, script, case[1])
    assert(failed.status ~= 0)
    check.contains(failed.err, case[2])
    check.contains(output_of(on_ranks(2, script)), "6,36")
    check.equal(check.read(check.scratch("computed")), "1\n2\n3\n4\n5\n6\n")
  end)
end

check.test("an error on one rank in the middle of a simulation ends the job", function()
  local result = on_ranks(2, "-e",
    "pcall(bl.raid, {engine = 'timewarp', gap = 1e6, requests = 1e6, remote = 0})")
  assert(result.status ~= 0)
  check.contains(result.err, "rank 1 ends the job: simulated time has passed 126 years")
end)
