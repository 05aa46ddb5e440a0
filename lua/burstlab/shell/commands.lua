-- The one table of commands. It feeds dispatch, help, completion and the manual.
--
--   commands.define {
--     name = "plot heights",        two words make a subcommand
--     group = "Bursts",             one of GROUPS
--     summary = "...",              one line
--     description = [[...]],        optional paragraphs
--     arguments = {{"file", "file", "help"}, {"value", "number", "help", optional = true}},
--     options = {{"min-events", "integer", "help"}},
--     exports = true,               adds --out and --all, which sitting:show honours
--     examples = {"load example", "plot heights @1"},    run in order by the tests
--     run = function(sitting, args, options) end,
--   }
--
-- A parameter is {name, kind, help}; values.lua has the kinds, and a list of words is a choice.
-- `many = true` collects a list: the remaining arguments, or an option given again and again.
-- `verbatim = true` takes words that start with -- as that argument too.
-- `complete = function(sitting)` lists candidates. `options` has _ for - in its keys, so it can
-- be handed on to the Lua interface as it is.
local bl = require "burstlab"
local expect = require "burstlab.expect"

local commands = {}

commands.GROUPS = {
  "Traces", "Bursts", "Workloads", "Charts", "Queueing", "Simulation", "Studies", "Sitting",
  "Yours",
}

local KEYS = {
  "name", "group", "summary", "description", "arguments", "options", "exports", "examples", "run",
  "unrecorded",
}
local EXPORT_OPTIONS = {
  {"out", "path", "write the result to a file, in the format that its suffix names", shell = true},
  {"all", "flag", "show every row and column", shell = true},
}

local by_name, in_order, kept, loaded = {}, {}, {}, false

local function parameters(list)
  local parsed = {}
  for place, parameter in ipairs(list or {}) do
    parsed[place] = setmetatable({
      name = expect.type(parameter[1], "string", "a parameter's name"),
      key = parameter[1]:gsub("%-", "_"),
      kind = parameter[2] or "text",
      help = parameter[3] or "",
    }, {__index = parameter})
  end
  return parsed
end

-- The bundled commands load on first use, which keeps them out of the time to the first prompt.
local function load_bundled()
  if not loaded then
    loaded = true
    for _, name in ipairs(bl.system.list_names(bl.paths.modules .. "/commands", ".lua")) do
      require("burstlab.commands." .. name)
    end
  end
end

function commands.define(definition)
  load_bundled()
  local command = expect.copy(expect.options(definition, KEYS))
  expect.type(command.name, "string", "a command's name")
  expect.type(command.run, "function", "a command's run")
  command.group = expect.choice(command.group or "Yours", commands.GROUPS, "group")
  command.summary, command.examples = command.summary or "", command.examples or {}
  command.arguments, command.options = parameters(command.arguments), parameters(command.options)
  for _, option in ipairs(parameters(command.exports and EXPORT_OPTIONS or {})) do
    table.insert(command.options, option)
  end
  if by_name[command.name] then
    expect.fail("there is already a command '%s'", command.name)
  end
  by_name[command.name] = command
  in_order[#in_order + 1] = command
end

function commands.find(name)
  load_bundled()
  return by_name[name]
end

function commands.all()
  load_bundled()
  return in_order
end

-- The words that can follow `first` as its subcommands; without it, those that can start a line.
function commands.words(first)
  local words = {}
  for _, command in ipairs(commands.all()) do
    local head, tail = command.name:match("^(%S+) ?(.*)$")
    if not first then
      words[head] = true
    elseif head == first and tail ~= "" then
      words[tail] = true
    end
  end
  return expect.sorted_keys(words)
end

-- Has `save` store the sitting's variable `name`: pack(value) gives plain data for JSON, and
-- unpack(data) the value again. Unpacking must never run code.
function commands.keep(name, codec)
  kept[name] = codec
end

function commands.kept()
  load_bundled()
  return kept
end

return commands
