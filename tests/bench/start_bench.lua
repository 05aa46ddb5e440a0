-- From start to the first prompt, on a terminal of its own, beside a stock Lua that does nothing.
local check = require "support.check"
local measure = require "bench.measure"

local ALLOWED, RUNS = 0.010, 200

-- tests/bench/first_prompt.c gives the median time until a program prints some text, or ends.
local function until_seen(text, command)
  local timer = check.program:gsub("[^/]*$", "tests/bench/first_prompt")
  return tonumber(measure.output(("%s %d %s %s"):format(check.quote(timer), RUNS, check.quote(text),
    command)))
end

return function()
  measure.need("command -v lua5.4", "lua5.4")
  local theirs = until_seen("never", "lua5.4 -e ''")
  local ours = until_seen("burstlab> ", check.quote(check.program))
  return {{
    work = "start to the first prompt", peer = "lua5.4 -e ''", ours = ours, theirs = theirs,
    ratio = ours / theirs, required = "within 10 ms", met = ours - theirs <= ALLOWED,
  }}
end
