-- Any result as columns and rows, for the formats that know nothing else.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local grid = {}

-- The fields of a record or plain table, in the order shown. Undeclared ones stay hidden.
function grid.fields(value)
  local meta = getmetatable(value)
  if meta and meta.columns then
    return meta.columns
  end
  local fields = {}
  for place, key in ipairs(expect.sorted_keys(value)) do
    fields[place] = {key = key, title = tostring(key)}
  end
  return fields
end

function grid.is_sequence(value)
  local shape = bl.type(value)
  return shape == "list" or shape == "table"
    or (shape == "plain table" and (#value > 0 or next(value) == nil))
end

-- An object such as a chart stands for the table that its `data` method gives.
function grid.data_of(value)
  local methods = bl.classes[bl.type(value)]
  return methods and methods.data and value:data() or value
end

function grid.of(value)
  local shape = bl.type(value)
  if shape == "table" then
    return getmetatable(value).columns, value
  elseif shape == "record" or (shape == "plain table" and not grid.is_sequence(value)) then
    return grid.fields(value), {value}
  end
  local rows = {}
  for place, item in ipairs(grid.is_sequence(value) and value or {value}) do
    rows[place] = {value = item}
  end
  return {{key = "value", title = "value"}}, rows
end

-- Adds a table's rows below the others. Each starts as a copy of `common`.
local function append(stacked, name, rows, common)
  local first = #stacked.rows
  for place = 1, #rows do
    stacked.rows[first + place] = expect.copy(common)
  end
  for _, column in ipairs(getmetatable(rows).columns) do
    local key = stacked.owner[column.key] == "record" and name .. "." .. column.key or column.key
    if not stacked.owner[key] then
      stacked.owner[key] = name
      table.insert(stacked.columns, {key = key, title = key, kind = column.kind})
    end
    for place, row in ipairs(rows) do
      stacked.rows[first + place][key] = row[column.key]
    end
  end
end

-- A record is one row, unless it holds tables. These are then stacked, with the other fields
-- repeated on each row, and a column that says which table a row is from if there are several.
local function stack(record)
  local stacked, common, tables = {columns = {}, rows = {}, owner = {}}, {}, {}
  for _, field in ipairs(grid.fields(record)) do
    if bl.type(record[field.key]) == "table" then
      table.insert(tables, field.key)
    else
      table.insert(stacked.columns, field)
      common[field.key], stacked.owner[field.key] = record[field.key], "record"
    end
  end
  local is_labelled = #tables > 1 and not stacked.owner.table
  if is_labelled then
    table.insert(stacked.columns, {key = "table", title = "table"})
    stacked.owner.table = "record"
  end
  for _, name in ipairs(tables) do
    append(stacked, name, record[name], expect.copy(common, {table = is_labelled and name or nil}))
  end
  return stacked.columns, stacked.rows[1] and stacked.rows or {common}
end

-- As grid.of, but with no table inside a cell.
function grid.flat(value)
  value = grid.data_of(value)
  if bl.type(value) == "record" then
    return stack(value)
  end
  return grid.of(value)
end

return grid
