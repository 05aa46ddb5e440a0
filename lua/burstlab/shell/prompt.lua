-- The interactive prompt: readline with history and completion, around a sitting.
local bl = require "burstlab.core"

local prompt = {}

local terminal = package.loaded["burstlab.terminal"]

local function history_path()
  local state = os.getenv("XDG_STATE_HOME") or ""
  local home = os.getenv("HOME")
  state = state:find("^/") and state or home and home .. "/.local/state"
  return state and state .. "/burstlab/history"
end

-- Asks for one line. Gives nil at the end of input; Ctrl-C raises "interrupted".
function prompt.ask(text, complete)
  if terminal and bl.system.terminal().input then
    return terminal.read_line(text, complete)
  end
  io.stdout:write(text)
  io.stdout:flush()
  local line = io.stdin:read("l")
  bl.say(line or "")
  return line
end

local function read_entry(complete)
  local line = terminal.read_line("burstlab> ", complete)
  while line and require("burstlab.shell.sitting").is_unfinished(line) do
    local more = terminal.read_line("      ... ", complete)
    if not more then
      break
    end
    line = line .. "\n" .. more
  end
  return line
end

-- `sitting` is a function that gives the sitting, which is made only once something is typed.
function prompt.run(sitting, has_trace)
  local function complete(line)
    return require("burstlab.shell.complete")(sitting(), line)
  end
  local typing, finished
  local function step()
    typing = true
    local line = read_entry(complete)
    typing, finished = false, not line
    if finished then
      print()
    elseif line:find("%S") then
      terminal.remember(line, history_path())
      sitting():forget_command()
      sitting():execute_text(line)
      finished = sitting().finished
    end
  end

  terminal.recall(history_path())
  print(("burstlab %s. Type 'help' for the commands%s."):format(bl.version,
    has_trace and "" or ", or 'load example' to begin"))
  terminal.repeat_until(step, function(problem)
    bl.settings.quiet = nil
    if problem == "interrupted" then
      bl.warn(typing and "" or "\ninterrupted; the sitting is as it was")
    elseif problem ~= nil then
      bl.warn("%s", problem)
    end
    return finished
  end)
end

return prompt
