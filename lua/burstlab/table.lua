-- The three shapes of result. All are plain Lua tables with a metatable:
--   a list is a sequence of values, a record has named fields, a table is a sequence of rows.
-- A column is "key", "key:kind", "key=title:kind" or {key =, kind =, title =}.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local KINDS = {"text", "count", "number", "duration", "instant", "percent", "bytes", "rate"}

local function parse_columns(columns)
  local parsed = {}
  for place, column in ipairs(expect.type(columns, "table", "the columns")) do
    if type(column) == "string" then
      local key, kind = column:match("^(.*):(%a+)$")
      local bare, title = (key or column):match("^([%w_]+)=(.+)$")
      column = {key = bare or key or column, kind = kind, title = title}
    end
    expect.options(column, {"key", "kind", "title"})
    parsed[place] = {
      key = expect.type(column.key, "string", "a column's key"),
      kind = column.kind and expect.choice(column.kind, KINDS, "kind of column"),
      title = column.title or column.key,
    }
  end
  return parsed
end

local function render(value)
  return bl.render(value, {output = "table"})
end

local Table = {}

bl.classes.table = Table
bl.shapes.list = {__name = "list", __tostring = render}

function bl.shapes.record(columns)
  return {__name = "record", __tostring = render, columns = parse_columns(columns)}
end

function bl.shapes.table(columns)
  return {__name = "table", __tostring = render, __index = Table, columns = parse_columns(columns)}
end

local function keys_of(rows)
  local seen = {}
  for _, row in ipairs(rows) do
    for key in pairs(expect.type(row, "table", "a row")) do
      seen[key] = true
    end
  end
  return expect.sorted_keys(seen)
end

function bl.list(values)
  return setmetatable(expect.type(values, "table", "the values"), bl.shapes.list)
end

function bl.record(fields, columns)
  expect.type(fields, "table", "the fields")
  return setmetatable(fields, bl.shapes.record(columns or expect.sorted_keys(fields)))
end

function bl.table(rows, columns)
  expect.type(rows, "table", "the rows")
  return setmetatable(rows, bl.shapes.table(columns or keys_of(rows)))
end

-- "list", "record", "table", the name of a class such as "trace", or else Lua's own type.
function bl.type(value)
  local meta = getmetatable(value)
  if type(meta) == "string" then
    return meta
  elseif type(value) == "table" then
    return meta and meta.__name or "plain table"
  end
  return type(value)
end

function Table:columns()
  return parse_columns(getmetatable(self).columns)
end

local function find_column(self, key)
  local keys = {}
  for place, column in ipairs(getmetatable(self).columns) do
    if column.key == key then
      return column
    end
    keys[place] = column.key
  end
  expect.choice(key, keys, "column")
end

function Table:column(key)
  find_column(self, key)
  local values = {}
  for place, row in ipairs(self) do
    values[place] = row[key]
  end
  return bl.list(values)
end

function Table:select(...)
  local columns = {}
  for place, key in ipairs {...} do
    columns[place] = find_column(self, key)
  end
  local selected = bl.table(table.move(self, 1, #self, 1, {}), columns)
  -- A sweep leaves its seed and grid here.
  getmetatable(selected).origin = getmetatable(self).origin
  return selected
end

local function like(self, rows)
  return setmetatable(rows, getmetatable(self))
end

function Table:head(count)
  expect.type(count, "number", "the count")
  return like(self, table.move(self, 1, math.floor(math.min(count, #self)), 1, {}))
end

-- `test` is a function of a row, or a table of the values that a row must have.
function Table:filter(test)
  if type(test) == "table" then
    local wanted = test
    for key in pairs(wanted) do
      find_column(self, key)
    end
    test = function(row)
      for key, value in pairs(wanted) do
        if row[key] ~= value then
          return false
        end
      end
      return true
    end
  end
  expect.type(test, "function", "the test")
  local kept = {}
  for _, row in ipairs(self) do
    if test(row) then
      kept[#kept + 1] = row
    end
  end
  return like(self, kept)
end

local function sort_key(value)
  if type(value) == "boolean" then
    return value and 1 or 0
  elseif type(value) == "table" or type(value) == "userdata" then
    return format.text(value)
  end
  return value == value and value or nil
end

-- A stable sort into a new table; "-key" falls. Rows without the value come last either way.
function Table:sort(key)
  local sign, name = expect.type(key, "string", "the column"):match("^(%-?)(.*)$")
  find_column(self, name)
  local order, values = {}, {}
  for place, row in ipairs(self) do
    order[place], values[place] = place, sort_key(row[name])
  end
  table.sort(order, function(i, j)
    local a, b = values[i], values[j]
    if a == b then
      return i < j
    elseif a == nil or b == nil then
      return b == nil
    elseif type(a) ~= type(b) then
      return type(a) == "number"
    end
    return (a < b) == (sign == "")
  end)
  for place, from in ipairs(order) do
    order[place] = self[from]
  end
  return like(self, order)
end

function Table:save(path, options)
  bl.export(self, path, options)
end
