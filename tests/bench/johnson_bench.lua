-- A default Johnson fit of 100 points, family chosen, against SciPy fitting both SB and SU.
local bl = require "burstlab"
local check = require "support.check"
local measure = require "bench.measure"

local POINTS, SAMPLES_EACH, REQUIRED = 100, 5, 200

-- Prints the seconds spent fitting, then the mean KS distance of the nearer of its two fits.
local PEER = [[
import sys, time, warnings
import numpy
from scipy import stats
warnings.simplefilter("ignore")
seconds, distances = 0, []
for values in numpy.loadtxt(sys.argv[1]):
    start = time.perf_counter()
    fits = [(family, family.fit(values)) for family in (stats.johnsonsb, stats.johnsonsu)]
    seconds += time.perf_counter() - start
    distances.append(min(stats.kstest(values, family(*fit).cdf).statistic for family, fit in fits))
print(seconds, numpy.mean(distances))
]]

-- Quantile functions: each Johnson family, and three shapes from outside the system.
local function shapes()
  local list = {
    function(p) return p end,
    function(p) return -math.log(1 - p) end,
    function(p) return (1 - p) ^ (-1 / 1.5) end,
  }
  for _, parameters in ipairs {
    {family = "SN", xi = 10},
    {family = "SL", delta = 0.7},
    {family = "SB", gamma = 1, delta = 0.8},
    {family = "SU", gamma = -1, delta = 1.3},
  } do
    local distribution = bl.johnson(parameters)
    table.insert(list, function(p) return distribution:quantile(p) end)
  end
  return list
end

local function draw_samples()
  math.randomseed(1)
  local samples, lines = {}, {}
  for _, quantile in ipairs(shapes()) do
    for _ = 1, SAMPLES_EACH do
      local values = {}
      for place = 1, POINTS do
        values[place] = tonumber(tostring(quantile(math.random())))
      end
      table.insert(samples, values)
      table.insert(lines, table.concat(values, " ") .. "\n")
    end
  end
  return samples, check.write("samples.txt", table.concat(lines))
end

return function()
  measure.need("/usr/bin/python3 -c 'import scipy'", "python3-scipy")
  local samples, path = draw_samples()
  local fits, distance = {}, 0
  local ours = measure.best(5, function()
    for place, values in ipairs(samples) do
      fits[place] = bl.johnson.fit(values)
    end
  end)
  for place, values in ipairs(samples) do
    distance = distance + fits[place]:goodness(values).ks / #samples
  end
  local printed = measure.output(("/usr/bin/python3 %s %s"):format(
    check.quote(check.write("peer.py", PEER)), check.quote(path)))
  local theirs, their_distance = printed:match("(%S+) (%S+)")
  theirs, their_distance = tonumber(theirs), tonumber(their_distance)
  return {{
    work = ("Johnson fit of %d points (mean KS %.4f)"):format(POINTS, distance),
    peer = ("SciPy SB + SU (mean KS %.4f)"):format(their_distance),
    ours = ours / #samples, theirs = theirs / #samples, ratio = theirs / ours,
    required = ("at least %d, KS no worse"):format(REQUIRED),
    met = theirs / ours >= REQUIRED and distance <= their_distance,
  }}
end
