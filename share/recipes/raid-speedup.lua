-- Speed-ups of the optimistic engines: measured on this machine, and projected beyond it.
-- Usage: recipe raid-speedup [REQUESTS]
local bl = require "burstlab"

local requests = tonumber(arg[1] or 50000) or error("REQUESTS must be a number", 0)

-- Tables 1 and 2 of Huang, Kalbarczyk and Iyer (1998): Time Warp, then speculation.
local PAPER = {[2] = {1.05, 1.22}, [4] = {1.73, 2.92}, [6] = {2.31, 4.60}}

local profiled = bl.raid {requests = requests, profile = true}
local rows = {}
for _, workers in ipairs {2, 4, 6} do
  if workers <= bl.threads() then
    local runs = bl.compare_engines(bl.raid, {requests = requests, workers = workers})
    rows[#rows + 1] = {workers = workers, timewarp = runs[2].speedup, speculative = runs[3].speedup,
      basis = "measured"}
  end
  rows[#rows + 1] = profiled:project {workers}[1]
  rows[#rows + 1] = {workers = workers, timewarp = PAPER[workers][1],
    speculative = PAPER[workers][2], basis = "the paper's workstations"}
end

bl.show(profiled.profile)
bl.show(bl.table(rows, {"workers:count", "timewarp:number", "speculative:number", "basis"}))
bl.say("A projection is an upper bound: it leaves out rollbacks and communication.")
