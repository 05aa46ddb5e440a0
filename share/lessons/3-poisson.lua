-- Why a Poisson model misleads
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

-- Two files with the same number of events in the same hour.
local HOUR, BURSTS, SIZE = 3600, 6 * math.random(4, 8), 10
local random, bursty = {}, {}
for burst = 1, BURSTS do
  local now = (burst - 1 + 0.9 * math.random()) * HOUR / BURSTS
  for _ = 1, SIZE do
    now = now - 0.1 * math.log(1 - math.random())
    table.insert(bursty, now)
    table.insert(random, HOUR * math.random())
  end
end
local trace = bl.trace {files = {random = random, bursty = bursty}, window = {0, HOUR}}
lesson:set {trace = trace, events = #bursty, mean = HOUR / #bursty, size = SIZE}

local function share_below(name, limit)
  local gaps, count = trace:file(name):gaps(), 0
  for _, gap in ipairs(gaps) do
    count = count + (gap < limit and 1 or 0)
  end
  return count / #gaps
end

lesson:say [[
Two files were each updated {events} times in an hour: one at random, the other in bursts of {size}.
A Poisson model knows only the rate, so to it they are the same file.]]
lesson:ask {
  "What is the mean gap between updates, for either file?",
  answer = HOUR / #bursty, kind = "duration", within = 0.05,
  hint = "An hour is 3600 seconds.",
}

lesson:set {measured = share_below("random", 1)}
lesson:ask {
  [[A Poisson process has P(gap < t) = 1 - exp(-t / mean). What share of its gaps is below one
second?]],
  answer = 1 - math.exp(-#bursty / HOUR), kind = "percent", within = 0.1,
  hint = "Lua is at hand: = 1 - math.exp(-1 / {mean})",
  explain = "In the file called random it is {measured:percent}.",
}
lesson:ask {
  "Within a burst, updates are about 100ms apart. Estimate the same share for the bursty file.",
  answer = share_below("bursty", 1), kind = "percent", within = 0.06,
  hint = "Of every {size} gaps, how many lie within a burst?",
}
lesson:show(bl.plot.cdf(
  {bursty = trace:file("bursty"):gaps(), random = trace:file("random"):gaps()},
  {log = true, unit = "s", label = "gap", title = "The same mean, and little else"}))

local function conflicts(name, mu)
  return bl.conflict(trace:file(name), {replicas = 5, mu = mu}).rate * HOUR
end
local ratio = conflicts("bursty", 1) / conflicts("random", 1)
lesson:set {smooth = conflicts("random", 1), rough = conflicts("bursty", 1), ratio = ratio}

lesson:say [[
Does it matter? Keep five replicas of each file. An update goes to any one of them, and takes about
a second to reach each other. If the next update lands on a replica that has not heard yet, the two
conflict. The random file has {smooth} conflicts an hour.]]
local guesses = {"fewer", "about as many", "about twice as many", "over three times as many"}
lesson:ask {
  "Predict: how many has the bursty file?",
  choices = guesses,
  answer = guesses[ratio < 0.8 and 1 or ratio < 1.5 and 2 or ratio < 3 and 3 or 4],
  hint = "Only a gap of about a second or less can cause a conflict.",
  explain = "It has {rough} an hour: {ratio} times what a Poisson model would promise.",
}

lesson:set {calm = HOUR / conflicts("random", 1)}
local mu = 1
while conflicts("bursty", mu) > conflicts("random", 1) do
  mu = mu + 1
end
lesson:ask {
  [[Updates now spread at the rate mu = 1 a second. About what mu would make conflicts as rare for
the bursty file as they are for the random one, with a mean time of {calm:duration} between them?
Experiment, as in 'conflict bursty --mu 1,10,100'.]],
  answer = mu, kind = "number", within = 0.3,
  hint = "Watch mean_time in 'conflict bursty --mu 25:250:25'.",
}

lesson:say [[
A network sized from the Poisson model would be too slow by that factor. Whatever depends on short
gaps, be it conflicts, queues or cache hits, needs a model that keeps the bursts.]]
