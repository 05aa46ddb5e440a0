-- Describes the chart of a table's columns, with the labels and units that the table knows.
local describe = require "burstlab.plot.describe"
local expect = require "burstlab.expect"
local text = require "burstlab.render.text"

local columns = {}

local KEYS = {"x", "y", "by", "log", "unit", "style", "title", "marks", "width", "height", "ascii"}
local UNITS = {duration = "s", instant = "s", percent = "%", bytes = "B", rate = "1/s"}

local function column_of(rows, key)
  return rows:head(0):select(key):columns()[1]
end

local function holds_numbers(rows, column)
  for _, row in ipairs(rows) do
    if row[column.key] ~= nil then
      return type(row[column.key]) == "number"
    end
  end
  return #rows == 0
end

-- The columns that `keys` names. Without keys, the first of numbers that is not otherwise used.
local function choose_y(rows, keys, x, by)
  local chosen = {}
  for place, key in ipairs(type(keys) == "table" and keys or {keys}) do
    chosen[place] = column_of(rows, key)
    if not holds_numbers(rows, chosen[place]) then
      expect.fail("the column '%s' holds no numbers to plot", key)
    end
  end
  for _, column in ipairs(rows:columns()) do
    if not chosen[1] and column.key ~= x and column.key ~= by and holds_numbers(rows, column) then
      chosen[1] = column
    end
  end
  return chosen[1] and chosen or expect.fail("the table has no column of numbers to plot")
end

-- The rows for each value of a column, in order of first appearance.
local function groups_of(rows, by)
  if not by then
    return {rows}
  end
  local groups, found = {}, {}
  for _, row in ipairs(rows) do
    local value = row[by.key]
    local label = text.inline(value, by.kind)
    local key = value == value and value or label
    if not found[key] then
      found[key] = {label = type(value) == "string" and label or by.title .. " " .. label}
      groups[#groups + 1] = found[key]
    end
    table.insert(found[key], row)
  end
  return groups
end

local function series_of(rows, x, y, numeric)
  local series, rising = {x = x and {}, y = {}}, true
  for place, row in ipairs(rows) do
    series.y[place] = row[y.key] or 0 / 0
    if x then
      series.x[place] = numeric and (row[x.key] or 0 / 0) or text.inline(row[x.key])
      rising = rising and (not numeric or place == 1 or series.x[place] > series.x[place - 1])
    end
  end
  return series, rising
end

function columns.describe(rows, options)
  options = expect.options(options, KEYS)
  local all = rows:columns()
  local x_key = options.x or (#all > 1 and all[1].key ~= options.y and all[1].key)
  local x, by = x_key and column_of(rows, x_key) or nil, options.by and column_of(rows, options.by)
  local ys = choose_y(rows, options.y, x_key, options.by)
  local chart = describe.merged(options, {
    x = {label = x and x.title, unit = x and UNITS[x.kind]},
    y = {label = #ys == 1 and ys[1].title or nil, unit = UNITS[ys[1].kind]},
  })
  chart.by = nil
  for _, y in ipairs(ys) do
    chart.y.unit = UNITS[y.kind] == chart.y.unit and chart.y.unit or nil
    for _, group in ipairs(groups_of(rows, by)) do
      local series, rising = series_of(group, x, y, x and holds_numbers(rows, x))
      local both = by and #ys > 1 and y.title .. ", " .. group.label
      series.label = both or by and group.label or #ys > 1 and y.title or nil
      -- A line through unordered points is a scribble.
      chart.style = chart.style or not rising and "points" or nil
      chart[#chart + 1] = series
    end
  end
  return chart
end

return columns
