-- Listing, playing and copying lessons.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local Lesson = require "burstlab.study.lesson"
local points = require "burstlab.study.points"
local scripts = require "burstlab.study.scripts"

local course = {}

local function list()
  local rows = {}
  for place, script in ipairs(scripts.bundled("lesson")) do
    rows[place] = {
      number = script.number, lesson = script.name, topic = scripts.heading(script.path),
    }
  end
  return bl.table(rows, {"number", "lesson", "topic"})
end

local function suggest_next(script)
  for _, other in ipairs(script.number and scripts.bundled("lesson") or {}) do
    if other.number == script.number + 1 then
      bl.say("Next is 'lesson %d': %s.", other.number, (scripts.heading(other.path)))
    end
  end
end

function course.play(name, options)
  if name == nil then
    return list()
  end
  options = expect.options(options, {"seed", "answers", "input"})
  local script = scripts.find("lesson", name)
  local lesson = Lesson.new {
    title = scripts.heading(script.path) or script.name,
    seed = points.whole(options.seed or 1, "seed"),
    answers = expect.type(options.answers or false, "boolean", "answers"),
    input = options.input and expect.type(options.input, "function", "input"),
  }
  math.randomseed(lesson.seed)
  scripts.run(script.path, {lesson})
  local score = Lesson.close(lesson)
  if score.finished and not options.answers then
    suggest_next(script)
  end
  return score
end

function course.begin(lesson)
  if bl.type(lesson) ~= "lesson" then
    expect.fail("this file is a lesson; play it with the command 'lesson PATH'")
  end
  return Lesson.open(lesson)
end

function course.copy(name, path)
  local source = scripts.read(scripts.find("lesson", name).path)
  if bl.system.path_kind(expect.type(path, "string", "the path")) then
    expect.fail("%s already exists; name a new file", path)
  end
  bl.system.write_file(path, source)
end

return course
