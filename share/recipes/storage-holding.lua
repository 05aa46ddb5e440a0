-- Compare the three models of a held tape drive with a simulation that really holds it.
-- Usage: recipe storage-holding [quick|full [SEED]]
--
-- The quick run takes populations 1, 4 and 8, with few replications. The full one takes 1 to 15,
-- and about a minute.
local bl = require "burstlab"

local RUNS = {
  quick = {populations = {1, 4, 8}, replications = 5},
  full = {populations = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, replications = 20},
}

local run = RUNS[arg[1] or "quick"]
  or error(("unknown run '%s'; choose quick or full"):format(arg[1]), 0)
local seed = math.tointeger(tonumber(arg[2] or 1))
  or error(("the seed must be a whole number, not '%s'"):format(arg[2]), 0)

bl.say("The worst error in any class's transfer time; +/- is the simulation's widest interval.")
for _, name in ipairs {"small", "large"} do
  local system = bl.storage {system = name}
  bl.say("\nA %s:", system)
  bl.show(system:compare(run.populations, {replications = run.replications, seed = seed}))
end
