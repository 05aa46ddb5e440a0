-- Loading and clustering 10 million events beside R's data.table, with the file in the page cache.
local check = require "support.check"
local large = require "bench.large"
local measure = require "bench.measure"

local RUNS, REQUIRED, MOST_BYTES = 3, 4, 40

return function()
  measure.need("Rscript -e 'library(data.table)'", "r-cran-data.table")
  local peer = check.quote(check.source .. "/tests/bench/load_peer.R")
  local theirs, their_bursts = large.least(RUNS, ("Rscript %s %s"):format(peer, large.trace()))
  local ours, peak, bursts = large.run(RUNS, [[
    local trace = bl.load("large.csv")
    trace:cluster {method = "paper"}
    lap()
    peak()
    local kinds = trace:kinds {method = "paper", poisson_test = false}
    print(kinds[1].bursts + kinds[3].bursts)]])
  check.equal(bursts, their_bursts, "the bursts found")
  return {
    measure.faster("load and cluster 10M events", "R data.table", ours, theirs, REQUIRED),
    {work = "bytes an event at its peak", ratio = peak / large.EVENTS,
      required = "at most " .. MOST_BYTES, met = peak / large.EVENTS <= MOST_BYTES},
  }
end
