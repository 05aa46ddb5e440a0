-- Assertions and fixtures for the Lua tests. A test file calls check.test once for each case.
local bl = require "burstlab"
local literal = require "burstlab.literal"

local check = {
  program = bl.system.program,
  source = bl.paths.modules:match("^(.*)/lua/burstlab$"),
  results = {passed = 0, failed = 0, skipped = 0},
}

local Skip = {}

function check.test(name, body)
  local only = os.getenv("ONLY")
  if only and not name:find(only, 1, true) then
    return
  end
  local succeeded, problem = xpcall(body, function(raised)
    return getmetatable(raised) == Skip and raised or debug.traceback(tostring(raised), 2)
  end)
  local outcome = succeeded and "passed" or getmetatable(problem) == Skip and "skipped" or "failed"
  check.results[outcome] = check.results[outcome] + 1
  print(("%-7s %s"):format(outcome, name))
  if not succeeded then
    print("        " .. (outcome == "skipped" and problem.reason or problem))
  end
  io.stdout:flush()
end

function check.skip(reason)
  error(setmetatable({reason = reason}, Skip))
end

local function shown(value)
  local writable, source = pcall(literal.of, value)
  return writable and source:sub(1, 2000) or tostring(value)
end

local function same(a, b, tolerance)
  if type(a) == "table" and type(b) == "table" then
    for key, value in pairs(a) do
      if not same(value, b[key], tolerance) then
        return false
      end
    end
    for key in pairs(b) do
      if rawget(a, key) == nil then
        return false
      end
    end
    return true
  end
  return a == b or (tolerance and type(a) == "number" and type(b) == "number"
    and math.abs(a - b) <= tolerance(b))
end

local function compare(actual, expected, tolerance, what)
  if not same(actual, expected, tolerance) then
    error(("%s: expected %s, got %s"):format(what or "value", shown(expected), shown(actual)), 3)
  end
end

-- These three compare numbers, or tables of them at any depth.
function check.equal(actual, expected, what)
  compare(actual, expected, nil, what)
end

function check.near(actual, expected, tolerance, what)
  compare(actual, expected, function() return tolerance end, what)
end

function check.relative(actual, expected, tolerance, what)
  compare(actual, expected, function(value) return tolerance * math.abs(value) end, what)
end

function check.contains(text, part)
  if not tostring(text):find(part, 1, true) then
    error(("expected %s in:\n%s"):format(shown(part), text), 2)
  end
end

-- The call must raise an error whose message holds `part`.
function check.fails(part, action, ...)
  local succeeded, problem = pcall(action, ...)
  if succeeded or not tostring(problem):find(part, 1, true) then
    local got = succeeded and "none" or problem
    error(("expected an error with %s, got %s"):format(shown(part), got), 2)
  end
end

-- A path in the folder of real traces and reference values. Without that folder the test skips.
function check.shared(path)
  local folder = os.getenv("BURSTLAB_SHARED")
  if not folder or folder == "" then
    check.skip("BURSTLAB_SHARED does not name the folder of real traces and reference values")
  end
  return folder .. "/" .. path
end

function check.quote(word)
  return "'" .. word:gsub("'", "'\\''") .. "'"
end

-- Skips the test unless the tool is on the PATH.
function check.tool(name)
  if not os.execute("command -v " .. check.quote(name) .. " >/dev/null") then
    check.skip(name .. " is not installed")
  end
end

local scratch

-- A path in a directory that is removed when the test file ends.
function check.scratch(name)
  if not scratch then
    local maker <close> = assert(io.popen("mktemp -d"))
    scratch = assert(maker:read("l"))
  end
  return scratch .. "/" .. name
end

function check.clean_up()
  if scratch then
    os.execute("rm -rf " .. check.quote(scratch))
    scratch = nil
  end
end

function check.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

-- Writes a scratch file and returns its path.
function check.write(name, bytes)
  bl.system.write_file(check.scratch(name), bytes)
  return check.scratch(name)
end

-- Runs a shell command in the scratch directory, away from the user's own settings.
-- Returns {out, err, status}.
function check.shell(command, input)
  local home = check.quote(check.scratch(""))
  local _, how, code = os.execute(
    ("cd %s && export XDG_CONFIG_HOME=%s XDG_STATE_HOME=%s LC_ALL=C.UTF-8 &&\z
     (%s\n) <%s >.out 2>.err")
    :format(home, home, home, command, check.quote(check.write(".in", input or ""))))
  return {
    out = check.read(check.scratch(".out")),
    err = check.read(check.scratch(".err")),
    status = how == "exit" and code or 128 + code,
  }
end

-- Runs the program with a list of arguments, as check.shell does.
function check.run(arguments, input)
  local quoted = {check.quote(check.program)}
  for place, argument in ipairs(arguments) do
    quoted[place + 1] = check.quote(argument)
  end
  return check.shell(table.concat(quoted, " "), input)
end

-- Runs the calling test file again in the program that tests/support/adverse.c builds, inside a
-- scratch directory, and exits as it does. In that program it just returns.
function check.adversely()
  if package.loaded.adverse then
    return
  end
  local program = check.program:gsub("[^/]*$", "burstlab-adverse")
  local file = debug.getinfo(2, "S").source:match("tests/.*")
  local _, how, code = os.execute(("cd %s && %s %s/tests/support/run.lua %s </dev/null"):format(
    check.quote(check.scratch("")), check.quote(program), check.quote(check.source),
    check.quote(check.source .. "/" .. file)))
  check.clean_up()
  os.exit(how == "exit" and code or 1, true)
end

-- Runs commands that must succeed, and returns what they printed.
function check.commands(text)
  local result = check.run {"-c", text}
  if result.status ~= 0 then
    error(("%s\nended with status %d: %s"):format(text, result.status, result.err), 2)
  end
  return result.out
end

return check
