-- The queue model against the same model in SimPy, each on one core: time for a million customers.
local bl = require "burstlab"
local check = require "support.check"
local measure = require "bench.measure"

local PYTHON = "/usr/bin/python3"
local OURS, THEIRS, RUNS, REQUIRED = 2000000, 30000, 10, 60
local RESPONSE = 5 -- of the M/M/1 queue at these rates

-- The most memory that a whole run of the program holds, in KiB.
local function peak_memory(customers)
  local result = check.run {"-e", ([[
    bl.spec.load("queue"):run {parameters = {customers = %d}}
    print(io.open("/proc/self/status"):read("a"):match("VmHWM:%%s*(%%d+)"))]]):format(customers)}
  return assert(tonumber(result.out), result.err)
end

local function time_simpy()
  local script = check.quote(check.source .. "/tests/bench/spec_queue.py")
  local seconds, response = measure.output(("%s %s %d"):format(PYTHON, script, THEIRS))
    :match("(%S+) (%S+)")
  check.relative(tonumber(response), RESPONSE, 0.15, "SimPy's mean response")
  return tonumber(seconds)
end

return function()
  measure.need(PYTHON .. " -c 'import simpy'", "python3-simpy3")
  local ours, theirs = math.huge, math.huge
  for _ = 1, RUNS do
    local seconds, run = measure.best(1, function()
      return bl.spec.load("queue"):run {parameters = {customers = OURS}}
    end)
    check.relative(run.report.response, RESPONSE, 0.02, "our mean response")
    ours = math.min(ours, seconds * 1e6 / OURS)
    theirs = math.min(theirs, time_simpy() * 1e6 / THEIRS)
  end
  local growth = peak_memory(10 * OURS) - peak_memory(THEIRS)
  assert(growth < 1024, ("the longer run took %d KiB more"):format(growth))
  return {measure.faster("queue model, 1M customers", "SimPy", ours, theirs, REQUIRED)}
end
