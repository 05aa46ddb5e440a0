-- One picture of the screen, as runs of text. Drawing needs no terminal, so tests can read it.
-- Rows and columns count from 0, and an area is {left, top, width, height}.
local bl = require "burstlab"
local text = require "burstlab.render.text"

local Page = {}
Page.__index = Page

local CHART_SIDE_MAX = 1000

function Page.new(width, height, ascii)
  return setmetatable({width = width, height = height, ascii = ascii, runs = {}}, Page)
end

function Page:symbol(fine, plain)
  return self.ascii and plain or fine
end

-- The text made harmless and cut at its end to `room` columns, and its width.
function Page:clip(given, room)
  local shown, width = bl.system.printable(given, self.ascii)
  if width <= room then
    return shown, width
  end
  local ellipsis, used = bl.system.printable(room > 2 and self:symbol("…", "..") or "")
  for at, code in utf8.codes(shown) do
    local columns = select(2, bl.system.printable(utf8.char(code)))
    if used + columns > room then
      return shown:sub(1, at - 1) .. ellipsis, used
    end
    used = used + columns
  end
end

-- As clip, but keeps the end, which is what tells paths apart.
function Page:clip_path(path, room)
  local shown, width = bl.system.printable(path, self.ascii)
  return self:clip(width > room and text.shorten(shown, room) or shown, room)
end

-- Writes no further than the column `limit`, and returns the column after the text.
function Page:write(row, column, given, ink, limit)
  local room = math.min(limit or self.width, self.width) - column
  if row < 0 or row >= self.height or column < 0 or room <= 0 then
    return column
  end
  local shown, width = self:clip(given, room)
  self.runs[#self.runs + 1] = {row, column, shown, ink or "plain"}
  return column + width
end

-- Writes runs {text, ink} along one row of an area.
function Page:line(area, row, runs)
  local column = area.left
  for _, run in ipairs(row < area.height and runs or {}) do
    column = self:write(area.top + row, column, run[1], run[2], area.left + area.width)
  end
end

function Page:centre(area, message)
  local indent = math.max((area.width - #message) // 2, 0)
  self:line(area, area.height // 2, {{(" "):rep(indent) .. message, "note"}})
end

function Page:chart(area, chart)
  if area.width > 0 and area.height > 0 then
    local rows = bl.system.draw_charts(chart.panels, math.min(area.width, CHART_SIDE_MAX),
      math.min(area.height, CHART_SIDE_MAX), self.ascii)
    for place, runs in ipairs(rows) do
      self:line(area, place - 1, runs)
    end
  end
end

-- A chart, or a text; one of a single line is a remark, and goes in the middle.
function Page:show(area, content)
  if type(content) ~= "string" then
    return self:chart(area, content)
  elseif not content:find("\n") then
    return self:centre(area, content)
  end
  local row = 0
  for line in content:gmatch("[^\n]*") do
    row = row + 1
    self:line(area, row, {{line}})
  end
end

-- The first `columns` of an area and the rest of it, with a rule drawn between them.
function Page:split(area, columns)
  for row = area.top, area.top + area.height - 1 do
    self:write(row, area.left + columns, self:symbol("│", "|"), "frame")
  end
  return {left = area.left, top = area.top, width = columns, height = area.height},
    {left = area.left + columns + 2, top = area.top, width = area.width - columns - 2,
      height = area.height}
end

-- What is left of an area under its first `rows`.
function Page.below(area, rows)
  return {left = area.left, top = area.top + rows, width = area.width, height = area.height - rows}
end

-- The first row to show of a list that scrolls as little as keeps `chosen` in view.
function Page.scroll(first, chosen, rows, count)
  return math.max(math.min(math.max(first, chosen - rows + 1), chosen, count - rows + 1), 1)
end

return Page
