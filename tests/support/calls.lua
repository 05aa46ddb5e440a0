-- A valid call of every function of the module, found by watching the reference's examples run.
local bl = require "burstlab"
local expect = require "burstlab.expect"
local help = require "burstlab.shell.help"

local calls = {}

-- Taken before the functions are wrapped.
local type_of = bl.type

-- Every function and method of the module, by the name that the reference uses.
function calls.functions()
  local found = {}
  local function visit(prefix, members)
    for key, member in pairs(members) do
      if type(member) == "function" then
        found[prefix .. key] = {name = prefix .. key, action = member, home = members, key = key}
      elseif type(member) == "table" and prefix == "bl." and key ~= "classes"
        and key ~= "shapes" then
        visit(prefix .. key .. ".", member)
      end
    end
  end
  visit("bl.", bl)
  for class, methods in pairs(bl.classes) do
    visit(class .. ":", methods)
  end
  return found
end

-- Deep for plain data, so that neither the callee nor a test can spoil the original.
function calls.copy(value, depth)
  if type_of(value) ~= "plain table" or getmetatable(value) or (depth or 0) > 6 then
    return value
  end
  local copied = {}
  for key, item in pairs(value) do
    copied[key] = calls.copy(item, (depth or 0) + 1)
  end
  return copied
end

local function run_examples(found)
  local running
  for _, call in pairs(found) do
    call.home[call.key] = function(...)
      -- A function's own example wins over any other use of it.
      if not call.arguments or (running == call.name and not call.own) then
        call.arguments, call.own = calls.copy(table.pack(...)), running == call.name
      end
      return call.action(...)
    end
  end
  local variables = setmetatable({bl = bl, print = function() end}, {__index = _G})
  for _, section in ipairs(help.reference()) do
    for _, entry in ipairs(section) do
      running = entry.name
      assert(load(entry.example, "=" .. entry.name, "t", variables))()
      for key in (found[entry.name] and entry.usage:match("^(.-)%-%->") or entry.usage)
        :gmatch("([%a_]+) =") do
        table.insert(found[entry.name] and found[entry.name].keys or {}, key)
      end
    end
  end
  for _, call in pairs(found) do
    call.home[call.key] = call.action
  end
end

-- A list of {name, action, arguments, keys}. `keys` are the options that its usage names.
function calls.all()
  bl.settings.quiet = true
  local found, list = calls.functions(), {}
  for _, call in pairs(found) do
    call.keys = {}
  end
  run_examples(found)
  for place, name in ipairs(expect.sorted_keys(found)) do
    list[place] = found[name]
    list[place].arguments = list[place].arguments or {n = 0}
  end
  return list
end

-- Puts back what a call may have changed for the whole program.
function calls.settle()
  bl.threads(2)
end

return calls
