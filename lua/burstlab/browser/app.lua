-- The browser's state and keys, without a terminal.
--
-- It has screens, each a module with a `title`, a table of KEYS, new(app, options), and the methods
--   draw(page, area)   work()  does a little of what drawing found wanting; true if it did any
--   status()           commit()  records the changes so far as the sitting's commands
-- A row of KEYS is {name, help, bar =, [key] = action, ...}; `bar` puts it in the key bar.
local Page = require "burstlab.browser.page"
local chrome = require "burstlab.browser.chrome"

local App = {}
App.__index = App

local SCREENS = {require "burstlab.browser.files", (require "burstlab.browser.network")}

local function switch(self)
  self.screen:commit()
  self:open(self.place % #SCREENS + 1)
end

local function show_help(self)
  self.help = {first = 1}
end

local function leave(self)
  self.finished = true
end

App.KEYS = {
  {"Tab", "switch between the files and the queueing network", tab = switch},
  {"?", "this help", bar = "help", ["?"] = show_help, f1 = show_help},
  {"q", "leave; the changes stay, and are in the history", bar = "quit", q = leave},
}

-- `options` are {screen = "files" or "network", file =, method =}.
function App.new(sitting, options)
  local self = setmetatable({
    sitting = sitting, options = options, kinds = SCREENS, screens = {}, commands = {},
  }, App)
  self:open(options.screen == "network" and 2 or 1)
  return self
end

function App:open(place)
  self.screens[place] = self.screens[place] or SCREENS[place].new(self, self.options)
  self.place, self.screen = place, self.screens[place]
end

function App:say(message, ...)
  self.message = {message:format(...), "plain"}
end

-- Runs a command as if it had been typed at the prompt.
function App:record(line)
  self.sitting:quietly(line)
  table.insert(self.commands, line)
end

-- Reads a line at the foot of the screen: {label, text, accept =, change =, cancel =}.
function App:ask(question)
  question.text = question.text or ""
  self.question = question
end

local function edited(typed, key)
  if key == "backspace" then
    return (typed:gsub("[^\x80-\xbf]?[\x80-\xbf]*$", ""))
  end
  return key == "\21" and "" or #key == 1 and key >= " " and typed .. key or typed
end

local function answer(self, key)
  local question, action = self.question
  if key == "enter" or key == "escape" then
    self.question, action = nil, question[key == "enter" and "accept" or "cancel"]
  else
    local before = question.text
    question.text = edited(before, key)
    action = question.text ~= before and question.change
  end
  if action then
    action(question.text)
  end
end

local function perform(keys, key, subject)
  for _, row in ipairs(keys) do
    if type(row[key]) == "function" then
      row[key](subject)
      return true
    end
  end
end

local function dispatch(self, key)
  local scroll = ({up = -1, k = -1, down = 1, j = 1})[key]
  if self.help then
    self.help = scroll and {first = self.help.first + scroll} or nil
  elseif self.question and key ~= "up" and key ~= "down" then
    answer(self, key)
  elseif not perform(App.KEYS, key, self) and not perform(self.screen.KEYS, key, self.screen) then
    self:say("that key does nothing here; ? lists those that do")
  end
end

-- A key that fails, as a mistyped value does, leaves a message and the browser running.
function App:press(key)
  if key == "hang-up" then
    leave(self)
  elseif key ~= "redraw" then
    self.message = nil
    local succeeded, problem = pcall(dispatch, self, key)
    if problem == "interrupted" then
      error(problem, 0)
    elseif not succeeded then
      self.message = {tostring(problem), "warning"}
    end
  end
end

function App:work()
  return self.screen:work()
end

function App:draw(width, height, ascii)
  local page = Page.new(width, height, ascii)
  chrome.draw(self, page)
  return page
end

function App:commit()
  self.screen:commit()
end

return App
