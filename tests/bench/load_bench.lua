-- Loading and clustering 10 million events beside R's data.table, and writing as many as CSV.
-- Every run is a fresh process on two threads, and the file is in the page cache.
local check = require "support.check"
local measure = require "bench.measure"

local EVENTS, FILES, STREAMS, RUNS = 10000000, 8000, 16, 3

-- A few streams, each staying with one file for a burst. Low-numbered files are the busy ones.
local function write_trace(path)
  local out <close> = assert(io.open(path, "w"))
  local random, names, now = math.random, {}, 1700000000
  math.randomseed(1)
  out:write("time,file,op,size\n")
  for _ = 1, EVENTS do
    local stream = random(STREAMS)
    if not names[stream] or random() < 0.15 then
      local number = math.floor(FILES * random() ^ 3)
      names[stream] = ("/srv/project/dir%d/file%d.dat"):format(number % 97, number)
    end
    now = now - 0.012 * math.log(1 - random())
    out:write(("%.6f,%s,%s,%d\n"):format(now, names[stream], random() < 0.7 and "read" or "write",
      512 * random(64)))
  end
end

-- The least of each number that the command prints.
local function least(command)
  local best = {}
  for _ = 1, RUNS do
    local place = 0
    for word in measure.output(command):gmatch("%S+") do
      place = place + 1
      best[place] = math.min(best[place] or math.huge, tonumber(word))
    end
  end
  return table.unpack(best)
end

local function ours(script)
  return least(("%s --threads 2 -e %s"):format(check.quote(check.program),
    check.quote("local clock = bl.system.clock\n" .. script)))
end

local LOAD_AND_CLUSTER = [[
local start = clock()
bl.load("big.csv"):cluster {method = "paper"}
print(clock() - start, io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)") * 1024)]]

local LOAD = [[
local start = clock()
bl.load("synthetic.csv")
print(clock() - start)]]

local GENERATE = [[
local workload = bl.load("big.csv"):fit()
local start = clock()
workload:generate {out = "synthetic.csv"}
print(clock() - start)]]

return function()
  measure.need("Rscript -e 'library(data.table)'", "r-cran-data.table")
  write_trace(check.scratch("big.csv"))
  local peer = check.quote(check.source .. "/tests/bench/load_peer.R")
  local theirs = least(("Rscript %s big.csv"):format(peer))
  local seconds, peak = ours(LOAD_AND_CLUSTER)
  local generating = ours(GENERATE)
  local loading = ours(LOAD)
  os.remove(check.scratch("big.csv"))
  os.remove(check.scratch("synthetic.csv"))
  return {
    {work = "load and cluster 10M events", peer = "R data.table", ours = seconds, theirs = theirs,
      ratio = theirs / seconds, required = "4 or more", met = theirs / seconds >= 4},
    {work = "bytes an event at its peak", ratio = peak / EVENTS, required = "40 or less",
      met = peak / EVENTS <= 40},
    {work = "generate 10M events to CSV", peer = "loading them", ours = generating,
      theirs = loading,
      ratio = generating / loading, required = "2 or less", met = generating / loading <= 2},
  }
end
