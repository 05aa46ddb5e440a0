-- What recipes and lessons share: Lua files, bundled or the user's own, that open with a summary.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local textfile = require "burstlab.textfile"

local scripts = {}

function scripts.read(path)
  return textfile.read(path, "a script")
end

-- The summary on a script's first line, and the usage on its second.
function scripts.heading(path)
  local source = scripts.read(path):gsub("^#![^\n]*\n", "")
  return source:match("^%-%- *([^\n]-)%.?\n"), source:match("^[^\n]*\n%-%- *Usage: *([^\n]*)")
end

-- Lists {name, number, path}. A file called 3-poisson.lua has the number 3 and the name poisson.
function scripts.bundled(kind)
  local directory, list = ("%s/%ss"):format(bl.paths.data, kind), {}
  for place, stem in ipairs(bl.system.list_names(directory, ".lua")) do
    local number, name = stem:match("^(%d+)%-(.+)$")
    list[place] = {
      name = name or stem, number = tonumber(number), path = ("%s/%s.lua"):format(directory, stem),
    }
  end
  return list
end

function scripts.names(kind)
  local names = {}
  for place, script in ipairs(scripts.bundled(kind)) do
    names[place] = script.name
  end
  return names
end

-- A word with a slash or ending in .lua is a path. Anything else is first a bundled script's name.
function scripts.find(kind, wanted)
  wanted = type(wanted) == "number" and tostring(wanted)
    or expect.type(wanted, "string", "the " .. kind)
  for _, script in ipairs(scripts.bundled(kind)) do
    if wanted == script.name or (script.number and tonumber(wanted) == script.number) then
      return script
    end
  end
  if wanted:find("/") or wanted:find("%.lua$") or bl.system.path_kind(wanted) == "file" then
    return {name = wanted, path = wanted}
  end
  expect.fail("no %s '%s'; %s", kind, wanted, expect.hint(wanted, scripts.names(kind)))
end

-- Errors of the interface carry no position, so the script's own line is added.
local function locator(path)
  return function(problem)
    if type(problem) ~= "string" or problem == "interrupted" then
      return problem
    end
    for level = 2, 200 do
      local frame = debug.getinfo(level, "Sl")
      if frame and frame.source == "@" .. path then
        return problem:find(frame.short_src, 1, true) == 1 and problem
          or ("%s:%d: %s"):format(frame.short_src, frame.currentline, problem)
      end
    end
    return problem
  end
end

local Exit = {__name = "exit"}

-- Ends the script that is running, and not the program.
function scripts.exit(status)
  error(setmetatable({status = status}, Exit))
end

-- Runs a script with globals of its own, and returns what it returns.
function scripts.run(path, arguments)
  local globals = setmetatable({
    arg = table.move(arguments, 1, #arguments, 1, {[0] = path}),
    os = setmetatable({exit = scripts.exit}, {__index = os}),
  }, {__index = _G})
  local chunk, problem = load(scripts.read(path):gsub("^#[^\n]*", ""), "@" .. path, "t", globals)
  local succeeded, result = xpcall(chunk or error(problem, 0), locator(path),
    table.unpack(arguments))
  if succeeded then
    return result
  elseif getmetatable(result) ~= Exit then
    error(result, 0)
  elseif result.status ~= nil and result.status ~= true and result.status ~= 0 then
    expect.fail("%s ended with status %s", path, result.status or 1)
  end
end

return scripts
