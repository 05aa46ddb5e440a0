-- Workload classes by k-means
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

-- Seven file sizes in three groups. From the centres below, Lloyd's method gets stuck.
local small, middle, large = math.random(2, 4), math.random(40, 46), math.random(80, 90)
local sizes = bl.list {small, small + 1, small + 5, middle, middle + 4, large, large + 6}
local centres = bl.list {small, small + 5, middle}

-- One round of Lloyd's method: the sizes nearest each centre, and their means.
local function lloyd(from)
  local members, means, squares = {{}, {}, {}}, {}, 0
  for _, size in ipairs(sizes) do
    local nearest = 1
    for k, centre in ipairs(from) do
      nearest = math.abs(size - centre) < math.abs(size - from[nearest]) and k or nearest
    end
    table.insert(members[nearest], size)
  end
  for k, class in ipairs(members) do
    local alone = bl.kmeans(class, {k = 1})
    means[k], squares = alone.clusters[1].centre, squares + alone.squares
  end
  return members, bl.list(means), squares
end

local members, moved, stuck = lloyd(centres)
local best = bl.kmeans(sizes, {k = 3})
lesson:set {sizes = sizes, centres = centres, moved = moved, stuck = stuck, least = best.squares}

lesson:say [[
A queueing model cannot have a class for every file size, so sizes are grouped into k classes, each
stood for by its mean. k-means seeks the classes with the least sum of squared distances from those
means. Here are seven sizes in MiB, and three centres to start from:

    sizes    {sizes}
    centres  {centres}

Lloyd's method gives each size to its nearest centre, moves each centre to the mean of its sizes,
and repeats.]]

lesson:ask {
  "How many sizes go to the third centre?",
  answer = #members[3],
  hint = "Every size goes to some centre, however far away that is.",
}
lesson:ask {
  "Where does the third centre move to?",
  answer = moved[3],
  hint = "To the mean of those sizes. You can type the arithmetic: (a + b + ...) / n",
  explain = "The centres are now {moved}.",
}
lesson:ask {
  "Does any size change its class in the next round?",
  answer = select(3, lloyd(moved)) ~= stuck,
  hint = "Is any size now nearer to another centre than to its own?",
  explain = "So the method stops, with a sum of squares of {stuck}.",
}
lesson:ask {
  [[You can do better by eye. In the best three classes of {sizes}, what is the centre of the
largest sizes?]],
  answer = best.clusters[3].centre,
  traps = {{moved[3], "Lloyd's method stuck there. Two centres are wasted on small files."}},
  hint = "Cut the list at its two widest gaps.",
  explain = [[
That leaves a sum of squares of only {least}. Lloyd's method finds a local best, which depends on
its start. On a line the true best can be computed, and bl.kmeans does so.]],
}

-- A day of requests, drawn from a number of kinds that the student has to find.
local kinds, requests = math.random(3, 5), {}
for place = 1, 600 do
  requests[place] = 10 + 40 * (place % kinds) + 8 * (math.random() + math.random())
end
local choices = bl.kmeans(requests).choices
local elbow = 1
while choices[elbow].squares > 2 * choices[elbow + 1].squares or choices[elbow].explained < 0.9 do
  elbow = elbow + 1
end
lesson:set {requests = requests}

lesson:say [[
How many classes? The list called requests has 600 sizes. More classes always fit better:]]
lesson:show(bl.plot {
  x = "classes", y = {label = "sum of squares", log = true},
  {x = choices:column("k"), y = choices:column("squares")},
})
lesson:ask {
  "How many classes would you give this workload?",
  answer = elbow,
  hint = {
    "Look for the last steep drop. After it, new classes only split groups that belong together.",
    "See the sizes themselves with '= bl.plot.histogram(requests, {bins = 60})'.",
  },
}
lesson:show(bl.kmeans(requests, {k = elbow}).clusters)

lesson:say [[
Each row becomes a class of a queueing network: its centre sets the demands, and its share the
population. Solving such a network is the next lesson.]]
