-- Values as a person reads them, by the kind of their column.
local system = require("burstlab.core").system

local format = {}

function format.count(value)
  local whole = math.tointeger(value)
  if not whole then
    return format.number(value)
  end
  local digits, found = tostring(whole), 1
  while found > 0 do
    digits, found = digits:gsub("^(-?%d+)(%d%d%d)", "%1,%2")
  end
  return digits
end

-- Four significant digits, but never an exponent where the whole number is short.
function format.number(value)
  local size = math.abs(value)
  if math.type(value) == "integer" or (size >= 9999.5 and size < 1e12) then
    return format.count(math.floor(value + 0.5))
  end
  return ("%.4g"):format(value == 0 and 0 or value)
end

format.duration = system.format_duration

function format.instant(seconds)
  return (("%.9f"):format(seconds):gsub("(%.%d%d%d%d%d%d)000$", "%1")) .. "s"
end

function format.percent(fraction)
  return (("%.1f%%"):format(100 * fraction):gsub("^%-0%.0%%", "0.0%%"))
end

function format.bytes(value)
  local units, unit = {"B", "KiB", "MiB", "GiB", "TiB", "PiB"}, 1
  while math.abs(value) >= 1024 and unit < #units do
    value, unit = value / 1024, unit + 1
  end
  return (math.abs(value) >= 999.5 and "%.0f%s" or "%.3g%s"):format(value, units[unit])
end

function format.rate(per_second)
  return format.number(per_second) .. "/s"
end

format.text = tostring

-- "1 file", "2,602 files".
function format.plural(count, noun, nouns)
  return format.count(count) .. " " .. (count == 1 and noun or nouns or noun .. "s")
end

-- The shortest spelling that reads back as the same number.
function format.exact(value)
  if math.type(value) == "integer" then
    return tostring(value)
  end
  for digits = 15, 16 do
    local text = ("%." .. digits .. "g"):format(value)
    if tonumber(text) == value then
      return text
    end
  end
  return ("%.17g"):format(value)
end

-- Breaks prose at spaces. Lines that are indented are kept as they are.
function format.wrap(text, width, indent)
  indent = indent or ""
  local lines = {}
  for paragraph in (text .. "\n"):gmatch("(.-)\n") do
    local line
    for word in paragraph:gmatch(paragraph:find("^%s") and ".+" or "%S+") do
      if line and #line + 1 + #word > width then
        lines[#lines + 1], line = line, nil
      end
      line = (line and line .. " " or indent) .. word
    end
    lines[#lines + 1] = line or ""
  end
  return table.concat(lines, "\n")
end

return format
