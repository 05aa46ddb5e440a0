-- Scripted studies and teaching. The parts in study/ load on first use, to keep start-up short.
local bl = require "burstlab.core"

local function from(part, name)
  return function(...)
    return require("burstlab.study." .. part)[name](...)
  end
end

-- A table of functions that can itself be called.
local function callable(call, members)
  return setmetatable(members, {__call = function(_, ...) return call(...) end})
end

bl.sweep = from("sweep", "run")
bl.recipe = from("recipe", "run")
bl.save_result = from("saved", "save")
bl.load_result = from("saved", "load")
bl.command = callable(from("command", "define"), {run = from("command", "run")})
bl.lesson = callable(from("course", "play"),
  {begin = from("course", "begin"), copy = from("course", "copy")})

bl.classes.table.where = from("where", "filter")
bl.classes.file.merges = from("dendrogram", "merges")
bl.classes.file.plot_dendrogram = from("dendrogram", "plot")
