-- A lesson's question: reading a student's reply, and judging it.
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local values = require "burstlab.shell.values"

local Question = {}
Question.__index = Question

local KEYS = {1, "answer", "choices", "kind", "within", "traps", "hint", "explain"}
local KINDS = {"number", "count", "duration", "percent", "rate"}

-- Room for a hand calculation that rounds to two or three digits along the way.
local USUAL_TOLERANCE = 0.02

local function place_of(choices, text)
  for place, choice in ipairs(choices) do
    if choice:lower() == text:lower() then
      return place
    end
  end
end

function Question.new(given)
  expect.options(expect.type(given, "table", "a question"), KEYS)
  local self = setmetatable({
    text = expect.type(given[1], "string", "a question's text"), answer = given.answer,
    choices = given.choices, traps = given.traps or {}, explain = given.explain,
    hints = type(given.hint) == "string" and {given.hint} or given.hint or {},
  }, Question)
  if type(self.answer) == "boolean" then
    self.choices, self.answer = {"yes", "no"}, self.answer and "yes" or "no"
  end
  if self.choices then
    expect.choice(self.answer, expect.type(self.choices, "table", "the choices"), "answer")
    return self
  end
  expect.type(self.answer, "number", "an answer without choices")
  self.kind = expect.choice(given.kind or (math.type(self.answer) == "integer" and "count")
    or "number", KINDS, "kind of answer")
  self.within = expect.type(given.within or (self.kind == "count" and 0) or USUAL_TOLERANCE,
    "number", "within")
  return self
end

local function letter(place)
  return string.char(("a"):byte() + place - 1)
end

-- What to print under the question: its choices, lettered.
function Question:menu()
  local items, width = {}, 0
  for place, choice in ipairs(self.choices or {}) do
    items[place] = ("  %s) %s"):format(letter(place), choice)
    width = width + #items[place] + 1
  end
  return items[1] and table.concat(items, width < 78 and " " or "\n")
end

function Question:solution()
  return self.choices and self.answer or format[self.kind](self.answer)
end

function Question:wanted()
  return self.choices and ("a letter from a to %s"):format(letter(#self.choices))
    or self.kind == "duration" and "a time such as 0.25, 250ms or 1/4"
    or self.kind == "percent" and "a share such as 25% or 1/4"
    or "a number, or arithmetic such as 3/0.7"
end

-- A choice is its text, its letter, or a beginning that only it has.
local function read_choice(choices, reply)
  local begun = {}
  reply = reply:lower():gsub("%)$", "")
  for place, choice in ipairs(choices) do
    if reply == letter(place) then
      return choices[place_of(choices, reply) or place]
    end
    begun[#begun + 1] = choice:lower():sub(1, #reply) == reply and choice or nil
  end
  return choices[place_of(choices, reply)] or #begun == 1 and begun[1] or nil
end

-- Only digits and operators ever reach load.
local function arithmetic(text)
  local chunk = text:find("^[%d.eE+%-*/^() ]+$") and load("return " .. text, "=reply", "t", {})
  local succeeded, value = pcall(chunk or error)
  return succeeded and type(value) == "number" and value or nil
end

local function read_number(kind, reply)
  reply = reply:gsub(" */s$", ""):gsub("(%d),(%d%d%d)%f[%D]", "%1%2"):gsub("(%d) +([%a%%])", "%1%2")
  local value = arithmetic(reply) or values.KINDS.number.parse(reply)
    or kind == "duration" and values.KINDS.duration.parse(reply)
  local is_bare_percentage = kind == "percent" and tonumber(reply) and value > 1
  return is_bare_percentage and value / 100 or value == value and value or nil
end

-- The answer that a reply gives, or nil if it is not an answer at all.
function Question:read(reply)
  if self.choices then
    return read_choice(self.choices, reply)
  end
  return read_number(self.kind, reply)
end

local function matches(self, given, wanted)
  return given == wanted
    or not self.choices and math.abs(given - wanted) <= (self.within + 1e-9) * math.abs(wanted)
end

-- True, or false and what to tell the student.
function Question:judge(given)
  if matches(self, given, self.answer) then
    return true
  end
  for _, trap in ipairs(self.traps) do
    if matches(self, given, trap[1]) then
      return false, trap[2]
    end
  end
  if self.choices then
    return false, "Not that one."
  end
  return false, given < self.answer and "Too low." or "Too high."
end

return Question
