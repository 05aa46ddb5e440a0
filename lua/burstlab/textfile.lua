-- Scripts, models and networks, as an editor on any system may have saved them.
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local textfile = {}

local BYTES_MAX = 1 << 24
local UTF16_UNITS = {["\xff\xfe"] = "<I2", ["\xfe\xff"] = ">I2"}

local function from_utf16(bytes, unit_format)
  local high
  return (bytes:gsub("..", function(pair)
    local unit, before = unit_format:unpack(pair), high
    high = unit >> 10 == 0xd800 >> 10 and unit & 0x3ff or nil
    return high and "" or utf8.char(before and 0x10000 + (before << 10 | unit & 0x3ff) or unit)
  end))
end

function textfile.without_mark(text)
  return (text:gsub("^\u{feff}", ""))
end

-- The file as UTF-8 with LF ending its lines. `what` names it in an error: "a model".
function textfile.read(path, what, most)
  most = most or BYTES_MAX
  local file <close>, problem = io.open(path, "rb")
  local bytes, cause = (file or expect.fail("cannot open %s", problem)):read(most + 1)
  bytes = bytes or ""
  if cause then
    expect.fail("cannot read %s: %s", path, cause)
  elseif #bytes > most then
    expect.fail("%s is too long for %s, which has at most %s", path, what, format.bytes(most))
  end
  local unit_format = UTF16_UNITS[bytes:sub(1, 2)]
  local text = textfile.without_mark(unit_format and from_utf16(bytes, unit_format) or bytes)
  return (text:gsub("\r\n?", "\n"))
end

return textfile
