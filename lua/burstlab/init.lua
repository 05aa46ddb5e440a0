-- The module that users require. The C half comes first; each topic then adds its Lua half to it.
local bl = require "burstlab.core"

for _, part in ipairs {
  "paths", "table", "display", "trace", "load", "dist", "burst", "burst_charts", "workload", "plot",
  "queueing", "storage", "spec", "raid", "study", "store",
} do
  require("burstlab." .. part)
end

return bl
