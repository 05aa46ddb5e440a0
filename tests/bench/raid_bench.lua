-- The optimistic engines on two workers against our own sequential one, and PHOLD's event rate.
local bl = require "burstlab"
local faster = require("bench.measure").faster

local RUNS, REQUESTS = 7, 100000

-- The engines take turns, so that a busy spell on the machine does not fall on one of them alone.
local function best_of_each(model, options)
  local best = {}
  for _ = 1, RUNS do
    for _, run in ipairs(bl.compare_engines(model, options)) do
      assert(run.digest == (best.sequential or run).digest, "the engines disagree")
      if run.seconds <= (best[run.engine] or run).seconds then
        best[run.engine] = run
      end
    end
  end
  return best
end

return function()
  local raid = best_of_each(bl.raid, {requests = REQUESTS, workers = 2})
  local phold = best_of_each(bl.phold, {duration = 200, workers = 2})
  local plain, speculative = phold.sequential, raid.speculative.seconds
  return {
    faster("RAID, speculative on 2", "sequential", speculative, raid.sequential.seconds, 1.5),
    faster("RAID, speculative on 2", "Time Warp on 2", speculative, raid.timewarp.seconds, 1),
    faster("RAID, Time Warp on 2", "sequential", raid.timewarp.seconds, raid.sequential.seconds),
    faster("PHOLD, sequential", "5 million events/s", plain.seconds, plain.committed / 5e6, 1),
    faster("PHOLD, Time Warp on 2", "sequential", phold.timewarp.seconds, plain.seconds),
  }
end
