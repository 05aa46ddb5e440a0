-- Turns the words of one command into the command, its arguments and its options.
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local system = require("burstlab.core").system
local values = require "burstlab.shell.values"

local parse = {}

local SETTINGS = {output = "set output FORMAT", ascii = "set ascii on", threads = "set threads N"}

function parse.usage(command)
  local parts = {command.name}
  for _, argument in ipairs(command.arguments) do
    local shown = type(argument.kind) == "table" and table.concat(argument.kind, "|")
      or argument.name:upper()
    shown = shown .. (argument.many and "..." or "")
    parts[#parts + 1] = argument.optional and "[" .. shown .. "]" or shown
  end
  parts[#parts + 1] = #command.options > 0 and "[OPTIONS]" or nil
  return table.concat(parts, " ")
end

-- The command that the words name, and how many words that took.
function parse.lookup(words)
  local first, second = words[1].text, words[2] and words[2].text
  local subcommand = second and commands.find(first .. " " .. second)
  if subcommand then
    return subcommand, 2
  end
  return commands.find(first), 1
end

-- '?' stands for 'help', and 'COMMAND --help' for 'help COMMAND'.
function parse.with_help(words)
  local help, last = {text = "help"}, words[#words]
  if words[1].text == "?" then
    return {help, table.unpack(words, 2)}
  elseif #words > 1 and last.text == "--help" and not last.quoted then
    local _, used = parse.lookup(words)
    return {help, table.unpack(words, 1, used)}
  end
  return words
end

local function fail_unknown(words, variables)
  local first, second = words[1].text, words[2] and words[2].text
  local followers = commands.words(first)
  if #followers > 0 and second then
    expect.fail("no '%s %s'; %s", first, second, expect.hint(second, followers))
  elseif #followers > 0 then
    expect.fail("'%s' needs one of: %s", first, table.concat(followers, ", "))
  elseif variables and rawget(variables, first) ~= nil and not second then
    expect.fail("unknown command '%s'; '= %s' shows the variable of that name", first, first)
  end
  local closest = system.suggest(first, commands.words())
  expect.fail("unknown command '%s'; %s", first,
    closest and ("did you mean '%s'?"):format(closest) or "'help' lists them")
end

function parse.find_option(command, name)
  for _, option in ipairs(command.options) do
    if option.name == name:gsub("_", "-") then
      return option
    end
  end
end

local function store(into, parameter, word, name, sitting)
  local value = values.parse(parameter.kind, word.text, name)
  if parameter.kind == "file" and not word.quoted and value:find("^@%d+$") then
    value = sitting:listed(tonumber(value:sub(2)))
  end
  if parameter.many then
    into[parameter.key] = into[parameter.key] or {}
    table.insert(into[parameter.key], value)
  else
    into[parameter.key] = value
  end
end

-- Reads the option at `place` and returns the place after it.
local function read_option(call, words, place, sitting)
  local name, equals, text = words[place].text:match("^%-%-([^=]*)(=?)(.*)$")
  local option = parse.find_option(call.command, name)
  if not option and SETTINGS[name] then
    expect.fail("--%s belongs on the command line; here, use '%s'", name, SETTINGS[name])
  elseif not option then
    local names = {}
    for index, known in ipairs(call.command.options) do
      names[index] = "--" .. known.name
    end
    expect.fail("unknown option --%s; %s", name, expect.hint("--" .. name, names))
  end
  local into = option.shell and call.shell or call.options
  if option.kind == "flag" then
    if equals ~= "" then
      expect.fail("--%s takes no value", name)
    end
    into[option.key] = true
    return place + 1
  end
  local word = equals ~= "" and {text = text} or words[place + 1]
  if not word then
    expect.fail("--%s needs a value: %s", name, option.help)
  end
  store(into, option, word, "--" .. name, sitting)
  return place + (equals ~= "" and 1 or 2)
end

local function read_arguments(call, plain, sitting)
  local arguments = call.command.arguments
  for place, word in ipairs(plain) do
    local last = arguments[#arguments]
    local argument = arguments[place] or (last and last.many and last)
    if not argument then
      local followers = place == 1 and commands.words(call.command.name) or {}
      expect.fail("unexpected '%s'; %s", word.text,
        #followers > 0 and expect.hint(word.text, followers)
        or "usage: " .. parse.usage(call.command))
    end
    store(call.args, argument, word, argument.name:upper(), sitting)
  end
  local missing = arguments[#plain + 1]
  if missing and not missing.optional then
    expect.fail("%s is missing; usage: %s", missing.name:upper(), parse.usage(call.command))
  end
end

function parse.command(words, variables)
  local command, used = parse.lookup(words)
  if not command then
    fail_unknown(words, variables)
  end
  return command, used
end

-- Returns {command, args, options, shell}; `shell` holds the options that `exports` added.
function parse.call(command, words, used, sitting)
  local call = {command = command, args = {}, options = {}, shell = {}}
  local plain, place = {}, used + 1
  while words[place] do
    local argument = command.arguments[math.min(#plain + 1, #command.arguments)]
    local verbatim = argument and argument.verbatim
    if not verbatim and not words[place].quoted and words[place].text:find("^%-%-.") then
      place = read_option(call, words, place, sitting)
    else
      plain[#plain + 1], place = words[place], place + 1
    end
  end
  read_arguments(call, plain, sitting)
  return call
end

return parse
