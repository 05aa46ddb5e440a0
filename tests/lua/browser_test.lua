-- The browser's screens, driven without a terminal.
local App = require "burstlab.browser.app"
local Sitting = require "burstlab.shell.sitting"
local bl = require "burstlab"
local check = require "support.check"

local Driver = {}
Driver.__index = Driver

local function open(trace, options)
  local sitting = Sitting.new()
  sitting.variables.trace = trace
  return setmetatable({sitting = sitting, app = App.new(sitting, options or {})}, Driver)
end

-- Draws until no work is left, and gives the picture as text.
function Driver:look(width, height, ascii)
  local lines, used = {}, {}
  local page
  repeat
    page = self.app:draw(width or 100, height or 30, ascii)
  until not self.app:work()
  table.sort(page.runs, function(a, b) return a[1] < b[1] or a[1] == b[1] and a[2] < b[2] end)
  for _, run in ipairs(page.runs) do
    local row, column, text = run[1] + 1, run[2], run[3]
    local harmless, columns = bl.system.printable(text, ascii)
    assert(harmless == text and row <= page.height and column + columns <= page.width, text)
    lines[row] = (lines[row] or "") .. (" "):rep(column - (used[row] or 0)) .. text
    used[row] = column + columns
  end
  for row = 1, page.height do
    lines[row] = lines[row] or ""
  end
  return table.concat(lines, "\n")
end

-- Keys are parted by spaces.
function Driver:press(keys)
  for key in keys:gmatch("%S+") do
    self.app:press(key)
  end
  return self:look()
end

function Driver:history()
  self.app:commit()
  local lines = {}
  for place, entry in ipairs(self.sitting.history) do
    lines[place] = entry.text
  end
  return lines
end

local function times_of(gaps, rounds)
  local times = {0}
  for place = 1, #gaps * rounds do
    times[place + 1] = times[place] + gaps[(place - 1) % #gaps + 1]
  end
  return times
end

local function sample()
  return bl.trace {files = {
    ["nested.log"] = times_of({0.01, 0.02, 0.02, 3, 0.01, 0.02, 0.01, 90}, 8),
    ["a b*.db"] = times_of({0.001, 0.001, 0.004, 20}, 12),
    ["日本語\27[31m"] = times_of({0, 0, 0.5, 11, 7}, 8),
    lone = {5},
  }}
end

check.test("the list gives what cluster and validate do", function()
  local trace = sample()
  local file, shown = trace:file("nested.log"), open(trace):look(160, 50)
  local misfit = bl.validate(trace, trace:fit()).files:filter {name = file.name}[1].error
  local events, kind, bursts, percent = shown:match("nested.log +(%d+) (%a+) +(%d+) +(%S+)%%")
  check.equal({tonumber(events), kind, tonumber(bursts)}, {#file, "bursty", file:cluster().count})
  check.near(tonumber(percent), 100 * misfit, 0.5)
end)

check.test("each step of the cut reaches the next distinct gap", function()
  local trace = sample()
  local browser, counts = open(trace), {}
  browser:press("g 0 enter")
  for place = 1, 4 do
    local shown = browser:press("right")
    counts[place] = trace:file("nested.log"):cluster().count
    check.contains(shown, counts[place] .. " burst")
  end
  check.equal(counts, {41, 17, 9, 1})
  check.contains(browser:press("right"), "no gap cuts any higher")
  check.contains(browser:press("left left"), "17 bursts by gap 20ms")
  check.equal(browser:history(), {"gap nested.log 20ms"})
end)

check.test("the threshold's steps reach every cut that the paper's rule can make", function()
  math.randomseed(3)
  for _ = 1, 5 do
    local gaps, possible, reached = {}, {}, {}
    for place = 1, 25 do
      gaps[place] = math.random(60) ^ 2 // 4
    end
    local trace = bl.trace {files = {f = times_of(gaps, 1)}}
    local file, browser = trace:file("f"), open(trace)
    for threshold = 0, 900 do
      possible[file:cluster {threshold = threshold, poisson_test = false}.count] = true
    end
    browser:press("t 0 enter")
    repeat
      reached[file:cluster().count] = true
    until browser:press("+"):find("no threshold cuts")
    check.equal(reached, possible)
  end
end)

check.test("the history replays to the same overrides", function()
  local trace, fresh = sample(), Sitting.new()
  local browser = open(trace)
  browser:press("left left down + - down > right up c home u")
  fresh.variables.trace = sample()
  for _, line in ipairs(browser:history()) do
    fresh:quietly(line)
  end
  check.equal(#trace:overrides(), 3)
  check.equal(fresh.variables.trace:overrides(), trace:overrides())
end)

check.test("a run that is undone leaves no trace, even under a pattern", function()
  local trace = sample()
  trace:set_gap("*.log", 5)
  local before, browser = trace:overrides(), open(trace)
  check.contains(browser:press("left c u u u"), "nothing to undo")
  check.equal({browser:history(), trace:overrides()}, {{}, before})
end)

check.test("searching and sorting", function()
  local browser = open(sample())
  check.contains(browser:press("/ . D x backspace backspace d"), "1 of 1 with '.d'")
  check.contains(browser:press("z enter"), "no name matches")
  check.contains(browser:press("right"), "no file is selected")
  check.contains(browser:press("escape / * . l o g enter"), "1 of 1")
  check.contains(browser:press("escape S"), "1 of 4, by name")
  check.equal(browser.app.screen.entry.name, "a b*.db")
  browser:press("s s s")
  browser:press("r")
  check.equal({browser.app.screen.listing.order.name, browser.app.screen.entry.name},
    {"bursts", "lone"})
end)

check.test("w visits the files from the worst fit down", function()
  local trace, visited = sample(), {}
  local browser = open(trace, {method = "paper"})
  for place = 1, 3 do
    browser:press("w")
    visited[place] = browser.app.screen.entry.name
  end
  local validation = bl.validate(trace, trace:fit {method = "paper"})
  check.equal(visited, bl.worst_files(validation):column("name"))
  browser:press("W")
  check.equal(browser.app.screen.entry.name, visited[2])
end)

check.test("the model follows the cut", function()
  local browser = open(sample(), {method = "paper"})
  check.contains(browser:press("g 1 0 enter V"), "65 events in 9 bursts")
  check.contains(browser:press("left"), "65 events in 17 bursts")
end)

check.test("a mistyped value is a message", function()
  local browser = open(sample())
  check.contains(browser:press("g s o o n enter"), "the gap must be a duration")
  check.contains(browser:press("t - 1 enter"), "threshold must be")
  check.equal(browser:history(), {})
end)

check.test("the bottleneck moves with a demand, and the sitting keeps the change", function()
  local browser = open(nil, {screen = "network"})
  local network = bl.network("central")
  check.contains(browser:look(), "bottleneck: " .. network:solve().bottleneck)
  check.equal(browser:history(), {})
  browser:press("right right down down")
  local station = network.stations[1].name
  check.contains(browser:press("enter 9 s enter"), "bottleneck: " .. station)
  check.contains(browser:press("right left right u"), "at first")
  check.equal(#browser:history(), 3)
  check.equal(browser.sitting.variables.network:parameters(), network:with {
    population = network.classes[1].population + 2, [station .. ".demand"] = 9,
  }:parameters())
end)

check.test("a change that overloads a station is refused", function()
  local browser = open()
  browser.sitting:quietly("network new cpu=100ms --rate 6")
  browser:press("tab >")
  check.equal(browser.app.message[2], "warning")
  check.equal(#browser:history(), 1)
end)

check.test("any keys, in any window, draw within it", function()
  math.randomseed(4)
  local keys, sizes = {"enter", "escape", "tab", "1"}, {1, 2, 3, 9, 24, 40, 66, 130}
  local browser = open(sample())
  for _, kind in ipairs(browser.app.kinds) do
    for _, row in ipairs(kind.KEYS) do
      for key, action in pairs(row) do
        keys[#keys + 1] = type(action) == "function" and key or nil
      end
    end
  end
  table.sort(keys)
  for _ = 1, 500 do
    browser.app:press(keys[math.random(#keys)])
    local message = browser.app.message
    assert(not (message and message[1]:find("%.lua:%d")), message and message[1])
    browser:look(sizes[math.random(#sizes)], sizes[math.random(6)], math.random(2) == 1)
  end
end)
