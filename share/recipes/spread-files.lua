-- Time between conflicts of every busy file, as a study that burstlab-mpi spreads over ranks.
-- Usage: recipe spread-files [TRACE [JOURNAL]]
--
-- The table is the same with or without MPI, and with a JOURNAL a rerun does only what is missing:
--   mpirun -n 6 burstlab-mpi -c 'recipe spread-files server.csv study.json'
local bl = require "burstlab"

local trace = arg[1] and bl.load(arg[1]) or bl.example("teaching")
local names = trace:names {min_events = 31}
if #names == 0 then
  error("no file of the trace has more than 30 events", 0)
end

bl.show(bl.sweep({file = names, mu = {0.01, 1, 100}}, function(point, seed)
  local file = trace:file(point.file)
  local simulated = bl.conflict(file, {mu = point.mu, method = "simulate", seed = seed})
  return {
    simulated = simulated.mean_time,
    half_width = simulated.half_width,
    exact = bl.conflict(file, {mu = point.mu}).mean_time,
  }
end, {journal = arg[2], columns = {"simulated:duration", "half_width:duration", "exact:duration"}}))
