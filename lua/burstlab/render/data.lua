-- Results for other programs: CSV and JSON with exact numbers in seconds, and Markdown.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local grid = require "burstlab.render.grid"
local text = require "burstlab.render.text"

local data = {}

local DEEPEST = 32
local JSON_ESCAPES = {['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t"}

local function json_string(value)
  value = utf8.len(value) and value or bl.system.printable(value)
  local escaped = value:gsub('[%c"\\]', function(byte)
    return JSON_ESCAPES[byte] or ("\\u%04x"):format(byte:byte())
  end)
  return '"' .. escaped:gsub("\xc2([\x80-\x9f])", function(control)
    return ("\\u%04x"):format(control:byte())
  end) .. '"'
end

local json

local function json_object(value, fields, depth)
  local members = {}
  for place, field in ipairs(fields) do
    members[place] = json_string(tostring(field.key)) .. ": " .. json(value[field.key], depth)
  end
  return "{" .. table.concat(members, ", ") .. "}"
end

function json(value, depth)
  if depth > DEEPEST then
    expect.fail("data nests more than %d deep, or contains itself", DEEPEST)
  elseif type(value) == "number" then
    return math.abs(value) < math.huge and format.exact(value) or "null"
  elseif type(value) == "boolean" or value == nil then
    return value == nil and "null" or tostring(value)
  elseif type(value) ~= "table" then
    return json_string(tostring(value))
  elseif not grid.is_sequence(value) then
    return json_object(value, grid.fields(value), depth + 1)
  end
  local items, columns = {}, bl.type(value) == "table" and getmetatable(value).columns
  for place, item in ipairs(value) do
    items[place] = columns and json_object(item, columns, depth + 1) or json(item, depth + 1)
  end
  return "[" .. table.concat(items, columns and depth == 0 and ",\n " or ", ") .. "]"
end

function data.json(value)
  return json(grid.data_of(value), 0)
end

-- A leading apostrophe stops a spreadsheet from running text as a formula.
local function csv_field(value)
  if type(value) == "number" then
    return format.exact(value)
  elseif value == nil then
    return ""
  end
  local field = type(value) == "table" and json(value, 1) or bl.system.printable(tostring(value))
  field = field:gsub("^%s*[=+%-@]", "'%0")
  return field:find('[",;]') and '"' .. field:gsub('"', '""') .. '"' or field
end

local function lines_of(columns, rows, heading, cell, join)
  local lines = {}
  for place = 0, #rows do
    local cells = {}
    for index, column in ipairs(columns) do
      cells[index] = place == 0 and heading(column) or cell(rows[place][column.key], column)
    end
    lines[place + 1] = join(cells)
  end
  return lines
end

function data.csv(value)
  local columns, rows = grid.flat(value)
  return table.concat(lines_of(columns, rows,
    function(column) return csv_field(tostring(column.key)) end,
    csv_field,
    function(cells) return table.concat(cells, ",") end), "\n")
end

local function markdown_field(shown)
  return (bl.system.printable(shown):gsub("[\\|`*<>%[%]&]", "\\%0"))
end

function data.markdown(value)
  local columns, rows = grid.flat(value)
  local function join(cells)
    return "| " .. table.concat(cells, " | ") .. " |"
  end
  local lines = lines_of(columns, rows,
    function(column) return markdown_field(column.title) end,
    function(cell, column) return markdown_field(text.inline(cell, column.kind)) end,
    join)
  local rules = {}
  for index, column in ipairs(columns) do
    rules[index] = rows[1] and type(rows[1][column.key]) == "number" and "---:" or "---"
  end
  table.insert(lines, 2, join(rules))
  return table.concat(lines, "\n") .. "\n"
end

return data
