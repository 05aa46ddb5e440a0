-- The benchmark's large trace, and runs of the program on it in a fresh process on two threads.
local bl = require "burstlab"
local check = require "support.check"
local measure = require "bench.measure"

local large = {EVENTS = 10000000}

local FILES, STREAMS = 8000, 16

-- A few streams, each staying with one file for a burst. Low-numbered files are the busy ones.
local function write_trace(path)
  local out <close> = assert(io.open(path, "w"))
  local random, names, now = math.random, {}, 1700000000
  math.randomseed(1)
  out:write("time,file,op,size\n")
  for _ = 1, large.EVENTS do
    local stream = random(STREAMS)
    if not names[stream] or random() < 0.15 then
      local number = math.floor(FILES * random() ^ 3)
      names[stream] = ("/srv/project/dir%d/file%d.dat"):format(number % 97, number)
    end
    now = now - 0.012 * math.log(1 - random())
    assert(out:write(("%.6f,%s,%s,%d\n"):format(now, names[stream],
      random() < 0.7 and "read" or "write", 512 * random(64))))
  end
end

-- Its name in the scratch directory. It is written once, and synced so as not to disturb a timing.
function large.trace()
  if not bl.system.path_kind(check.scratch("large.csv")) then
    write_trace(check.scratch("large.csv"))
    measure.output("sync large.csv")
  end
  return "large.csv"
end

-- The least, over some runs, of each number that a command prints.
function large.least(runs, command)
  local best = {}
  for _ = 1, runs do
    local place = 0
    for word in measure.output(command):gmatch("%S+") do
      place = place + 1
      best[place] = math.min(best[place] or math.huge, tonumber(word))
    end
  end
  return table.unpack(best)
end

-- In a script, lap() prints the seconds since the last, and peak() the most bytes held so far.
local PRELUDE = [[
local last = bl.system.clock()
local function lap() print(bl.system.clock() - last) last = bl.system.clock() end
local function peak()
  print(io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)") * 1024)
end
]]

function large.run(runs, script)
  return large.least(runs,
    ("%s --threads 2 -e %s"):format(check.quote(check.program), check.quote(PRELUDE .. script)))
end

return large
