-- Coverage, detection latency and delivery time of the RAID cluster under faults.
-- Usage: recipe raid-dependability [REQUESTS [TRACE]]
--
-- Figures 3 and 9 to 12 of Huang, Kalbarczyk and Iyer (1998).
local bl = require "burstlab"

local run = bl.raid {
  requests = tonumber(arg[1] or 20000) or error("REQUESTS must be a number", 0),
  source = arg[2] and bl.load(arg[2]),
}
bl.show(run)
bl.show(run.codes)
bl.show(run.components)
for _, chart in ipairs {"switch", "coverage", "latency", "delivery", "faults"} do
  bl.show(run["plot_" .. chart](run))
end
