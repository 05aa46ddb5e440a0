-- Splits a line into commands, and commands into words.
--
-- Spaces separate words and semicolons separate commands; quotes protect both. A backslash
-- protects only a space, a quote or a semicolon, so Windows paths can be typed as they are, and
-- inside double quotes \xHH spells any byte. A word that starts with # starts a comment.
local expect = require "burstlab.expect"
local system = require("burstlab.core").system

local words = {}

-- Returns the piece of a word at `at`, where the next begins, and the quote if it never closes.
local function read_piece(line, at)
  local first = line:sub(at, at)
  if first == "'" or first == '"' then
    local close = line:find(first, at + 1, true)
    local piece = line:sub(at + 1, (close or 0) - 1)
    if first == '"' then
      piece = piece:gsub("\\x(%x%x)", function(code) return string.char(tonumber(code, 16)) end)
    end
    return piece, (close or #line) + 1, not close and first or nil
  elseif line:find("^\\[%s'\";]", at) then
    return line:sub(at + 1, at + 1), at + 2
  end
  local piece = line:match("^.[^%s'\";\\]*", at)
  return piece, at + #piece
end

local function read_word(line, at)
  local word = {text = "", first = at, quoted = line:find("^['\"]", at) ~= nil}
  while line:find("^[^%s;]", at) do
    local piece
    piece, at, word.open_quote = read_piece(line, at)
    word.text = word.text .. piece
  end
  word.last = at - 1
  return word, at
end

-- The words of the command at `at`, each {text, first, last, quoted, open_quote}, and where the
-- next command starts, if there is one.
function words.next_command(line, at)
  local found = {}
  while true do
    at = line:find("[^ \t\r\f\v]", at)
    if not at then
      return found
    elseif line:find("^[;\n]", at) then
      return found, at + 1
    elseif line:find("^#", at) then
      return found, line:match("\n()", at)
    end
    found[#found + 1], at = read_word(line, at)
  end
end

function words.check_quotes(found)
  local last = found[#found]
  if last and last.open_quote then
    expect.fail("the quote %s never closes", last.open_quote)
  end
end

-- Spells text so that it reads back as one word, taken literally.
function words.quote(text)
  if system.printable(text) ~= text then
    return '"' .. text:gsub('[\0-\31"\\\127-\255]', function(byte)
      return ("\\x%02x"):format(byte:byte())
    end) .. '"'
  elseif text ~= "" and not text:find("[%s'\";*?[]") and not text:find("^[#@=-]")
    and not text:find("\\$") then
    return text
  end
  return "'" .. text:gsub("'", [['"'"']]) .. "'"
end

return words
