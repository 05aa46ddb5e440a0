-- Timing for the benchmark. Each tests/bench/NAME_bench.lua returns a function that gives rows of
-- {work, peer, ours, theirs, ratio, required, met}, with times in seconds from the same run.
local bl = require "burstlab"
local check = require "support.check"

local measure = {}

-- The least time that `action` takes in some runs, and its last result.
function measure.best(runs, action)
  local least, result = math.huge, nil
  for _ = 1, runs do
    result = nil -- luacheck: ignore 311 (frees the last run's result before the next)
    collectgarbage()
    local start = bl.system.clock()
    result = action()
    least = math.min(least, bl.system.clock() - start)
  end
  return least, result
end

-- The row for work that must be `required` times as fast as its peer, if that is given.
function measure.faster(work, peer, ours, theirs, required)
  return {work = work, peer = peer, ours = ours, theirs = theirs, ratio = theirs / ours,
    required = required and "at least " .. required, met = required and theirs / ours >= required}
end

-- What a shell command prints. It must succeed.
function measure.output(command)
  local result = check.shell(command)
  assert(result.status == 0, command .. ": " .. result.err)
  return result.out
end

-- Skips the case unless the command, which probes for a peer, succeeds.
function measure.need(probe, package)
  if check.shell(probe).status ~= 0 then
    check.skip("needs the Debian package " .. package)
  end
end

return measure
