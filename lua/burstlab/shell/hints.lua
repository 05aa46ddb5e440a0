-- Errors from below the shell, reworded for someone at the prompt.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local hints = {}

-- The core names options as Lua does.
function hints.in_command_terms(message)
  return (tostring(message):gsub("the option ('?)([%l_]+)%1", function(_, key)
    return "--" .. key:gsub("_", "-")
  end))
end

local function method_names()
  local names = {}
  for _, methods in pairs(bl.classes) do
    expect.copy(methods, names)
  end
  return names
end

-- Adds "did you mean" to Lua's own error for a call of a function that does not exist.
function hints.for_lua(problem)
  local kind, name = tostring(problem):match("attempt to call a nil value %((%a+) '(.*)'%)$")
  local known = kind == "method" and method_names() or kind == "field" and bl
  local closest = known and not known[name] and bl.system.suggest(name, expect.sorted_keys(known))
  return closest and ("%s; did you mean '%s'?"):format(problem, closest) or problem
end

return hints
