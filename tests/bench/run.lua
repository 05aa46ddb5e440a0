-- Runs the benchmark: every case, or those named. `make bench CASES="load mva"`
local bl = require "burstlab"

local here = arg[0]:match("^(.*)/[^/]*$")
package.path = here .. "/../?.lua;" .. package.path
local check = require "support.check"

local rows, failed = {}, false
for _, name in ipairs(#arg > 0 and arg or bl.system.list_names(here, "_bench.lua")) do
  bl.warn("measuring %s", name)
  local succeeded, result = pcall(dofile(("%s/%s_bench.lua"):format(here, name)))
  if succeeded then
    table.move(result, 1, #result, #rows + 1, rows)
  else
    failed = failed or type(result) ~= "table"
    bl.warn("%s: %s", name, type(result) == "table" and "skipped: " .. result.reason or result)
  end
end
check.clean_up()

bl.show(bl.table(rows, {"work", "peer", "ours:duration", "theirs:duration", "ratio", "required",
  "met"}), {all = true})
assert(not failed, "a case failed")
