-- Fitting, validating and generating 10 million events, against the time to load as many.
local check = require "support.check"
local large = require "bench.large"

local RUNS = 3

local function row(work, ours, load, most)
  return {
    work = work, peer = "loading them", ours = ours, theirs = load, ratio = ours / load,
    required = "at most " .. most, met = ours / load <= most,
  }
end

return function()
  large.trace()
  local load, fit, _, generate = large.run(RUNS, [[
    local trace = bl.load("large.csv")
    lap()
    local workload = trace:fit()
    bl.validate(trace, workload)
    lap()
    os.remove("synthetic.csv")
    lap()
    workload:generate {out = "synthetic.csv"}
    lap()]])
  local reload = large.run(RUNS, 'bl.load("synthetic.csv") lap()')
  os.remove(check.scratch("synthetic.csv"))
  return {
    row("fit and validate 10M events", fit, load, 10),
    row("generate 10M events to CSV", generate, reload, 2),
  }
end
