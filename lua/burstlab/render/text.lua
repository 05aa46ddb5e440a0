-- Results for a person: aligned, with units, and cut to fit the terminal.
local bl = require "burstlab.core"
local format = require "burstlab.format"
local grid = require "burstlab.render.grid"

local text = {}

local INLINE_ITEMS, INLINE_DEPTH, NARROWEST_TEXT, GUTTER = 12, 3, 14, 2

local function is_structure(value)
  local shape = bl.type(value)
  return shape == "list" or shape == "record" or shape == "table" or shape == "plain table"
end

-- One value on one line, not yet escaped.
function text.inline(value, kind, most, depth)
  depth, most = depth or 1, most or INLINE_ITEMS
  if type(value) == "number" then
    return format[kind or "number"](value)
  elseif type(value) == "boolean" then
    return value and "yes" or "no"
  elseif not is_structure(value) then
    return value == nil and "-" or tostring(value)
  elseif depth > INLINE_DEPTH then
    return "{...}"
  end
  local items, fields = {}, not grid.is_sequence(value) and grid.fields(value)
  local count = #(fields or value)
  for place = 1, math.min(count, most) do
    local field = fields and fields[place] or {key = place}
    items[place] = (fields and field.title .. " = " or "")
      .. text.inline(value[field.key], field.kind or kind, nil, depth + 1)
  end
  if count > most then
    items[#items + 1] = ("... %s in all"):format(format.count(count))
  end
  return "{" .. table.concat(items, ", ") .. "}"
end

-- Keeps the end of a cell that is too wide, since that is what tells paths apart.
function text.shorten(shown, width)
  local used, first = 3, #shown + 1
  while first > 1 do
    local previous = utf8.offset(shown, -1, first)
    used = used + select(2, bl.system.printable(shown:sub(previous, first - 1)))
    if used > width then
      break
    end
    first = previous
  end
  return bl.system.printable("..." .. shown:sub(first))
end

-- A column's cells, heading first; nil if no row has a value for it.
local function lay_out(column, rows, count, settings)
  local laid, used = {texts = {}, widths = {}, width = 0}, count == 0
  for place = 0, count do
    local cell = column.title
    if place > 0 then
      local value = rows[place][column.key]
      used, laid.right = used or value ~= nil, laid.right or type(value) == "number"
      cell = text.inline(value, column.kind)
    end
    laid.texts[place], laid.widths[place] = bl.system.printable(cell, settings.ascii)
    laid.width = math.max(laid.width, laid.widths[place])
  end
  return used and laid or nil
end

local function total_width(columns)
  local total = -GUTTER
  for _, column in ipairs(columns) do
    total = total + column.width + GUTTER
  end
  return total
end

-- Narrows the widest text column first, then drops columns from the right. Returns those dropped.
local function fit(columns, width)
  local dropped = {}
  while #columns > 1 and total_width(columns) > width do
    local widest = {width = NARROWEST_TEXT}
    for _, column in ipairs(columns) do
      widest = not column.right and column.width > widest.width and column or widest
    end
    if widest.texts then
      widest.width = widest.width - 1
    else
      table.insert(dropped, 1, table.remove(columns).texts[0])
    end
  end
  return dropped
end

local function line_of(columns, place)
  local cells = {}
  for index, column in ipairs(columns) do
    local shown, width = column.texts[place], column.widths[place]
    if width > column.width then
      shown, width = text.shorten(shown, column.width)
    end
    local padding = (" "):rep(column.width - width)
    cells[index] = column.right and padding .. shown or shown .. padding
  end
  return (table.concat(cells, (" "):rep(GUTTER)):gsub(" +$", ""))
end

local function row_numbers(count)
  local rows = {}
  for place = 1, count do
    rows[place] = {number = "@" .. place}
  end
  return rows
end

local function render_table(rows, settings)
  local count = math.min(#rows, settings.rows or #rows)
  local columns = {}
  if settings.numbered and count > 0 then
    columns[1] = lay_out({key = "number", title = ""}, row_numbers(count), count, settings)
    columns[1].right = true
  end
  for _, column in ipairs(getmetatable(rows).columns) do
    columns[#columns + 1] = lay_out(column, rows, count, settings)
  end
  local dropped = settings.cut and fit(columns, settings.width) or {}
  local lines = {line_of(columns, 0)}
  if settings.colour then
    lines[1] = "\27[1m" .. lines[1] .. "\27[0m"
  end
  for place = 1, count do
    lines[place + 1] = line_of(columns, place)
  end
  if #rows == 0 then
    lines[#lines + 1] = "(no rows)"
  elseif count < #rows or #dropped > 0 then
    local hidden = {count < #rows and format.plural(#rows - count, "more row") or nil}
    hidden[#hidden + 1] = #dropped > 0 and format.plural(#dropped, "more column") or nil
    lines[#lines + 1] = ("... %s; %s"):format(table.concat(hidden, " and "), settings.more)
  end
  return table.concat(lines, "\n")
end

local function render_record(record, settings)
  local fields, blocks, width = {}, {}, 0
  for _, field in ipairs(grid.fields(record)) do
    local value = record[field.key]
    if bl.type(value) == "table" then
      blocks[#blocks + 1] = ("%s:\n%s"):format(field.title, render_table(value, settings))
    elseif value ~= nil then
      local title, title_width = bl.system.printable(field.title, settings.ascii)
      fields[#fields + 1] = {title, title_width, text.inline(value, field.kind)}
      width = math.max(width, title_width)
    end
  end
  for place, field in ipairs(fields) do
    fields[place] = field[1] .. (" "):rep(width - field[2] + GUTTER)
      .. bl.system.printable(field[3], settings.ascii)
  end
  table.insert(blocks, 1, #fields > 0 and table.concat(fields, "\n") or "")
  return (table.concat(blocks, "\n\n"):gsub("^\n+", ""))
end

function text.render(value, settings)
  local shape = bl.type(value)
  if shape == "table" then
    return render_table(value, settings)
  elseif is_structure(value) and not grid.is_sequence(value) then
    return render_record(value, settings)
  elseif is_structure(value) then
    local most = settings.rows and settings.rows * 5 or #value
    return (bl.system.printable(text.inline(value, nil, most), settings.ascii))
  elseif type(value) == "string" then
    return (value:gsub("[^\n]+", function(line)
      return (bl.system.printable(line:gsub("\t", "  "), settings.ascii))
    end))
  end
  local methods = bl.classes[shape]
  return methods and methods.render and value:render(settings) or tostring(value)
end

return text
