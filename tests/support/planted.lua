-- Made-up traces with known structure, and measures written apart from the program's own.
local bl = require "burstlab"

local planted = {}

function planted.exponential(mean)
  return -mean * math.log(1 - math.random())
end

-- Times from three functions: events in a burst, a gap within one, and an idle gap.
function planted.bursts(count, size, intra, idle)
  local times, now = {}, 0
  for _ = 1, count do
    now = now + idle()
    for event = 1, size() do
      now = now + (event > 1 and intra() or 0)
      times[#times + 1] = now
    end
  end
  return times
end

-- Three files over 2000 s: varied bursts with ties, bursts of four, and Poisson.
function planted.trace()
  math.randomseed(3)
  local files = {
    varied = planted.bursts(60, function() return math.random(1, 12) end,
      function() return math.random() < 0.2 and 0 or 0.001 + planted.exponential(0.02) end,
      function() return 10 + 40 * math.random() end),
    fours = planted.bursts(90, function() return 4 end,
      function() return 0.005 + 0.01 * math.random() end,
      function() return 15 + 10 * math.random() end),
    random = {},
  }
  for place = 1, 600 do
    files.random[place] = 2000 * math.random()
  end
  return bl.trace {files = files, window = {0, 2000}}
end

-- The gaps of a file around its window as a circle, the closing one last.
function planted.circle(file)
  local gaps, times = file:gaps(), file:times()
  gaps[#gaps + 1] = file.duration - times[#times] + times[1]
  return gaps
end

function planted.count(values, test)
  local found = 0
  for _, value in ipairs(values) do
    found = found + (test(value) and 1 or 0)
  end
  return found
end

function planted.response(file, service)
  local gaps, wait, total = planted.circle(file), 0, 0
  for lap = 1, 2 do
    for _, gap in ipairs(gaps) do
      total = total + (lap - 1) * (wait + service)
      wait = math.max(0, wait + service - gap)
    end
  end
  return total / #gaps
end

function planted.conflict_rate(file, mu)
  local gaps, chance, total = planted.circle(file), 0, 0
  for lap = 1, 2 do
    for _, gap in ipairs(gaps) do
      chance = (1 - chance) * 0.8 * math.exp(-mu * gap)
      total = total + (lap - 1) * chance
    end
  end
  return total / file.duration
end

return planted
