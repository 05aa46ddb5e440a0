-- Plain data as Lua source that reads back the same, whatever text it holds.
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local system = require("burstlab.core").system

local literal = {}

local ESCAPES = {["\\"] = "\\\\", ['"'] = '\\"', ["\n"] = "\\n", ["\t"] = "\\t", ["\r"] = "\\r"}

local function quote(text)
  local risky = system.printable(text) == text and '[\\"]' or '[\0-\31\\"\127-\255]'
  return '"' .. text:gsub(risky, function(byte)
    return ESCAPES[byte] or ("\\x%02x"):format(byte:byte())
  end) .. '"'
end

local function number(value)
  if value ~= value then
    return "0/0"
  elseif math.abs(value) == math.huge then
    return value > 0 and "math.huge" or "-math.huge"
  end
  return format.exact(value)
end

local function is_name(key)
  return type(key) == "string" and key:find("^[%a_][%w_]*$") and load("local " .. key) ~= nil
end

local function constructor(value)
  local items = {}
  for _, key in ipairs(expect.sorted_keys(value)) do
    local prefix = ""
    if key ~= #items + 1 then
      prefix = (is_name(key) and key or "[" .. literal.of(key) .. "]") .. " = "
    end
    items[#items + 1] = prefix .. literal.of(value[key])
  end
  return "{" .. table.concat(items, ", ") .. "}"
end

local Code = {}

-- Marks text as source already, to be pasted as it is. Never for a user's text.
function literal.code(source)
  return setmetatable({source = source}, Code)
end

function literal.of(value)
  local kind = type(value)
  if kind == "string" then
    return quote(value)
  elseif kind == "number" then
    return number(value)
  elseif kind == "table" then
    return getmetatable(value) == Code and value.source or constructor(value)
  elseif kind == "boolean" or kind == "nil" then
    return tostring(value)
  end
  expect.fail("a %s cannot be written as data", kind)
end

-- Replaces $1 to $9 with the values that follow. A call's trailing {} or nil is dropped.
function literal.fill(template, ...)
  local values = {...}
  local tidy = template:gsub("([(,] ?)%$(%d)%)", function(before, place)
    local value = values[tonumber(place)]
    if value == nil or (type(value) == "table" and next(value) == nil) then
      return before == "(" and "()" or ")"
    end
  end)
  return (tidy:gsub("%$(%d)", function(place)
    return literal.of(values[tonumber(place)])
  end))
end

return literal
