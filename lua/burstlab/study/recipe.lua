-- Listing and running recipes.
local bl = require "burstlab.core"
local scripts = require "burstlab.study.scripts"

local recipe = {}

local function list()
  local rows = {}
  for place, script in ipairs(scripts.bundled("recipe")) do
    local summary, usage = scripts.heading(script.path)
    rows[place] = {recipe = script.name, summary = summary, usage = usage, path = script.path}
  end
  return bl.table(rows, {"recipe", "summary"})
end

local function explain(path)
  local summary, usage = scripts.heading(path)
  bl.say("%s\nUsage: %s\nSource: %s", summary or "(no summary)", usage or "(not stated)", path)
end

-- Most recipes show their tables and return nothing, so the last one shown is caught on its way.
local function run_watched(path, arguments)
  local show, last = bl.show, nil
  local _ <close> = setmetatable({}, {__close = function() bl.show = show end})
  function bl.show(value, options)
    last = bl.type(value) == "table" and value or last
    return show(value, options)
  end
  local returned = scripts.run(path, arguments)
  return returned == nil and last or returned
end

function recipe.run(name, ...)
  if name == nil then
    return list()
  end
  local path, arguments = scripts.find("recipe", name).path, {...}
  local words = {}
  for place, argument in ipairs(type(arguments[1]) == "table" and arguments[1] or arguments) do
    words[place] = tostring(argument)
  end
  if words[1] == "--help" then
    return explain(path)
  end
  return run_watched(path, words)
end

return recipe
