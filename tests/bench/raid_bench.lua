-- The optimistic engines on two workers against our own sequential one, and PHOLD's event rate.
local bl = require "burstlab"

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

local function row(work, ours, peer, theirs, required)
  return {work = work, peer = peer, ours = ours, theirs = theirs, ratio = theirs / ours,
    required = required, met = required and theirs / ours >= required}
end

return function()
  local raid = best_of_each(bl.raid, {requests = REQUESTS, workers = 2})
  local phold = best_of_each(bl.phold, {duration = 200, workers = 2})
  local plain, speculative = phold.sequential, raid.speculative.seconds
  return {
    row("RAID, speculative on 2", speculative, "sequential", raid.sequential.seconds, 1.5),
    row("RAID, speculative on 2", speculative, "Time Warp on 2", raid.timewarp.seconds, 1),
    row("RAID, Time Warp on 2", raid.timewarp.seconds, "sequential", raid.sequential.seconds),
    row("PHOLD, sequential", plain.seconds, "5 million events/s", plain.committed / 5e6, 1),
    row("PHOLD, Time Warp on 2", phold.timewarp.seconds, "sequential", plain.seconds),
  }
end
