-- The stopping rule, and where it fails
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

-- One pattern of bursts at two speeds, and the same with one slow gap inside a burst.
local BURSTS, SPEED = math.random(5, 7), 100
local editor, database, hiccup, now = {}, {}, {}, 0
for _ = 1, BURSTS do
  now = now + math.random(30, 60)
  for _ = 1, math.random(4, 7) do
    now = now + math.random(1, 6) / 10
    table.insert(editor, now)
    table.insert(database, now / SPEED)
    table.insert(hiccup, #hiccup < 2 and now or now + 4)
  end
end
local trace = bl.trace {files = {editor = editor, database = database, hiccup = hiccup}}

local function by_paper(name)
  return trace:file(name):cluster {method = "paper", poisson_test = false}
end

local heights, stop = trace:file("editor"):heights(), by_paper("editor").iterations
lesson:set {
  trace = trace, events = #editor, speed = SPEED, bursts = BURSTS, stop = stop,
  before = heights[stop - 1], at = heights[stop], after = heights[stop + 1],
}

lesson:say [[
The heights H(1), H(2), ... are a file's gaps in rising order. While merges stay within bursts, the
curve is flat; when they start to join bursts, it leaps. Ware, Page and Nelson stop at the first i
where the curve bends by more than 2:

    H(i+1) - 2 H(i) + H(i-1) > 2]]
lesson:run "plot heights editor --method paper"

lesson:ask {
  "Around i = {stop} the heights are {before}, {at} and {after} seconds. What is the bend there?",
  answer = heights[stop + 1] - 2 * heights[stop] + heights[stop - 1],
  hint = "You can type the arithmetic itself: {after} - 2*{at} + {before}",
}
lesson:ask {
  "So the rule stops after {stop} merges. The file has {events} events. How many bursts is that?",
  answer = by_paper("editor").count,
  hint = "Each merge leaves one cluster fewer.",
}

lesson:say [[
The file called database has exactly the same pattern of events, on a machine {speed} times as
fast.]]
lesson:ask {
  "Predict: how many bursts will the rule find in database?",
  answer = by_paper("database").count,
  traps = {{BURSTS, "That many are there. But will the rule see them?"}},
  hint = {
    "What becomes of the bend that you worked out, when every time is divided by {speed}?",
    "If the bend never passes 2, the merging never stops.",
  },
  explain = [[
The bend is in seconds, so the threshold is too. A 2 that suited the workstations of 1990 is blind
to bursts that are less than two seconds apart.]],
}

lesson:try {
  [[Rescue it. 'threshold database 1s' sets this one file's threshold; find one that gives the
{bursts} bursts.]],
  check = function()
    local file = trace:file("database")
    local count = file:override() and file:cluster().count
    return count == BURSTS, count and ("That gives %d, not {bursts}."):format(count)
  end,
  solution = "threshold database 20ms",
  hint = {"'sensitivity database' tries many thresholds at once.", "Divide 2s by {speed}."},
}

lesson:say [[
The file called hiccup is editor again, except that once, in the middle of its first burst, the
program stalled for four seconds. The bursts are still half a minute or more apart.]]
lesson:ask {
  "Predict: how many bursts will the rule find in hiccup?",
  answer = by_paper("hiccup").count,
  traps = {{BURSTS, "A person would say so. But the rule stops at the first bend above 2."}},
  hint = "Look with 'plot heights hiccup --method paper'.",
  explain = [[
It stops at the first bend that is large enough, and never sees the far larger one beyond.]],
}

trace:file("database"):clear_override()
lesson:run "cluster database --method auto"
lesson:say [[
A rule that compares heights by their ratios has no unit to get wrong, and one that looks at the
whole curve can choose the clearest step. Method auto does both, and needed no threshold here.]]
