-- Runs one Lua test file for Automake: burstlab tests/support/run.lua tests/lua/TOPIC_test.lua
-- ONLY=words runs just the cases whose names hold them.
package.path = arg[0]:match("^(.*)support/run%.lua$") .. "?.lua;" .. package.path
local check = require "support.check"

-- Widths of text are measured here as in the programs that the tests start.
os.setlocale("C.UTF-8", "ctype")

local finished, problem = xpcall(dofile, debug.traceback, arg[1])
check.clean_up()
assert(finished, problem)

local results = check.results
print(("cases: %d passed, %d failed, %d skipped"):format(results.passed, results.failed,
  results.skipped))
local AUTOMAKE_SKIP = 77
assert(results.failed == 0, "some cases failed")
if results.passed == 0 then
  os.exit(AUTOMAKE_SKIP, true)
end
