-- Where a key moves a file's cut. A cut is a number of merges: the gaps that lie within bursts.
-- Each move gives the override for the nearest cut that differs, and that cut; or nil at the end.
local cuts = {}

local NANOSECONDS = 1e9

-- How many of a rising list's values are at most `limit`.
function cuts.count_up_to(values, limit)
  local low, high = 0, #values
  while low < high do
    local middle = (low + high + 1) // 2
    if values[middle] <= limit then
      low = middle
    else
      high = middle - 1
    end
  end
  return low
end

function cuts.nanoseconds(seconds)
  return math.floor(seconds * NANOSECONDS + 0.5)
end

-- The roundest duration from `low` up to but not `high`, so that the history reads well.
local function round_between(low, high)
  low = cuts.nanoseconds(low)
  high = math.min(high and cuts.nanoseconds(high) or math.maxinteger, low + low // 2 + 1)
  local unit = 1000000000000000000
  while unit > 1 and -(-low // unit) * unit >= high do
    unit = unit // 10
  end
  return -(-low // unit) * unit / NANOSECONDS
end

-- Equal gaps merge together. With `far`, the longest gap within a burst doubles or halves.
function cuts.move_gap(heights, merges, direction, far)
  local within = heights[merges]
  if direction > 0 and merges < #heights then
    local reach = far and within and 2 * within or 0
    merges = cuts.count_up_to(heights, math.max(heights[merges + 1], reach))
  elseif direction < 0 and within and within > 0 then
    merges = cuts.count_up_to(heights, far and within / 2 or within - 0.5 / NANOSECONDS)
  else
    return nil
  end
  return {kind = "gap", value = round_between(heights[merges] or 0, heights[merges + 1])}, merges
end

-- The paper's rule can stop only where the second derivative beats all before it, or at the end.
local function stops_of(curves)
  local stops, highest = {}, 0
  for place, bend in ipairs(curves.bends) do
    if bend > highest then
      stops[#stops + 1], highest = {merges = place + 1, from = highest, to = bend}, bend
    end
  end
  stops[#stops + 1] = {merges = #curves.heights, from = highest}
  return stops
end

function cuts.move_threshold(curves, merges, direction)
  curves.stops = curves.stops or stops_of(curves)
  local first, last = 1, #curves.stops
  for place = direction > 0 and first or last, direction > 0 and last or first, direction do
    local stop = curves.stops[place]
    if (stop.merges - merges) * direction > 0 then
      return {kind = "threshold", value = round_between(stop.from, stop.to)}, stop.merges
    end
  end
end

return cuts
