-- Runs a model's file and collects its declarations as plain data, with the line of every piece.
-- The file sees only the words below and Lua's pure libraries. Its strings are parsed in C.
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local system = require("burstlab.core").system

local reader = {}

local CHUNK = "=model"
local INSTRUCTIONS_MAX, DECLARATIONS_MAX = 50000000, 2000
local TYPES = {"boolean", "integer", "real"}
local PARTS = {
  cluster = {"on", "when", "after", "each"},
  arrivals = {"gap", "file", "size", "write"},
}
local BORROWED = {
  "assert", "error", "ipairs", "next", "pairs", "select", "tonumber", "tostring", "type",
}

-- Metatables: what integer(0) or average "#line" gives, and an error that has its line.
local Form, Located = {}, {}

local function fail(line, message, ...)
  error(setmetatable({line = line, message = message:format(...)}, Located))
end

-- The line of the model that is running.
local function current_line()
  for level = 2, math.huge do
    local frame = debug.getinfo(level, "Sl")
    if not frame or frame.source == CHUNK then
      return frame and frame.currentline or 1
    end
  end
end

local Source = {}
Source.__index = Source

-- Lua tells only the line of a call, so keys and strings are looked for in the text from there on.
local function new_source(text)
  text = text:gsub("\r\n?", "\n")
  local starts = {1}
  for after in text:gmatch("\n()") do
    starts[#starts + 1] = after
  end
  local without_comments = text:gsub("%-%-[^\n]*", function(comment)
    return (" "):rep(#comment)
  end)
  return setmetatable({text = text, bare = without_comments, starts = starts}, Source)
end

function Source:line_of(place, line)
  while self.starts[line + 1] and self.starts[line + 1] <= place do
    line = line + 1
  end
  return line
end

function Source:find_key(key, from)
  return key:find("^[%w_]+$") and self.bare:find("%f[%w_]" .. key .. "%s*=[^=]", from)
end

-- Only a whole string will do: the same words may also be part of an earlier one.
function Source:find_string(text, from)
  local first, last = self.text:find(text, from, true)
  while first and text ~= "" do
    if self.text:sub(math.max(first - 2, 1), first - 1):gsub("\n$", ""):find("[\"'%[]$")
      and self.text:find("^[\"'%]]", last + 1) then
      return first
    end
    first, last = self.text:find(text, first + 1, true)
  end
end

-- Gives each entry its lines, and puts them in the order in which they are written.
function Source:locate(declaration, next_line)
  local line = declaration.line
  local from, to = self.starts[line] or 1, self.starts[next_line] or math.huge
  local function within(place)
    return place and place < to and place or nil
  end
  local places = {}
  for _, entry in ipairs(declaration.entries) do
    local key = entry.name ~= "actions" and within(self:find_key(entry.name, from))
    local text = entry.text and within(self:find_string(entry.text, key or from))
    places[entry] = key or text or math.huge
    entry.line = key and self:line_of(key, line) or line
    -- Actions that are not in the braces may be in a variable, written out further up.
    text = text or (entry.name == "actions" and self:find_string(entry.text or "", 1) or nil)
    entry.text_line = text and self:line_of(text, text < from and 1 or line) or entry.line
    entry.verbatim = text ~= nil
  end
  table.sort(declaration.entries, function(a, b)
    return places[a] < places[b] or (places[a] == places[b] and a.name < b.name)
  end)
end

local function new_form(form, text)
  return setmetatable({form = form, text = text}, Form)
end

-- A Lua value as the text of an expression.
local function spell(value, line)
  if type(value) == "number" then
    if value ~= value or math.abs(value) == math.huge then
      fail(line, "a value must be finite")
    end
    local text = format.exact(value)
    return math.type(value) == "float" and text:find("^%-?%d+$") and text .. ".0" or text
  elseif type(value) == "boolean" then
    return tostring(value)
  elseif value ~= nil and type(value) ~= "string" then
    fail(line, "expected a number, true, false or an expression in quotes, not a %s", type(value))
  elseif value and value:find("\0", 1, true) then
    fail(line, "a text cannot hold a zero byte")
  end
  return value
end

local function one_of(...)
  local words = table.pack(...)
  for place = 1, math.max(words.n, 1) do
    if type(words[place]) ~= "string" or not words[place]:find("^[%w_ .-]+$") then
      fail(current_line(), 'one_of takes words, as in one_of("idle", "busy")')
    end
  end
  return new_form("one_of", "'" .. table.concat(words, "', '") .. "'")
end

local function form_makers()
  local makers = {one_of = one_of}
  for _, form in ipairs {"tally", "average", "final", table.unpack(TYPES)} do
    makers[form] = function(value)
      if form == "tally" and value ~= nil then
        fail(current_line(), "a tally takes no expression; observe(name, value) gives it values")
      end
      return new_form(form, spell(value, current_line()))
    end
  end
  return makers
end

-- What `key = value` means among attributes, parameters or statistics.
local function form_of(value, makers)
  for form, maker in pairs(makers) do
    if value == maker and form ~= "one_of" then
      return new_form(form)
    end
  end
  if type(value) == "number" or type(value) == "boolean" then
    local form = ({integer = "integer", float = "real"})[math.type(tonumber(value) or "")]
    return new_form(form or "boolean", spell(value, current_line()))
  end
  return getmetatable(value) == Form and value or new_form("code")
end

local function code_entry(declaration, key, value)
  local parts = PARTS[declaration.kind]
  if declaration.kind == "cluster" and key == 1 then
    key = "actions"
  elseif type(key) ~= "string" then
    fail(declaration.line, "unexpected item in %s \"%s\"; %s", declaration.kind, declaration.name,
      key == 2 and "put all its actions in one string" or "give its parts by name")
  elseif not pcall(expect.choice, key, parts, "") then
    return {name = key, problem = ("unknown part '%s'; %s"):format(key, expect.hint(key, parts))}
  end
  if type(value) ~= "string" and (declaration.kind == "cluster" or type(value) == "function") then
    return {name = key, problem = ("%s must be text in quotes, not a %s"):format(key, type(value))}
  end
  return {name = key, form = "code", text = spell(value, declaration.line)}
end

local function typed_entry(declaration, key, value, makers)
  if type(key) ~= "string" or key:find("\0", 1, true) then
    fail(declaration.line, "every entry of %s needs a name, as in size = real", declaration.kind)
  end
  local form = form_of(value, makers)
  return {name = key, form = form.form, text = form.text}
end

local function fill(declaration, body, makers)
  if type(body) ~= "table" then
    fail(declaration.line, "%s needs its parts in braces", declaration.kind)
  end
  local make_entry = PARTS[declaration.kind] and code_entry or typed_entry
  for place, key in ipairs(expect.sorted_keys(body)) do
    declaration.entries[place] = make_entry(declaration, key, body[key], makers)
  end
end

local function declaring_words(declarations, makers)
  local function declare(kind, name)
    local declaration = {kind = kind, name = name, line = current_line(), entries = {}}
    if #declarations == DECLARATIONS_MAX then
      fail(declaration.line, "a model may have at most %d declarations", DECLARATIONS_MAX)
    end
    declarations[#declarations + 1] = declaration
    return function(body)
      fill(declaration, body, makers)
    end
  end
  local words = {}
  for _, kind in ipairs {"parameters", "report"} do
    words[kind] = function(body)
      declare(kind, "")(body)
    end
  end
  for _, kind in ipairs {"object", "pool", "queue", "alarm", "arrivals", "cluster"} do
    words[kind] = function(name)
      if type(name) ~= "string" then
        fail(current_line(), '%s needs a name first, as in %s "name" {...}', kind, kind)
      end
      return declare(kind, spell(name, current_line()))
    end
  end
  return words
end

local function environment(declarations)
  local makers = form_makers()
  local words = expect.copy(makers, declaring_words(declarations, makers))
  local names = expect.sorted_keys(words)
  for _, library in ipairs {"string", "table", "math"} do
    words[library] = expect.copy(_G[library])
  end
  -- A model must be the same each time that it is loaded.
  words.math.random, words.math.randomseed = nil, nil
  for _, name in ipairs(BORROWED) do
    words[name] = _G[name]
  end
  return setmetatable(words, {__index = function(_, name)
    local closest = system.suggest(tostring(name), names)
    fail(current_line(), "unknown name '%s'; %s", name,
      closest and ("did you mean '%s'?"):format(closest) or "expressions and actions go in quotes")
  end})
end

-- In a coroutine of its own, whose hook leaves the one for Ctrl-C alone.
local function run(text, declarations)
  local chunk, problem = load(text, CHUNK, "t", environment(declarations))
  if not chunk then
    error(problem, 0)
  end
  local thread = coroutine.create(chunk)
  debug.sethook(thread, function()
    fail(current_line(), "the model's Lua does not finish")
  end, "", INSTRUCTIONS_MAX)
  local succeeded, raised = coroutine.resume(thread)
  if not succeeded then
    error(raised, 0)
  end
end

local function check(declaration)
  for _, entry in ipairs(declaration.entries) do
    if entry.problem then
      fail(entry.line, "%s", entry.problem)
    end
  end
end

local function collect(text)
  local declarations, source = {}, new_source(text)
  run(text, declarations)
  for _, declaration in ipairs(declarations) do
    local next_line = math.huge
    for _, other in ipairs(declarations) do
      next_line = other.line > declaration.line and math.min(other.line, next_line) or next_line
    end
    source:locate(declaration, next_line)
    check(declaration)
  end
  return declarations
end

function reader.summary(text)
  return text:match("^%-%- *([^\r\n]*)")
end

-- The data that bl.system.spec_new takes.
function reader.read(text, name, path)
  text = text:gsub("^\xef\xbb\xbf", "")
  local succeeded, result = pcall(collect, text)
  if getmetatable(result) == Located then
    expect.fail("%s:%d: %s", path, result.line, result.message)
  elseif result == "interrupted" then
    error(result, 0)
  elseif not succeeded then
    expect.fail("%s:%s", path, tostring(result):match("^model:(.*)$") or " " .. tostring(result))
  end
  return {
    name = name, path = path, summary = reader.summary(text), source = text, declarations = result,
  }
end

return reader
