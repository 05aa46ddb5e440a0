-- Recipes and lessons.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local format = require "burstlab.format"

local function names_of(kind)
  return function()
    return require("burstlab.study.scripts").names(kind)
  end
end

-- Summaries are wrapped where a table would cut them.
local function list_recipes(sitting)
  local settings = bl.display()
  if settings.output ~= "table" then
    return sitting:show("bl.recipe()")
  end
  sitting:run("result = bl.recipe()")
  for _, row in ipairs(sitting.variables.result) do
    bl.say("%s\n%s", row.usage or "recipe " .. row.recipe,
      format.wrap(row.summary or "", settings.width - 1, "    "))
  end
end

commands.define {
  name = "recipe",
  group = "Studies",
  summary = "list the bundled recipes, or run one",
  description = [[
A recipe is a Lua script. 'recipe NAME --help' says what it takes and where its source is. The last
table that it shows becomes the last result, for 'sort', 'result export' and the like.]],
  arguments = {
    {"name", "path", "a bundled recipe, or the path of your own", optional = true,
      complete = names_of("recipe")},
    {"argument", "path", "handed to the recipe", optional = true, many = true, verbatim = true},
  },
  examples = {"recipe", "recipe johnson-methods 50 3"},
  run = function(sitting, args)
    if not args.name then
      return list_recipes(sitting)
    end
    sitting:run("result = bl.recipe($1, $2) or result", args.name, args.argument)
  end,
}

commands.define {
  name = "lesson",
  group = "Studies",
  summary = "list the guided lessons, or take one",
  description = [[
A lesson asks you to predict or try something, and checks you against live objects. At any question
you may run commands, or type hint, skip or quit. It leaves your own sitting as it was.]],
  arguments = {
    {"name", "path", "a lesson's number or name, or the path of your own", optional = true,
      complete = names_of("lesson")},
  },
  options = {
    {"seed", "integer", "other numbers for the same questions (default 1)"},
    {"answers", "flag", "play it through with the answers, as a key for the teacher"},
    {"copy", "path", "write the lesson's source to a new file, to adapt it"},
  },
  unrecorded = true,
  examples = {"lesson", "lesson linkage --answers", "lesson 1 --copy mine.lua"},
  run = function(sitting, args, options)
    if not args.name then
      sitting:show("bl.lesson()")
      bl.say("Begin with 'lesson 1'. Each takes about ten minutes.")
    elseif options.copy then
      sitting:run("bl.lesson.copy($1, $2)", args.name, options.copy)
      bl.say("wrote %s; edit it, then try 'lesson %s'", options.copy, options.copy)
    else
      sitting:run("bl.lesson($1, $2)", args.name, options)
    end
  end,
}

commands.define {
  name = "plot dendrogram",
  group = "Charts",
  summary = "the tree that single linkage builds from a file's events",
  arguments = {{"file", "file", "a file of the trace, or @N from the last list"}},
  options = {
    {"merges", "integer", "stop after this many merges"},
    {"cut", "duration", "mark this height"},
    {"log", "flag", "use a logarithmic axis even if the heights are alike"},
  },
  exports = true,
  examples = {"load example teaching", "files", "plot dendrogram @1"},
  run = function(sitting, args, options)
    sitting:need("trace")
    sitting:show("trace:file($1):plot_dendrogram($2)", args.file, options)
  end,
}
