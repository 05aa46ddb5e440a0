-- Turns the many ways of writing a chart into the one form that is drawn, a panel:
--   {title, note, weight, x = axis, y = axis, marks, series = {{x, y, left, right, label, style}}}
-- Everything is checked and copied here, so a chart that was made can always be shown.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local describe = {}

local STYLES = {"line", "points", "steps", "bars", "impulses", "outline"}
local SERIES_KEYS = {"x", "y", "label", "style", "width", "edges"}
local CHART_KEYS = {
  "title", "note", "x", "y", "series", "marks", "label", "style", "edges", "log", "unit", "weight",
  "width", "height", "ascii",
}
local SERIES_MAX, SIDE_MAX, BAR_SHARE = 1000, 1000, 0.8

local vector, list_of = bl.system.vector, bl.system.vector_list

-- The part of a table that is no list.
function describe.named(mixed)
  local named, count = {}, #mixed
  for key, value in pairs(mixed) do
    if type(key) ~= "number" or key < 1 or key > count then
      named[key] = value
    end
  end
  return named
end

function describe.merged(base, changes)
  return expect.copy(changes or {}, expect.copy(base))
end

function describe.text(value, name)
  if value == nil or type(value) == "number" then
    return value and tostring(value)
  end
  return (expect.type(value, "string", name):gsub("\0", "\\x00"))
end

local function within(value, name, least, most)
  if value ~= nil and not (expect.type(value, "number", name) >= least and value <= most) then
    expect.fail("%s must be from %s to %s, not %s", name, least, most, value)
  end
  return value
end

function describe.size(options)
  local width = within(options.width, "the width", 1, SIDE_MAX)
  local height = within(options.height, "the height", 1, SIDE_MAX)
  return {
    width = width and math.floor(width),
    height = height and math.floor(height),
    ascii = options.ascii and expect.type(options.ascii, "boolean", "ascii"),
  }
end

local function names_of(list)
  local names = {}
  for place, name in ipairs(expect.type(list, "table", "the names")) do
    names[place] = describe.text(name, "a name on an axis")
  end
  return names
end

-- A bare text is the axis's label.
function describe.axis(given)
  local axis = type(given) == "string" and {label = given}
    or describe.merged(expect.type(given or {}, "table", "an axis"), {})
  axis.label = describe.text(axis.label, "an axis's label")
  axis.names = axis.names and names_of(axis.names)
  bl.system.check_axis(axis)
  return axis
end

local function is_data(value)
  return bl.type(value) == "vector" or bl.type(value) == "list"
    or (type(value) == "table" and #value > 0)
end

-- A series may be a table of x and y, a bare list of y, or a list of pairs {x, y}.
local function spelled_out(given)
  if bl.type(given) == "vector" then
    return {y = given}
  elseif #expect.type(given, "table", "a series") == 0 then
    return given
  end
  local series = describe.named(given)
  if type(given[1]) ~= "table" then
    series.y = given
  elseif #given == 1 and #given[1] ~= 2 then
    series.y = given[1]
  else
    series.x, series.y = {}, {}
    for place, pair in ipairs(given) do
      expect.type(pair, "table", "a pair {x, y}")
      series.x[place], series.y[place] = pair[1] or pair.x or 0 / 0, pair[2] or pair.y or 0 / 0
    end
  end
  return series
end

-- Texts along x take the places 1, 2, ... in order of first appearance in any series.
local function place_names(texts, axis)
  axis.names = axis.names or {}
  local places, x = {}, {}
  for place, name in ipairs(axis.names) do
    places[name] = place
  end
  for index, name in ipairs(names_of(texts)) do
    if not places[name] then
      table.insert(axis.names, name)
      places[name] = #axis.names
    end
    x[index] = places[name]
  end
  return x
end

local function bars_between(series, edges)
  edges = list_of(vector(edges, "edges"))
  if #edges ~= #series.y + 1 and #series.y > 0 then
    expect.fail("%d bars need %d edges, not %d", #series.y, #series.y + 1, #edges)
  end
  local left, middle, right = {}, {}, {}
  for place = 1, #series.y do
    left[place], right[place] = edges[place], edges[place + 1]
    middle[place] = left[place] / 2 + right[place] / 2
  end
  series.left, series.x, series.right = vector(left, "x"), vector(middle, "x"), vector(right, "x")
end

local function closest_spacing(x, level)
  local levels, closest = {}, math.huge
  for _, value in ipairs(x) do
    levels[#levels + 1] = math.abs(level(value)) < math.huge and level(value) or nil
  end
  table.sort(levels)
  for place = 2, #levels do
    local spacing = levels[place] - levels[place - 1]
    closest = spacing > 0 and spacing < closest and spacing or closest
  end
  return closest < math.huge and closest or 1
end

local function unchanged(value)
  return value
end

-- Bars of the usual width stand side by side: this series is `turn` of `turns`, from 0.
local function bars_around(series, width, log, turn, turns)
  local x, left, right = list_of(series.x), {}, {}
  local level, value_at = unchanged, unchanged
  if width then
    turn, turns = 0, 1
  else
    level, value_at = log and math.log or level, log and math.exp or value_at
    width = BAR_SHARE * closest_spacing(x, level)
  end
  for place, value in ipairs(x) do
    local start = level(value) + width * (turn / turns - 0.5)
    left[place], right[place] = value_at(start), value_at(start + width / turns)
  end
  series.left, series.right = vector(left, "x"), vector(right, "x")
end

local function read_series(given, chart, axis)
  expect.options(given, SERIES_KEYS)
  local x = given.x or chart.shared_x
  local named = type(x) == "table" and type(x[1]) == "string"
  local usual = (given.edges or given.width or named) and "bars" or "line"
  local series = {
    y = vector(given.y or (x and expect.fail("a series with x needs y too")) or {}, "y"),
    label = describe.text(given.label, "a series' label"),
    style = expect.choice(given.style or chart.style or usual, STYLES, "style"),
  }
  series.x = x and vector(named and place_names(x, axis) or x, "x") or bl.system.count_up(#series.y)
  if given.edges then
    bars_between(series, given.edges)
  elseif #series.x ~= #series.y then
    expect.fail("a series has %d values of x but %d of y", #series.x, #series.y)
  elseif #series.y == 1 and series.style == "line" then
    series.style = "points"
  end
  return series
end

local function read_all_series(listed, chart, axis)
  if #listed > SERIES_MAX then
    expect.fail("a chart holds %d series at most, not %d", SERIES_MAX, #listed)
  end
  local all, bars, widths = {}, {}, {}
  for place = 1, #listed do
    local given = spelled_out(listed[place])
    all[place] = read_series(given, chart, axis)
    if all[place].style == "bars" and not given.edges then
      bars[#bars + 1] = all[place]
      widths[#bars] = within(given.width, "a bar's width", 0, math.huge)
    end
  end
  for turn, series in ipairs(bars) do
    bars_around(series, widths[turn], axis.log, turn - 1, #bars)
  end
  return all
end

-- A mark at infinity, such as a limit that is never reached, has no place on the chart.
local function read_marks(given)
  local marks = {}
  for _, mark in ipairs(expect.type(given or {}, "table", "the marks")) do
    expect.options(expect.type(mark, "table", "a mark"), {"x", "y", "label"})
    if (mark.x == nil) == (mark.y == nil) then
      expect.fail("a mark needs either x or y")
    elseif math.abs(expect.type(mark.x or mark.y, "number", "a mark's place")) < math.huge then
      marks[#marks + 1] = {x = mark.x, y = mark.y, label = describe.text(mark.label, "a label")}
    end
  end
  return marks
end

local function is_pair(value)
  return type(value) == "table" and #value == 2 and type(value[1]) ~= "table" and not value.label
end

-- Gathers the series from wherever they were written. At the top, x and y are data if they are
-- lists, and axes otherwise.
local function gather(description, chart)
  local function lone(y)
    return {y = y, label = chart.label, edges = chart.edges}
  end
  local first, count, listed = description[1], #description, {}
  if count > 0 and type(first) ~= "table" and bl.type(first) ~= "vector" then
    listed[1] = lone(description)
  elseif count > 2 and is_pair(first) then
    listed[1] = table.move(description, 1, count, 1, {label = chart.label})
  else
    table.move(description, 1, count, 1, listed)
  end
  if is_data(chart.y) then
    listed[#listed + 1], chart.y = lone(chart.y), nil
  end
  if is_data(chart.x) then
    chart.shared_x, chart.x = chart.x, nil
    if #listed == 0 then
      expect.fail("a chart with a list for x needs one for y too")
    end
  end
  local more = expect.type(chart.series or {}, "table", "the series")
  return table.move(more, 1, #more, #listed + 1, listed)
end

-- `log` and `unit` are short for settings of the axes, of y unless `log` says otherwise.
local function axes_of(chart)
  local x, y = describe.axis(chart.x), describe.axis(chart.y)
  if chart.log then
    local axes = chart.log == true and "y" or expect.choice(chart.log, {"x", "y", "xy"}, "log")
    x.log, y.log = x.log or axes ~= "y", y.log or axes ~= "x"
  end
  y.unit = chart.unit or y.unit
  return describe.axis(x), describe.axis(y)
end

-- Returns the panel and the size asked for. `options` add to the description's own.
function describe.chart(description, options)
  if type(description) ~= "table" or bl.classes[bl.type(description)] then
    expect.fail("a chart is made from lists of numbers, as in bl.plot{1, 4, 9}, not from %s",
      description == nil and "nothing" or "a " .. bl.type(description))
  end
  local chart = describe.merged(expect.options(describe.named(description), CHART_KEYS),
    expect.options(options, CHART_KEYS))
  local listed = gather(description, chart)
  local panel = {
    title = describe.text(chart.title, "the title"),
    note = describe.text(chart.note, "the note"),
    weight = within(chart.weight, "the weight", 0.01, 100),
    marks = read_marks(chart.marks),
  }
  panel.x, panel.y = axes_of(chart)
  panel.series = read_all_series(listed, chart, panel.x)
  return panel, describe.size(chart)
end

return describe
