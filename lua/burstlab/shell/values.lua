-- The kinds of value that a command takes. Each parser gives nil for a word it cannot read.
local expect = require "burstlab.expect"

local values = {}

local SECONDS = {
  ns = 1e-9, us = 1e-6, ["µs"] = 1e-6, ms = 1e-3, s = 1, sec = 1, m = 60, min = 60, h = 3600,
  d = 86400, w = 604800, y = 31557600,
}
local BYTES = {
  b = 1, k = 1 << 10, kib = 1 << 10, kb = 1e3, m = 1 << 20, mib = 1 << 20, mb = 1e6,
  g = 1 << 30, gib = 1 << 30, gb = 1e9, t = 1 << 40, tib = 1 << 40, tb = 1e12,
}

local function number(text)
  local percent = tonumber(text:match("^(.*)%%$") or "")
  return percent and percent / 100 or tonumber(text)
end

-- Dividing by a whole number keeps 250ms at exactly the double that 0.25 is.
local function in_seconds(amount, unit)
  return unit < 1 and amount / math.floor(1 / unit + 0.5) or amount * unit
end

local function duration(text)
  local total = tonumber(text)
  if total or text == "" then
    return total
  end
  total = 0
  local rest = text:gsub("([%d.]+)([^%d.]+)", function(amount, unit)
    if tonumber(amount) and SECONDS[unit] then
      total = total + in_seconds(tonumber(amount), SECONDS[unit])
      return ""
    end
  end)
  return rest == "" and total or nil
end

local function bytes(text)
  local amount, unit = text:match("^([%d.]+)(%a+)$")
  if not amount then
    return math.tointeger(tonumber(text))
  end
  return tonumber(amount) and BYTES[unit:lower()]
    and math.tointeger((tonumber(amount) * BYTES[unit:lower()] + 0.5) // 1)
end

-- "1,2,5", "1:15" or "0:1:0.25".
local function numbers(text)
  local from, to, step = text:match("^([^:]+):([^:]+):?([^:]*)$")
  local list = {}
  if from then
    from, to, step = duration(from), duration(to), step == "" and 1 or duration(step)
    if not (from and to and step and step > 0 and to >= from and (to - from) / step <= 1e6) then
      return nil
    end
    for place = 0, math.floor((to - from) / step + 1e-9) do
      list[place + 1] = tonumber(("%.14g"):format(from + place * step))
    end
    return list
  end
  for item in (text .. ","):gmatch("(.-),") do
    local value = number(item) or duration(item)
    if not value then
      return nil
    end
    list[#list + 1] = value
  end
  return list
end

-- NAME=VALUE, where the value is a number, a duration, true or false if it reads as one.
local function setting(text)
  local name, value = text:match("^([%a_][%w_.-]*)=(.+)$")
  if not name then
    return nil
  elseif value == "true" or value == "false" then
    return {name = name, value = value == "true", text = value}
  end
  return {name = name, value = number(value) or duration(value) or value, text = value}
end

local function verbatim(text)
  return text
end

local function path(text)
  local home = os.getenv("HOME")
  return home and text:find("^~/") and home .. text:sub(2) or text
end

values.KINDS = {
  text = {parse = verbatim},
  path = {parse = path},
  file = {parse = verbatim}, -- a name in the trace, or @N for a row of the last list
  number = {parse = number, wanted = "a number"},
  integer = {parse = function(text) return math.tointeger(tonumber(text)) end,
    wanted = "a whole number"},
  duration = {parse = duration, wanted = "a duration such as 250ms, 90s or 2h"},
  bytes = {parse = bytes, wanted = "a size such as 4096, 64KiB or 1MiB"},
  numbers = {parse = numbers, wanted = "numbers such as 1,2,5 or a range such as 1:15"},
  setting = {parse = setting, wanted = "NAME=VALUE"},
}

function values.parse(kind, text, name)
  if type(kind) == "table" then
    return expect.choice(text, kind, name)
  end
  local value = values.KINDS[kind].parse(text)
  if value == nil then
    expect.fail("%s must be %s, not '%s'", name, values.KINDS[kind].wanted, text)
  end
  return value
end

-- A list of settings as one table.
function values.settings(list)
  local map = {}
  for _, item in ipairs(list or {}) do
    map[item.name] = item.value
  end
  return map
end

return values
