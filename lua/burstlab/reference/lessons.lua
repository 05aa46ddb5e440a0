-- The Lua reference for lessons.
local FILE = 'local f = bl.trace{files = {a = {0, 1, 5, 5.5, 8, 20}}}:file("a")\n'

-- An example that writes a lesson with this body, and plays it.
local function lesson_of(body)
  return ([=[
local file = io.open("mine.lua", "w")
file:write[[
local lesson = require("burstlab").lesson.begin(...)
%s]]
file:close()
bl.lesson("mine.lua", {answers = true})]=]):format(body)
end

return {
  title = "Lessons",
  order = 85,
  {
    name = "bl.lesson",
    usage = "bl.lesson(name_or_path, {seed = 1, answers =, input =}) --> record",
    text = [[
Plays a lesson, and returns finished, asked, right, first_try and a table of the questions.
`answers` plays it through as a key. input(prompt) supplies the student's lines in place of the
terminal. With no name, lists the bundled lessons.]],
    example = 'print(bl.lesson())\nprint(bl.lesson("mva", {answers = true}).questions)',
  },
  {
    name = "bl.lesson.copy",
    usage = "bl.lesson.copy(name, path)",
    text = "Writes a lesson's source to a file that does not exist yet.",
    example = 'os.remove("copy.lua")\nbl.lesson.copy("linkage", "copy.lua")',
  },
  {
    name = "bl.lesson.begin",
    usage = "bl.lesson.begin(...) --> lesson",
    text = [[
The first call in a lesson's file; the file's first comment is its title. math.random is seeded with
lesson.seed, and lesson.variables holds what the student's commands see and set.]],
    example = lesson_of 'lesson:say "Welcome."',
  },
  {
    name = "lesson:set",
    usage = "lesson:set{name = value}",
    text = "Sets variables for the student's commands (such as trace or network) and for texts.",
    example = lesson_of 'lesson:set{gap = 0.25}\nlesson:run "= gap"',
  },
  {
    name = "lesson:say",
    usage = "lesson:say(text)",
    text = [[
Shows paragraphs, filled to the terminal's width unless indented. In every text of a lesson, {name}
stands for a variable, and {name:duration} shows it as a column of that kind would.]],
    example = lesson_of 'lesson:set{gap = 0.25}\nlesson:say "The gap is {gap:duration}."',
  },
  {
    name = "lesson:show",
    usage = "lesson:show(value)",
    text = "Shows a result, or a chart short enough to leave room for a question.",
    example = lesson_of "lesson:show(bl.plot{1, 4, 9})",
  },
  {
    name = "lesson:run",
    usage = "lesson:run(line) --> result",
    text = "Shows a command as if typed, and runs it in the lesson's own sitting.",
    example = lesson_of 'lesson:run "network central; mva"',
  },
  {
    name = "lesson:ask",
    usage = "lesson:ask{text, answer =, choices =, kind =, within =, traps =, hint =, explain =}"
      .. " --> boolean",
    text = [[
Asks until the answer is right, skipped or wrong three times. The answer is a number, a boolean, or
one of `choices`. `kind` is number, count, duration, percent or rate. `within` is the relative
tolerance: 0 for a count, otherwise 0.02. `traps` pairs likely mistakes with what to say about them.
`hint` is a text or a list of them, and `explain` follows the answer.]],
    example = lesson_of 'lesson:ask{"2 + 2?", answer = 4, traps = {{22, "Add them."}}}',
  },
  {
    name = "lesson:try",
    usage = "lesson:try{text, check =, solution =, hint =, explain =} --> boolean",
    text = [[
Lets the student run commands until check() returns true; its second result is a remark on how far
they have come. A skip runs the `solution`, a command, so that the lesson can go on.]],
    example = lesson_of('lesson:try{"Set x to 3.", solution = "x = 3",\n'
      .. "  check = function() return lesson.variables.x == 3 end}"),
  },
  {
    name = "file:merges",
    usage = "file:merges() --> table",
    text = [[
The steps of single linkage. Each closes the gap that follows event `after`, at that gap's height,
making a cluster of the events from `first` to `last`, and leaving `clusters`.]],
    example = FILE .. "print(f:merges())",
  },
  {
    name = "file:plot_dendrogram",
    usage = "file:plot_dendrogram{merges =, cut =, log =, names =} --> chart",
    text = [[
The tree of merges, or of the first `merges`, with a line at the height `cut`. `names` label the
leaves. Of a file with more than 32 events, only the top 31 merges are drawn.]],
    example = FILE .. "print(f:plot_dendrogram{cut = 3})",
  },
}
