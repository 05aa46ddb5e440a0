-- What Tab does. Given the line up to the cursor, returns that text completed as far as is certain,
-- and the candidates to show if it could get no further.
local bl = require "burstlab"
local Sitting = require "burstlab.shell.sitting"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local parse = require "burstlab.shell.parse"
local values = require "burstlab.shell.values"
local words = require "burstlab.shell.words"

local MOST_SHOWN = 60

local function paths(prefix)
  local directory, found = prefix:match("^(.*/)") or "", {}
  local real = values.parse("path", directory)
  for _, entry in ipairs(bl.system.list_directory(real == "" and "." or real)) do
    local path = directory .. entry
    if path:sub(1, #prefix) == prefix and (entry:sub(1, 1) ~= "." or #prefix > #directory) then
      found[#found + 1] = path .. (bl.system.path_kind(real .. entry) == "directory" and "/" or "")
    end
  end
  return found
end

-- Names in the trace complete one directory at a time, as paths do.
local function trace_names(trace, prefix)
  local seen = {}
  for _, name in ipairs(bl.type(trace) == "trace" and trace:names() or {}) do
    if name:sub(1, #prefix) == prefix then
      seen[name:sub(1, name:find("/.", math.max(#prefix, 1) + 1) or -1)] = true
    end
  end
  return expect.sorted_keys(seen)
end

local function values_of(parameter, prefix, sitting)
  local found = {}
  if not parameter then
    return found
  elseif type(parameter.kind) == "table" then
    return {table.unpack(parameter.kind)}
  elseif parameter.kind == "path" then
    found = paths(prefix)
  elseif parameter.kind == "file" then
    found = trace_names(sitting.variables.trace, prefix)
  end
  local own = parameter.complete and parameter.complete(sitting) or {}
  return table.move(own, 1, #own, #found + 1, found)
end

-- The option or argument that the word after `before` would be a value of.
local function next_parameter(command, before, used)
  local plain, place = 0, used + 1
  while before[place] do
    local name = not before[place].quoted and before[place].text:match("^%-%-([^=]+)$")
    local option = name and parse.find_option(command, name)
    if option and option.kind ~= "flag" and not before[place + 1] then
      return option
    end
    plain = plain + (before[place].text:find("^%-%-") and 0 or 1)
    place = place + (option and option.kind ~= "flag" and 2 or 1)
  end
  local last = command.arguments[#command.arguments]
  return command.arguments[plain + 1] or (last and last.many and last or nil)
end

local function candidates(before, prefix, sitting)
  if #before == 0 then
    return commands.words()
  end
  local command, used = parse.lookup(before)
  local found = #before == 1 and commands.words(before[1].text) or {}
  if command and prefix:find("^%-") then
    for _, option in ipairs(command.options) do
      found[#found + 1] = "--" .. option.name
    end
  elseif command then
    local more = values_of(next_parameter(command, before, used), prefix, sitting)
    table.move(more, 1, #more, #found + 1, found)
  end
  return found
end

local function starting_with(prefix, all)
  local matches = {}
  for _, candidate in ipairs(all) do
    if type(candidate) == "string" and candidate:sub(1, #prefix) == prefix then
      matches[candidate] = true
    end
  end
  matches = expect.sorted_keys(matches)
  local first, last, shared = matches[1] or prefix, matches[#matches] or prefix, #prefix
  while shared < #first and first:byte(shared + 1) == last:byte(shared + 1) do
    shared = shared + 1
  end
  while shared > #prefix and not utf8.len(first:sub(1, shared)) do
    shared = shared - 1
  end
  return matches, first:sub(1, shared)
end

local function listing(matches, skipped)
  local shown, widths, widest = {}, {}, 0
  for place = 1, math.min(#matches, MOST_SHOWN) do
    shown[place], widths[place] = bl.system.printable(matches[place]:sub(skipped + 1))
    widest = math.max(widest, widths[place])
  end
  local across = math.max(bl.display().width // (widest + 2), 1)
  for place = 1, #shown - 1 do
    shown[place] = shown[place]
      .. (place % across == 0 and "\n" or (" "):rep(widest + 2 - widths[place]))
  end
  return table.concat(shown)
    .. (#matches > #shown and ("\n... and %d more"):format(#matches - #shown) or "")
end

local function complete_lua(sitting, line)
  local chain, prefix = line:match("([%w_.:]*)$"):match("^(.-)([%w_]*)$")
  local subject = sitting.variables
  for name in chain:gmatch("[%w_]+") do
    subject = type(subject) == "table" and subject[name] or nil
  end
  local members = chain:find(":$") and bl.classes[bl.type(subject)] or subject
  local matches, shared = starting_with(prefix,
    type(members) == "table" and expect.sorted_keys(members) or {})
  return line .. shared:sub(#prefix + 1), #matches > 1 and shared == prefix and listing(matches, 0)
end

-- Spells a word so far, leaving its quote open if more is to come.
local function spell(text, finished)
  local spelled = text:find("^%-%-[%w-]*$") and text or words.quote(text)
  if finished then
    return spelled .. (text:find("=$") and "" or " ")
  end
  return spelled ~= text and spelled:sub(1, -2) or spelled
end

return function(sitting, line)
  local found, at, start
  repeat
    start = at or 1
    if Sitting.lua_in(line:sub(start)) then
      return complete_lua(sitting, line)
    end
    found, at = words.next_command(line, start)
  until not at
  local last = found[#found]
  local word = last and last.last == #line and table.remove(found) or {text = "", first = #line + 1}
  local matches, shared = starting_with(word.text, candidates(found, word.text, sitting))
  if #matches == 0 then
    return line
  elseif #matches > 1 and shared == word.text then
    return line, listing(matches, #(word.text:match("^.*/") or ""))
  end
  return line:sub(1, word.first - 1) .. spell(shared, #matches == 1 and not shared:find("./$"))
end
