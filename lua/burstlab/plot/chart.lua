-- A chart: a stack of panels (see describe.lua) that shows itself, and gives up its data.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local Chart = {}

bl.classes.chart = Chart

local meta = {
  __name = "chart",
  __index = Chart,
  __tostring = function(self) return bl.render(self, {output = "table"}) end,
}

-- Select Graphic Rendition codes, which read well on dark and light backgrounds alike.
local COLOURS = {
  title = "1", frame = "2", mark = "31", note = "2",
  series1 = "36", series2 = "33", series3 = "35", series4 = "32", series5 = "34", series6 = "31",
}
local KINDS = {s = "duration", ["%"] = "percent", B = "bytes", ["1/s"] = "rate"}
local TEXT_FORMATS = {csv = "csv", json = "json", md = "markdown", txt = "table"}
local FORMATS = {"svg", "png", "pdf", "gp", "csv", "json", "md", "txt"}

-- Rows are kept free for the command, a remark and the next prompt.
local MARGIN, WIDEST, NARROWEST = 3, 132, 20
local FEWEST_ROWS, FIRST_ROWS, MORE_ROWS = 5, 24, 12

local function new(panels, size)
  return setmetatable({panels = panels, size = size}, meta)
end

local function line_of(runs, colour)
  local parts = {}
  for place, run in ipairs(runs) do
    local code = colour and COLOURS[run[2]]
    parts[place] = code and ("\27[%sm%s\27[0m"):format(code, run[1]) or run[1]
  end
  return table.concat(parts)
end

local function height_within(self, rows)
  local count = #self.panels
  return math.max(math.min(rows - MARGIN, FIRST_ROWS + MORE_ROWS * (count - 1)),
    FEWEST_ROWS * count)
end

function Chart:render(settings)
  settings = settings and settings.cut ~= nil and settings or bl.display(settings)
  local width = self.size.width or math.max(math.min(settings.width - 1, WIDEST), NARROWEST)
  local height = self.size.height or height_within(self, settings.height)
  local lines = bl.system.draw_charts(self.panels, width, height, self.size.ascii or settings.ascii)
  for place, runs in ipairs(lines) do
    lines[place] = line_of(runs, settings.colour)
  end
  return table.concat(lines, "\n")
end

local function add_rows(rows, panel, series, name)
  local list_of = bl.system.vector_list
  local x, y, names = list_of(series.x), list_of(series.y), panel.x.names or {}
  local left, right = series.left and list_of(series.left), series.left and list_of(series.right)
  for place, value in ipairs(y) do
    local row = {series = name, x = names[x[place]] or x[place]}
    row.y = value == value and value or nil
    if left and not panel.x.names then
      row.from, row.to, rows.has_bars = left[place], right[place], true
    end
    rows[#rows + 1] = row
  end
end

-- The kind of column that suits an axis of every panel.
local function kind_of(self, axis)
  local kind = KINDS[self.panels[1][axis].unit]
  for _, panel in ipairs(self.panels) do
    kind = KINDS[panel[axis].unit] == kind and kind or nil
  end
  return kind
end

-- A row for each point. A series without a label goes by its axis's label, or by its number.
function Chart:data()
  local rows, count, used = {}, 0, {}
  for _, panel in ipairs(self.panels) do
    for _, series in ipairs(panel.series) do
      count = count + 1
      local name = series.label or #panel.series == 1 and panel.y.label or tostring(count)
      name = used[name] and ("%s (%d)"):format(name, count) or name
      used[name] = true
      add_rows(rows, panel, series, name)
    end
  end
  local x_kind = kind_of(self, "x")
  local columns = {"series", {key = "x", kind = x_kind}, {key = "y", kind = kind_of(self, "y")}}
  if rows.has_bars then
    columns[4], columns[5] = {key = "from", kind = x_kind}, {key = "to", kind = x_kind}
    rows.has_bars = nil
  end
  return bl.table(rows, columns)
end

local function format_of(path, given)
  local name = given or (path == "-" and "csv") or (path:match("%.(%w+)$") or ""):lower()
  for _, known in ipairs(FORMATS) do
    if name == known or name == TEXT_FORMATS[known] then
      return known
    end
  end
  expect.fail("cannot save a chart as '%s'; the formats are .%s", given or path,
    table.concat(FORMATS, ", ."))
end

function Chart:save(path, options)
  options = expect.options(options, {"format", "width", "height"})
  local format = format_of(expect.type(path, "string", "the path"), options.format)
  if TEXT_FORMATS[format] then
    local settings = {
      output = TEXT_FORMATS[format], colour = false, all = true, width = 81, height = math.huge,
    }
    bl.system.write_file(path, bl.render(self, settings) .. "\n")
  else
    local gnuplot = require "burstlab.plot.gnuplot"
    bl.system.write_file(path, gnuplot.figure(self.panels, format, options))
  end
end

return new
