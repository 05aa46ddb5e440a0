-- The program in a real terminal, on a private tmux server.
local bl = require "burstlab"
local check = require "support.check"

local Terminal = {}
Terminal.__index = Terminal

-- Generous, since it only bounds a test that is going to fail.
local PATIENCE = 60

local opened = 0

function Terminal:tmux(...)
  local quoted = {}
  for place, word in ipairs {...} do
    quoted[place] = check.quote(tostring(word))
  end
  local result = check.shell(("tmux -u -f /dev/null -S %s %s"):format(self.socket,
    table.concat(quoted, " ")))
  return result.out, result.status
end

-- Starts a shell and types `command` in it, in which $BURSTLAB is the program.
-- Hold the result in a <close> variable.
function Terminal.open(command, width, height)
  check.tool("tmux")
  opened = opened + 1
  local self = setmetatable({socket = "tmux-" .. opened}, Terminal)
  local _, status = self:tmux("new-session", "-d", "-x", width or 80, "-y", height or 24,
    "env", "BURSTLAB=" .. check.program, "PS1=shell$ ", "HISTFILE=", "bash", "--norc")
  assert(status == 0, "tmux did not start")
  self:wait_for("shell$")
  self:enter(command)
  return self
end

function Terminal:__close()
  self:tmux("kill-server")
end

function Terminal:type(text)
  self:tmux("send-keys", "-l", "--", text)
end

-- Keys by tmux's names: "Tab", "C-c", "Down".
function Terminal:press(...)
  self:tmux("send-keys", ...)
end

function Terminal:enter(line)
  self:type(line)
  self:press("Enter")
end

function Terminal:resize(width, height)
  self:tmux("resize-window", "-x", width, "-y", height)
end

function Terminal:screen()
  return (self:tmux("capture-pane", "-p"))
end

-- Waits until the screen holds some text, or satisfies a function, and returns it.
function Terminal:wait_for(wanted)
  local deadline = bl.system.clock() + PATIENCE
  while true do
    local screen = self:screen()
    if type(wanted) == "function" and wanted(screen)
      or type(wanted) == "string" and screen:find(wanted, 1, true) then
      return screen
    elseif bl.system.clock() > deadline then
      error(("never saw %s in:\n%s"):format(wanted, screen), 2)
    end
    os.execute("sleep 0.05")
  end
end

return Terminal
