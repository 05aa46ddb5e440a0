-- A sitting: the variables that commands work on, and the history of what was done.
--
-- A command acts only by running Lua in the sitting, through `run` and `show`. So there is nothing
-- that only a command can do, and `history --lua` is the very code that ran.
local bl = require "burstlab"
local expect = require "burstlab.expect"
local hints = require "burstlab.shell.hints"
local literal = require "burstlab.literal"
local parse = require "burstlab.shell.parse"
local textfile = require "burstlab.textfile"
local words = require "burstlab.shell.words"

local Sitting = {}
Sitting.__index = Sitting

local HOW_TO_GET = {
  trace = "no trace is loaded; use 'load PATH', or 'load example' to try one",
  workload = "there is no workload yet; use 'fit'",
}

-- `variables` is where commands and inline Lua keep things: trace, workload and so on.
function Sitting.new(variables)
  variables = variables or setmetatable({}, {__index = _G})
  rawset(variables, "bl", bl)
  return setmetatable({variables = variables, history = {}}, Sitting)
end

-- A variable that the command cannot do without. `remedy` tells the user how to get it.
function Sitting:need(name, remedy)
  local value = self.variables[name]
  if value == nil then
    expect.fail("%s", remedy or HOW_TO_GET[name] or ("there is no %s yet"):format(name))
  end
  return value
end

local function compile(self, source)
  return load(source, "=lua", "t", self.variables)
end

-- An entry joins the history as soon as it has done something, so that the history stays true
-- even if the command then fails or is interrupted.
local function enter(self, entry)
  if not entry.entered and not entry.unrecorded then
    entry.entered = true
    table.insert(self.history, entry)
  end
end

local function note(self, source)
  if self.entry then
    table.insert(self.entry.lua, source)
    enter(self, self.entry)
  end
end

-- Runs a statement, with $1 to $9 standing for the values after it, and records it.
function Sitting:run(template, ...)
  local source = literal.fill(template, ...)
  assert(compile(self, source))()
  note(self, source)
end

-- Forgets the statement just run, for a command that has undone its effect.
function Sitting:retract()
  table.remove(self.entry.lua)
  if #self.entry.lua == 0 and self.history[#self.history] == self.entry then
    self.entry.entered = nil
    table.remove(self.history)
  end
end

-- Notes which files a table lists, so that @N can name one.
local function remember_list(self, value)
  local first = bl.type(value) == "table" and getmetatable(value).columns[1]
  if not first or first.key ~= "name" then
    return false
  end
  self.list = value
  return true
end

local function evaluate(self, template, ...)
  local source = literal.fill(template, ...)
  local value = assert(compile(self, "return " .. source))()
  self.result, self.variables.result = value, value
  if source ~= "result" then
    note(self, "result = " .. source)
  end
  return value
end

local function export(self, value, shell)
  bl.export(value, shell.out)
  note(self, literal.fill("bl.export(result, $1)", shell.out))
  bl.warn("wrote %s", shell.out)
  shell.out = nil
end

local function display(self, value, shell, is_aside)
  local options = {numbered = remember_list(self, value) or nil, all = shell.all}
  if is_aside and (bl.settings.output == "csv" or bl.settings.output == "json") then
    note(self, "bl.say(result)")
    return bl.say(value)
  end
  note(self, literal.fill("bl.show(result, $1)", options))
  options.more = self.call and self.call.command.exports and "add --all to see everything" or nil
  bl.show(value, options)
end

-- Shows an expression's value, or writes it where --out says; records that. The value is
-- returned, and kept in the variable `result`. A command's first result is its main one: only that
-- is exported, or shown as CSV or JSON, so that a program finds one document.
function Sitting:show(template, ...)
  local value, call = evaluate(self, template, ...), self.call or {shell = {}}
  if call.shell.out then
    export(self, value, call.shell)
  else
    display(self, value, call.shell, call.has_shown)
  end
  call.has_shown = true
  return value
end

-- As `show`, for what only confirms a change and is no result for a program.
function Sitting:echo(template, ...)
  display(self, evaluate(self, template, ...), {}, true)
end

-- Whether the command's main result goes out as JSON, which can hold several tables at once.
function Sitting:wants_json()
  local out = self.call.shell.out
  return out and out:lower():find("%.json$") ~= nil or not out and bl.settings.output == "json"
end

function Sitting:listed(place)
  if not self.list then
    expect.fail("@%s names a row of the last list, and there is none yet; use 'files'", place)
  elseif not self.list[place] then
    expect.fail("there is no row @%s: the last list has %d", place, #self.list)
  end
  return self.list[place].name
end

-- Inline Lua is what follows "=" or "lua", or a line that starts as Lua alone would.
function Sitting.lua_in(line)
  local after = line:match("^%s*=(.*)$") or line:match("^%s*lua%s(.*)$")
  if after then
    return (after:gsub("^%s+", ""))
  end
  local first, rest = line:match("^%s*([%a_][%w_]*)(.*)$")
  local keywords = {["for"] = 1, ["if"] = 1, ["while"] = 1, ["function"] = 1, ["local"] = 1,
    ["do"] = 1, ["repeat"] = 1}
  if first and (keywords[first] or rest:find("^[.:(%[{]") or rest:find("^%s*[=,]")) then
    return (line:gsub("^%s+", ""))
  end
end

-- True for Lua that needs more lines.
function Sitting.is_unfinished(line)
  local source = Sitting.lua_in(line)
  if not source or source == "" or load("return " .. source) then
    return false
  end
  local _, problem = load(source)
  local _, as_expression = load("return " .. source)
  return problem ~= nil and (problem:find("<eof>$") or as_expression:find("<eof>$")) ~= nil
end

local function run_lua(self, source)
  local expression = compile(self, "return " .. source)
  local chunk, problem = expression, nil
  if not chunk then
    chunk, problem = compile(self, source)
  end
  local results = table.pack((chunk or error(problem, 0))())
  local shown = expression and results.n > 0
  for place = 1, results.n do
    bl.show(results[place])
  end
  if shown and results.n > 1 then
    source = ("for _, value in ipairs {%s\n} do bl.show(value) end"):format(source)
  elseif shown then
    self.result, self.variables.result = results[1], results[1]
    source = ("result = %s\nbl.show(result)"):format(source)
  end
  -- A block of its own, since a local at the prompt ends with its line.
  note(self, source:find("%f[%w]local%f[%W]") and "do\n" .. source .. "\nend" or source)
end

local function run_command(self, found)
  words.check_quotes(found)
  found = parse.with_help(found)
  local command, used = parse.command(found, self.variables)
  self.entry.unrecorded, self.blame = command.unrecorded, command.name
  self.call = parse.call(command, found, used, self)
  command.run(self, self.call.args, self.call.options)
end

local function attempt(self, text, action, subject)
  local entry, outer = {text = text, lua = {}}, {self.entry, self.call, self.blame}
  self.entry, self.call, self.blame = entry, nil, nil
  local succeeded, problem = pcall(action, self, subject)
  local blame = self.blame
  self.entry, self.call, self.blame = outer[1], outer[2], outer[3]
  if not succeeded and blame and problem ~= "interrupted" then
    error(blame .. ": " .. hints.in_command_terms(problem), 0)
  elseif not succeeded then
    error(hints.for_lua(problem), 0)
  end
  enter(self, entry)
end

-- Runs a line of commands, stopping at the first that fails. Inline Lua takes the rest of it.
function Sitting:execute(line)
  local at = 1
  while at do
    local rest = line:sub(at):gsub("^%s+", "")
    local source = Sitting.lua_in(rest)
    if source then
      return attempt(self, rest, run_lua, source)
    end
    local found
    found, at = words.next_command(line, at)
    if #found > 0 then
      attempt(self, line:sub(found[1].first, found[#found].last), run_command, found)
    end
    at = not self.finished and at
  end
end

-- Drops what Ctrl-C may have left of the command that it broke into.
function Sitting:forget_command()
  self.entry, self.call, self.blame = nil, nil, nil
end

-- Runs and records a line without printing anything.
function Sitting:quietly(line)
  local before = bl.settings.quiet
  bl.settings.quiet = true
  local _ <close> = setmetatable({}, {__close = function() bl.settings.quiet = before end})
  self:execute(line)
end

-- Runs the lines that `next_line` gives. An error names `origin` and the line.
function Sitting:execute_lines(next_line, origin)
  local number = 0
  for line in next_line do
    number = number + 1
    local first = number
    line = number == 1 and textfile.without_mark(line) or line
    while Sitting.is_unfinished(line) do
      local more = next_line()
      if not more then
        break
      end
      line, number = line .. "\n" .. more, number + 1
    end
    local succeeded, problem = pcall(self.execute, self, line)
    if not succeeded then
      error(origin and ("%s:%d: %s"):format(origin, first, problem) or problem, 0)
    elseif self.finished then
      return
    end
  end
end

function Sitting:execute_text(text, origin)
  self:execute_lines((text .. "\n"):gmatch("(.-)\r?\n"), origin)
end

return Sitting
