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

return grid
