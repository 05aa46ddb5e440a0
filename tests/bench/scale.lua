-- Time and memory for each event as traces grow: `make bench-scale`. Needs 5 GB of scratch space.
local bl = require "burstlab"

package.path = arg[0]:match("^(.*)/bench/[^/]*$") .. "/?.lua;" .. package.path
local check = require "support.check"
local large = require "bench.large"

local SHAPES = {{3e6, 8000}, {3e7, 8000}, {1e8, 8000}, {1e7, 1e6}, {1e7, 1}}

-- Bursts of five events on average, about a minute apart.
local BURSTY = {sizes = {table = {{1, 1, 9}}}, intra = {exponential = 0.05}, ops = "read",
  inter = {exponential = 60}, bytes = 4096}
local EVENTS_A_SECOND = 5 / 60.2

local function measure(events, files)
  BURSTY.copies = files
  bl.workload {files = {["/srv/project/file"] = BURSTY}}
    :generate {duration = events / files / EVENTS_A_SECOND, out = check.scratch("scale.csv")}
  collectgarbage()
  local load, cluster, peak, fit, fit_peak, count = large.run(1, [[
    local trace = bl.load("scale.csv")
    lap()
    trace:cluster {method = "paper"}
    lap()
    peak()
    trace:fit()
    lap()
    peak()
    print(#trace)]])
  return {events = count, files = files, load = load / count, cluster = cluster / count,
    bytes = peak / count, fit = fit / count, fit_bytes = fit_peak / count}
end

local rows = {}
local finished, problem = pcall(function()
  for place, shape in ipairs(SHAPES) do
    bl.warn("measuring %g events in %g files", shape[1], shape[2])
    rows[place] = measure(shape[1], shape[2])
  end
end)
check.clean_up()
assert(finished, problem)
bl.show(bl.table(rows, {"events:count", "files:count", "load:duration", "cluster:duration",
  "bytes=peak bytes", "fit:duration", "fit_bytes=peak bytes with fit"}), {all = true})
