-- Single linkage, one merge at a time
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

-- Eight events in three bursts. The gaps all differ, so every merge has one answer.
local gaps = {1, 2, 3, 4, 5}
for place = #gaps, 2, -1 do
  local other = math.random(place)
  gaps[place], gaps[other] = gaps[other], gaps[place]
end
table.insert(gaps, 3, math.random(13, 16))
table.insert(gaps, 6, math.random(18, 22))
local times, names = {2}, {"A", "B", "C", "D", "E", "F", "G", "H"}
for place, gap in ipairs(gaps) do
  times[place + 1] = times[place] + gap
end

local trace = bl.trace {files = {notes = times}}
local file = trace:file("notes")
local merges = file:merges()
local events = {}
for place, name in ipairs(names) do
  events[place] = ("%s:%d"):format(name, times[place])
end
lesson:set {trace = trace, events = table.concat(events, "    ")}

local function draw(count, cut)
  lesson:show(file:plot_dendrogram {merges = count, cut = cut, names = events, log = false})
end

lesson:say [[
A file called notes was touched eight times. Here are the events, with their times in seconds:

    {events}

To find its bursts, single linkage starts with each event as a cluster of its own, and again and
again merges the two clusters that are nearest. The distance at which two merge is their height.]]

local pairs_of_events = {}
for place = 1, #gaps do
  pairs_of_events[place] = names[place] .. names[place + 1]
end
lesson:ask {
  "Which two events merge first?",
  choices = pairs_of_events, answer = pairs_of_events[merges[1].after],
  hint = "Subtract each time from the next, and look for the smallest gap.",
  explain = "The tree that records the merges is a dendrogram. It now has one arch.",
}
draw(1)

lesson:ask {
  [[The distance between two clusters is that between their nearest members. At what height is the
second merge?]],
  answer = merges[2].height, kind = "duration",
  hint = "A merge changes no other gap. Which is the smallest that is still open?",
}
lesson:ask {
  "Carry on in your head. How many clusters are there after three merges?",
  answer = merges[3].clusters,
  traps = {{3, "That is the number of merges."}},
  hint = "There were eight, and each merge makes two into one.",
}
draw(3)

lesson:ask {
  "At what height will the very last merge be?",
  answer = merges[#merges].height, kind = "duration",
  traps = {{times[#times] - times[1], "Measure between the nearest members, not the farthest."}},
  hint = "You need not do the merges in between. Which gap stays open longest?",
  explain = [[
On a line, every merge closes one gap, the smallest first. So the heights are just the gaps in
rising order, and the whole algorithm is a sort.]],
}
draw(#merges, 8)

lesson:ask {
  [[Cutting the tree at a height undoes every merge above it. How many bursts does a cut at 8s
leave?]],
  answer = #file - #merges:where("height", "<=", 8),
  traps = {{#merges:where("height", ">", 8), "That many merges are undone. Count the pieces."}},
  hint = "Count the upright lines that the cut crosses.",
}

lesson:set {good = merges[#merges - 1].height + 1}
lesson:try {
  [[Now cut it yourself. 'gap notes 3s' would keep gaps of up to 3s within bursts. Find a gap that
leaves exactly two bursts.]],
  check = function()
    local count = file:override() and file:cluster().count
    return count == 2, count and ("That leaves %d. Try another."):format(count)
  end,
  solution = "gap notes {good}s",
  hint = "The cut must pass between the two highest arches.",
}

lesson:say [[
Every cut is a clustering, and the tree does not say which is right. But anything from 5s to 12s
gives the same three bursts: a long bare stretch of trunk is the sign of a natural cut. To find it
for thousands of files takes a stopping rule.]]
