-- Time and rollbacks of the engines against request frequency, cache size and fault rate.
-- Usage: recipe raid-sweeps [REQUESTS [WORKERS]]
--
-- Figures 13 to 18 of Huang, Kalbarczyk and Iyer (1998). The runs go one after another, as they
-- are timed; under burstlab-mpi each of them uses all the ranks.
local bl = require "burstlab"

local requests = tonumber(arg[1] or 5000) or error("REQUESTS must be a number", 0)
local workers = tonumber(arg[2] or 2) or error("WORKERS must be a number", 0)

local SWEEPS = {
  {key = "remote", label = "share of requests for the I/O node", values = {0.1, 0.3, 0.6, 0.9}},
  {key = "cache", label = "tracks in the cache", values = {1000, 3000, 10000, 30000}, log = true},
  {key = "memory_faults", label = "faults a bit in the cache", values = {1e-8, 1e-7, 1e-6, 1e-5},
    log = true},
}

local function measure(sweep)
  local rows = {}
  for _, value in ipairs(sweep.values) do
    local options = {requests = requests, workers = workers, [sweep.key] = value}
    for _, row in ipairs(bl.compare_engines(bl.raid, options)) do
      row[sweep.key], rows[#rows + 1] = value, row
    end
  end
  return bl.table(rows, {sweep.key, "engine", "seconds:duration", "speedup:number",
    "rollbacks:count", "undone:count", "misspeculations:count"})
end

local function chart(sweep, results, column, unit)
  local description = {
    x = {label = sweep.label, log = sweep.log},
    y = {label = column, unit = unit},
  }
  for place, engine in ipairs {"timewarp", "speculative"} do
    local values = results:filter {engine = engine}:column(column)
    description[place] = {x = sweep.values, y = values, label = engine}
  end
  return bl.plot(description)
end

for _, sweep in ipairs(SWEEPS) do
  local results = measure(sweep)
  bl.show(results, {all = true})
  bl.show(chart(sweep, results, "seconds", "s"))
  bl.show(chart(sweep, results, "rollbacks"))
end
