-- The browser in a real terminal.
local Terminal = require "support.terminal"
local check = require "support.check"

local TRACE = {"time,file"}
for event = 0, 59 do
  TRACE[#TRACE + 1] = ("%g,data.db"):format(event // 5 * 30 + event % 5 * 0.01)
  TRACE[#TRACE + 1] = event < 40 and ("%d,日本語.log"):format(event * 7) or nil
end
check.write("t.csv", table.concat(TRACE, "\n") .. "\n")

local START = "stty -g >modes; sh -c 'echo $$ >pid; exec env %s $BURSTLAB t.csv'"

local function browse(environment)
  local terminal = Terminal.open(START:format(environment or ""))
  terminal:wait_for("burstlab>")
  terminal:enter("browse")
  terminal:wait_for("12 bursts by method auto")
  return terminal
end

local function check_restored(terminal)
  check.equal(terminal:tmux("display", "-p", "#{alternate_on} #{cursor_flag}"), "0 1\n")
  terminal:enter("stty -g | cmp - modes && echo same-$((1 + 1))")
  terminal:wait_for("same-2")
end

check.test("a cut moved with the keys reaches the history", function()
  local terminal <close> = browse()
  terminal:press("Left")
  terminal:wait_for("60 bursts by gap 0s")
  terminal:press("?")
  terminal:wait_for("undo the last change")
  terminal:press("Space", "q")
  terminal:wait_for("added to the history")
  terminal:enter("= trace:file('data.db'):cluster().count * 100")
  terminal:wait_for("6000")
  terminal:enter("browse network")
  terminal:wait_for("bottleneck:")
  terminal:press("Right")
  terminal:wait_for("at first")
  terminal:press("C-c")
  terminal:wait_for("network set")
  terminal:press("C-d")
  terminal:wait_for(function(screen) return screen:find("shell%$%s*$") end)
  check_restored(terminal)
end)

check.test("it follows the window down to one row and back", function()
  local terminal <close> = browse("LINES=24 COLUMNS=80")
  terminal:resize(20, 1)
  terminal:press("Down")
  terminal:wait_for("日本語.log")
  terminal:resize(160, 50)
  local screen = terminal:wait_for(function(screen) return screen:find("merge.*time.*q quit") end)
  local rules = {}
  for before in screen:gmatch("\n([^\n]-)│") do
    rules[select(2, require("burstlab").system.printable(before))] = true
  end
  check.equal(rules, {[64] = true})
end)

check.test("it can be suspended and continued", function()
  local terminal <close> = browse()
  terminal:press("C-z")
  terminal:wait_for("Stopped")
  check_restored(terminal)
  terminal:enter("fg")
  terminal:wait_for("12 bursts")
  terminal:press("Left")
  terminal:wait_for("60 bursts")
end)

check.test("SIGTERM restores the terminal", function()
  local terminal <close> = browse()
  check.shell("kill -TERM $(cat pid)")
  terminal:wait_for("Terminated")
  check_restored(terminal)
end)

check.test("an ASCII locale without colour gets neither UTF-8 nor colour", function()
  local terminal <close> = browse("LC_ALL=C NO_COLOR=1")
  local screen = terminal:tmux("capture-pane", "-p", "-e")
  check.contains(screen, "u8a9e.log")
  assert(not screen:find("[\128-\255]") and not screen:find("\27%[3[0-8]"), screen)
end)

check.test("without a fit terminal it says so", function()
  check.contains(check.run {"-c", "load t.csv; browse"}.err, "needs a terminal")
  for _, name in ipairs {"dumb", "unheard-of"} do
    local terminal <close> = Terminal.open("TERM=" .. name .. " $BURSTLAB -c 'browse network'")
    terminal:wait_for("can show a full screen")
  end
end)
