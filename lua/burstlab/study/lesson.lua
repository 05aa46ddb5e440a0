-- A lesson being played. It has a sitting of its own, in which the student can run any command.
local bl = require "burstlab.core"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local inline = require("burstlab.render.text").inline
local Question = require "burstlab.study.question"
local scripts = require "burstlab.study.scripts"
local Sitting = require "burstlab.shell.sitting"

local Lesson, methods = {}, {}
local meta = {
  __name = "lesson",
  __index = methods,
  __tostring = function(self) return "lesson: " .. self.title end,
}

bl.classes.lesson = methods

local TRIES, WIDEST = 3, 78

-- Charts are drawn for a terminal this short, to leave room for a question under them.
local FIGURE_ROWS = 19

local GUIDE = "At any question you may run commands, or type hint, skip or quit."

-- `options` has title, seed, answers and input.
function Lesson.new(options)
  options.sitting, options.rows, options.printed = Sitting.new(), {}, 0
  options.variables = options.sitting.variables
  options.paged = not options.answers and not options.input and bl.system.terminal().input
  options.input = options.input or require("burstlab.shell.prompt").ask
  return setmetatable(options, meta)
end

-- Talking

local function leave(self)
  self.left = true
  scripts.exit()
end

local function read_line(self, prompt)
  self.printed = 0
  local line = self.input(prompt, function(typed)
    return require("burstlab.shell.complete")(self.sitting, typed)
  end)
  line = line and line:match("^%s*(.-)%s*$")
  return (line == nil or line == "quit" or line == "exit") and leave(self) or line
end

-- Waits for the student rather than scroll away what they have not read.
local function make_room(self, lines)
  if self.paged and self.printed > 0 and self.printed + lines >= bl.display().height then
    read_line(self, "(Enter to go on) ")
  end
  self.printed = self.printed + lines
end

local function put(self, text)
  make_room(self, select(2, text:gsub("\n", "")) + 1)
  bl.say(text)
end

-- Fills paragraphs to the terminal's width; indented lines stay as they are.
local function fill(text)
  text = text:gsub("^\n+", ""):gsub("%s+$", ""):gsub("([^\n])\n([^%s])", "%1 %2")
  return format.wrap(text, math.min(bl.display().width - 1, WIDEST))
end

-- Replaces {name} and {name:kind} with the lesson's variables, shown as a column of that kind is.
local function spell(self, text)
  expect.type(text, "string", "the text")
  return (text:gsub("{([%a_][%w_]*):?(%a*)}", function(name, kind)
    local value = rawget(self.variables, name)
    return value ~= nil and inline(value, kind ~= "" and kind or nil)
  end))
end

local function tell(self, text)
  put(self, fill(spell(self, text)))
end

function Lesson.open(self)
  put(self, ("%s\n%s"):format(self.title, ("="):rep(math.min(#self.title, WIDEST))))
  if not self.answers then
    tell(self, GUIDE)
  end
  return self
end

function methods:say(text)
  put(self, "\n" .. fill(spell(self, text)))
end

function methods:set(variables)
  for name, value in pairs(expect.type(variables, "table", "the variables")) do
    self.variables[name] = value
  end
end

function methods:show(value)
  put(self, "")
  local height = bl.type(value) == "chart" and math.min(bl.display().height, FIGURE_ROWS) or nil
  local shown = bl.render(value, {output = "table", height = height, all = not height})
  make_room(self, select(2, shown:gsub("\n", "")) + 1)
  io.stdout:write(shown, "\n")
end

local function execute(self, line)
  local before = bl.settings.height
  local _ <close> = setmetatable({}, {__close = function() bl.settings.height = before end})
  bl.settings.height = math.min(bl.display().height, FIGURE_ROWS)
  self.sitting:execute(line)
end

-- Shows a command as if it had been typed, so that the student learns it too.
function methods:run(line)
  line = spell(self, line)
  make_room(self, line:find("^plot ") and FIGURE_ROWS - 1 or FIGURE_ROWS // 2)
  bl.say("\nlesson> " .. line)
  execute(self, line)
  return self.variables.result
end

-- Asking

local function is_command(line)
  local first = line:match("^[^%s;]*")
  return Sitting.lua_in(line) ~= nil or commands.find(first) ~= nil or #commands.words(first) > 0
end

-- A student's mistake in a command must not end the lesson.
local function attempt(self, line)
  local succeeded, problem = pcall(execute, self, line)
  if not succeeded then
    bl.say("%s", problem)
  end
  return succeeded
end

local function give_hint(self, step)
  step.hinted = math.min((step.hinted or 0) + 1, #step.hints)
  tell(self, step.hints[step.hinted] and "Hint: " .. step.hints[step.hinted]
    or "There is no hint for this one; 'skip' shows the answer.")
end

local function pose(self, step)
  local text = fill(("Q%d. %s"):format(#self.rows + 1, spell(self, step.text):gsub("^\n+", "")))
  put(self, "\n" .. text .. (step.menu and step:menu() and "\n" .. step:menu() or ""))
end

-- Deals with everything but answers and commands. Returns nil once the student skips.
local function next_reply(self, step, prompt)
  while not self.answers do
    local line = read_line(self, prompt)
    if line == "skip" then
      return nil
    elseif line == "hint" or line == "?" then
      give_hint(self, step)
    elseif line == "" or line == "again" then
      pose(self, step)
    elseif line == "help" then
      tell(self, GUIDE .. " An empty line repeats the question; 'help NAME' explains a command.")
    else
      return line
    end
  end
end

local function conclude(self, step, solution, outcome, tries)
  if step.explain then
    tell(self, step.explain)
  end
  table.insert(self.rows, {
    question = #self.rows + 1, outcome = outcome, tries = tries, answer = solution,
  })
  return outcome == "right"
end

-- Returns the outcome and the number of answers given.
local function take_answers(self, question)
  local tries = 0
  while tries < TRIES do
    local reply = next_reply(self, question, "answer> ")
    if not reply then
      return "skipped", tries
    end
    local given = question:read(reply)
    if given ~= nil then
      local right, remark = question:judge(given)
      tries = tries + 1
      if right then
        return "right", tries
      end
      tell(self, remark .. (tries < TRIES and " Try again, or ask for a hint." or ""))
    elseif is_command(reply) then
      attempt(self, reply)
    else
      tell(self, ("Answer with %s; or run a command."):format(question:wanted()))
    end
  end
  return "wrong", tries
end

function methods:ask(description)
  local question = Question.new(description)
  pose(self, question)
  local outcome, tries = take_answers(self, question)
  local solution = question:solution()
  put(self, (outcome == "right" and "Right: %s." or "The answer is %s."):format(solution))
  return conclude(self, question, solution, outcome, tries)
end

-- Returns the outcome and the number of commands that it took.
local function take_commands(self, task)
  local tries, last_remark = 0, select(2, task.check())
  while true do
    local reply = next_reply(self, task, "lesson> ")
    if not reply then
      return "skipped", tries
    elseif attempt(self, reply) then
      local checked, done, remark = pcall(task.check)
      if checked and done then
        return "right", tries + 1
      elseif not checked or remark ~= last_remark then
        -- A command that only looked at something is no try, and needs no remark.
        tries, last_remark = tries + 1, checked and remark or nil
        tell(self, checked and remark or "That removed something that this task needs; try 'skip'.")
      end
    end
  end
end

function methods:try(description)
  expect.options(expect.type(description, "table", "a task"),
    {1, "check", "solution", "hint", "explain"})
  local task = {
    text = expect.type(description[1], "string", "a task's text"),
    check = expect.type(description.check, "function", "a task's check"),
    hints = type(description.hint) == "string" and {description.hint} or description.hint or {},
    explain = description.explain,
  }
  local solution = spell(self, expect.type(description.solution, "string", "a task's solution"))
  local before = {}
  for name, value in pairs(self.variables) do
    before[name] = value
  end
  pose(self, task)
  local outcome, tries = take_commands(self, task)
  if outcome == "right" then
    put(self, "That does it.")
  else
    self:set(before)
    self:run(solution)
    if not task.check() then
      expect.fail("the lesson's own solution, '%s', does not pass its check", solution)
    end
  end
  return conclude(self, task, solution, outcome, tries)
end

-- Says how it went, and returns the score.
function Lesson.close(self)
  local questions = bl.table(self.rows, {"question", "outcome", "tries", "answer"})
  local right = questions:filter {outcome = "right"}
  local score = bl.record({
    finished = not self.left, asked = #questions, right = #right,
    first_try = #right:filter {tries = 1}, questions = questions,
  }, {"finished", "asked", "right", "first_try", "questions"})
  if not self.answers then
    bl.say("\nLesson %s: %d of %d right, %d at the first try.", self.left and "left" or "done",
      score.right, score.asked, score.first_try)
  end
  return score
end

return Lesson
