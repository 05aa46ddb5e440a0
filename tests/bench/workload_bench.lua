-- Fitting, validating and generating ten million events, against the time to load as many.
local bl = require "burstlab"
local check = require "support.check"
local measure = require "bench.measure"

local EVENTS, FILES, RUNS = 10000000, 8000, 2

local function row(work, ours, load, most)
  return {
    work = work, peer = "loading them", ours = ours, theirs = load, ratio = ours / load,
    required = ("at most %d"):format(most), met = ours / load <= most,
  }
end

return function()
  local path = check.scratch("big.csv")
  measure.output(("awk -v events=%d -v files=%d -f %s > %s")
    :format(EVENTS, FILES, check.quote(check.shared("reference/big_trace.awk")), check.quote(path)))
  local load, trace = measure.best(RUNS, function() return bl.load(path) end)
  local fit, workload = measure.best(RUNS, function()
    local fitted = trace:fit()
    bl.validate(trace, fitted)
    return fitted
  end)
  local generate = measure.best(RUNS, function()
    os.remove(path)
    return workload:generate {out = path}
  end)
  os.remove(path)
  return {
    row("fit and validate 10M events", fit, load, 10),
    row("generate 10M events to CSV", generate, load, 2),
  }
end
