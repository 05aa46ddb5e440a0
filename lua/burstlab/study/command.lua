-- Users' own commands. Each is a plain function, so the history can replay it like any other.
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local values = require "burstlab.shell.values"

local command = {}

local KEYS = {"name", "summary", "description", "arguments", "options", "examples", "run"}
local ANY_WORDS = {{"word", "text", "handed on as typed", optional = true, many = true}}

local functions = {}

-- A bare name stands for a parameter that takes text.
local function read_parameters(list, what)
  local kinds, parameters = expect.sorted_keys(values.KINDS), {}
  kinds[#kinds + 1] = what == "options" and "flag" or nil
  for place, given in ipairs(expect.type(list or {}, "table", "the " .. what)) do
    parameters[place] = type(given) == "string" and {given} or given
    local kind = expect.type(parameters[place], "table", "each of the " .. what)[2]
    if kind ~= nil and type(kind) ~= "table" then
      expect.choice(kind, kinds, "kind of value")
    end
  end
  return parameters
end

local function call_function(name, takes_any_words)
  return function(sitting, args, options)
    sitting:run("returned = bl.command.run($1, $2, $3)", name,
      takes_any_words and (args.word or {}) or args, options)
    if sitting.variables.returned ~= nil then
      sitting:show("returned")
    end
  end
end

local function run_line(line)
  local running = false
  return function(sitting)
    if running then
      expect.fail("this command calls itself")
    end
    local _ <close> = setmetatable({}, {__close = function() running = false end})
    running = true
    sitting:execute(line)
  end
end

function command.define(definition, run)
  definition = type(definition) == "string" and {name = definition, run = run} or definition
  expect.options(expect.type(definition, "table", "the command"), KEYS)
  local name, action = expect.type(definition.name, "string", "a command's name"), definition.run
  if not (name:find("^%a[%w_-]*$") or name:find("^%a[%w_-]* %a[%w_-]*$")) then
    expect.fail("a command's name is one or two plain words, not '%s'", name)
  end
  local is_line = type(action) == "string"
  local takes_any_words = not is_line and not definition.arguments
  commands.define {
    name = name,
    summary = definition.summary and expect.type(definition.summary, "string", "the summary")
      or is_line and action or "a command of your own",
    description = definition.description
      and expect.type(definition.description, "string", "the description"),
    arguments = takes_any_words and ANY_WORDS or read_parameters(definition.arguments, "arguments"),
    options = read_parameters(definition.options, "options"),
    examples = definition.examples and expect.type(definition.examples, "table", "the examples"),
    exports = not is_line,
    unrecorded = is_line,
    run = is_line and run_line(action)
      or expect.type(action, "function", "run") and call_function(name, takes_any_words),
  }
  functions[name] = not is_line and action or nil
end

function command.run(name, args, options)
  local action = functions[name]
    or expect.fail("no command of yours is called '%s'; is its start-up file missing?", name)
  return action(args or {}, options or {})
end

return command
