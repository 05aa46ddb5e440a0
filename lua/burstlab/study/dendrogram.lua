-- Single linkage step by step: the merges of a file's events, and the tree that they make.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local points = require "burstlab.study.points"

local dendrogram = {}

-- Beyond LEAVES events, the lowest branches are drawn as one leaf each.
local LEAVES, NAMED_LEAVES = 32, 12

-- Gap k lies between events k and k + 1. Equal gaps close from left to right.
local function closing_order(gaps)
  local order = {}
  for place = 1, #gaps do
    order[place] = place
  end
  table.sort(order, function(a, b)
    return gaps[a] < gaps[b] or (gaps[a] == gaps[b] and a < b)
  end)
  return order
end

function dendrogram.merges(file)
  local gaps, rows = file:gaps(), {}
  -- Each end of a cluster knows the other end.
  local other_end = setmetatable({}, {__index = function(_, event) return event end})
  for step, gap in ipairs(closing_order(gaps)) do
    local first, last = other_end[gap], other_end[gap + 1]
    other_end[first], other_end[last] = last, first
    rows[step] = {
      step = step, height = gaps[gap], after = gap, first = first, last = last,
      clusters = #gaps + 1 - step,
    }
  end
  return bl.table(rows, {"step:count", "height:duration", "after:count", "first:count",
    "last:count", "clusters:count"})
end

-- Times in seconds, with just the decimals that tell neighbours apart.
local function names_of(times)
  local decimals, names = 0, {}
  for place = 2, #times do
    local gap = times[place] - times[place - 1]
    decimals = math.max(decimals, gap > 0 and math.ceil(-math.log(gap, 10) - 1e-6) or 0)
  end
  for place, time in ipairs(times) do
    names[place] = ("%." .. decimals .. "fs"):format(time)
  end
  return names
end

-- The tops of the branches left after `hidden` merges, by their first event; and their names.
local function leaves_of(file, merges, hidden, ground)
  local starts, tops, firsts = {[1] = true}, {}, {}
  for step = hidden + 1, #merges do
    starts[merges[step].after + 1] = true
  end
  local times = file:times()
  for place, event in ipairs(expect.sorted_keys(starts)) do
    tops[event] = {x = place, y = ground}
    firsts[place] = times[event] or 0
  end
  return tops, names_of(firsts)
end

-- Adds a walk from a branch's top around all of it and back, so that one line draws it.
local function walk(branch, line)
  local function visit(x, y)
    table.insert(line.x, x)
    table.insert(line.y, y)
  end
  visit(branch.x, branch.y)
  for _, child in ipairs(branch) do
    visit(child.x, branch.y)
    walk(child, line)
    visit(child.x, branch.y)
    visit(branch.x, branch.y)
  end
  return line
end

-- Where the leaves stand, and whether the heights span enough to need a logarithmic axis.
local function ground_of(merges, hidden, log)
  local highest = #merges > 0 and merges[#merges].height or 0
  local lowest = highest
  for step = #merges, hidden + 1, -1 do
    lowest = merges[step].height > 0 and merges[step].height or lowest
  end
  log = lowest > 0 and (log or (log == nil and highest > 50 * lowest))
  return log and lowest / 3 or 0, log
end

function dendrogram.plot(file, options)
  options = expect.options(options, {"merges", "cut", "log", "names"})
  local merges = dendrogram.merges(file)
  local done = math.min(points.whole(options.merges or #merges, "merges", 0), #merges)
  local hidden = math.max(0, #file - LEAVES)
  local ground, log = ground_of(merges, hidden, options.log)
  local tops, names = leaves_of(file, merges, hidden, ground)
  for step = hidden + 1, done do
    local merge = merges[step]
    local left, right = tops[merge.first], tops[merge.after + 1]
    tops[merge.after + 1] = nil
    tops[merge.first] = {
      left, right, x = (left.x + right.x) / 2, y = math.max(merge.height, ground),
    }
  end
  local series = {{y = {}, style = "points"}}
  for place = 1, math.min(#names, #file) do
    series[1].y[place] = ground
  end
  for _, event in ipairs(expect.sorted_keys(tops)) do
    series[#series + 1] = tops[event][1] and walk(tops[event], {x = {}, y = {}, style = "outline"})
      or nil
  end
  return bl.plot {
    title = ("%s: %s after %s"):format(file.name, format.plural(#file - done, "cluster"),
      format.plural(done, "merge")),
    note = hidden > 0 and ("the first %s are folded into the leaves"):format(
      format.plural(hidden, "merge")) or nil,
    x = {
      label = hidden > 0 and "groups of events, in time order" or "events, in time order",
      names = options.names or #names <= NAMED_LEAVES and names or nil,
    },
    y = {label = "height", unit = "s", log = log, min = ground},
    marks = {options.cut and {y = options.cut, label = "cut"} or nil},
    series = series,
  }
end

return dendrogram
