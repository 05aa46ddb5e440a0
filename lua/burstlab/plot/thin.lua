-- The points of a series that a figure needs. A million would make it huge and look no different.
local system = require("burstlab.core").system

-- The figure is taken to have this many dots each way, and smaller series are kept whole.
local DOTS, POINT_DOTS, KEPT_WHOLE = 2000, 500, 5000

-- A function from a value to its dot, which gives nil where the axis cannot show the value.
local function locator(axis, scale, dots)
  local level = axis.log and math.log or function(value) return value / 2 end
  local least, span = level(scale.min), level(scale.max) - level(scale.min)
  return function(value)
    local levelled = level(value)
    return math.abs(levelled) < math.huge and (levelled - least) / span * dots // 1 or nil
  end
end

-- One point for each dot that is hit.
local function scattered(x, y, column_of, row_of)
  local kept, seen = {}, {}
  for place = 1, #y do
    local column, row = column_of(x[place]), row_of(y[place])
    if column and row and row >= -1 and row <= POINT_DOTS + 1 then
      local dot = column * 2 * POINT_DOTS + row
      kept[#kept + 1] = not seen[dot] and place or nil
      seen[dot] = true
    end
  end
  return kept
end

-- Of each run of points in one column: the first, the lowest, the highest and the last.
local function outlined(x, y, column_of, row_of)
  local kept, first = {}, 1
  while first <= #y do
    local column = row_of(y[first]) and column_of(x[first])
    local last, low, high = first, first, first
    while column and last < #y and row_of(y[last + 1]) and column_of(x[last + 1]) == column do
      last = last + 1
      low, high = y[last] < y[low] and last or low, y[last] > y[high] and last or high
    end
    for _, place in ipairs {first, math.min(low, high), math.max(low, high), last} do
      kept[#kept + 1] = place ~= kept[#kept] and place or nil
    end
    first = last + 1
  end
  return kept
end

-- Returns rows {x, y}, with a bar's two sides after them, and {} for a point that cannot be shown.
return function(series, panel, frame)
  local x, y = system.vector_list(series.x), system.vector_list(series.y)
  local left = series.left and system.vector_list(series.left) or {}
  local right = series.right and system.vector_list(series.right) or {}
  local dots = series.style == "points" and POINT_DOTS or DOTS
  local column_of, row_of = locator(panel.x, frame.x, dots), locator(panel.y, frame.y, dots)
  local choose = series.style == "points" and scattered or outlined
  local kept, rows = #y > KEPT_WHOLE and choose(x, y, column_of, row_of), {}
  for index = 1, #(kept or y) do
    local place = kept and kept[index] or index
    local shown = column_of(x[place]) and row_of(y[place])
    rows[index] = shown and {x[place], y[place], left[place], right[place]} or {}
  end
  return rows
end
