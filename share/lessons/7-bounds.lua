-- Bottlenecks and bounds
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

local cpu, disk, link = math.random(5, 6) * 0.005, math.random(4, 5) * 0.01, 0.01
local THINK, USERS = 1, 60
local network = bl.network {
  classes = {{name = "users", population = USERS, think = THINK}},
  stations = {
    {name = "cpu", demand = {cpu}},
    {name = "disk", demand = {disk}},
    {name = "link", demand = {link}},
  },
}
local solved, bounds = network:solve(), network:bounds {method = "asymptotic"}[1]
lesson:set {
  network = network, cpu = cpu, disk = disk, link = link, total = cpu + disk + link, users = USERS,
  now = solved.throughput[1],
}

lesson:say [[
A server's users think for 1s between requests. Each request needs {cpu:duration} of the cpu,
{disk:duration} of the disk and {link:duration} of the link. A station's utilisation is the
throughput times its demand, and cannot pass 100%. Much follows from that alone.]]

lesson:ask {
  "As users are added, which station fills up first?",
  choices = {"cpu", "disk", "link"}, answer = solved.bottleneck,
  hint = "All three see the same throughput.",
}
lesson:ask {
  "How many requests a second can the server complete at most, however many users there are?",
  answer = bounds.throughput_high, kind = "rate",
  traps = {{1 / (cpu + disk + link), "The stations work at the same time, on different requests."}},
  hint = "At what throughput is the disk busy all the time?",
}
lesson:ask {
  [[With no queueing, each user would add 1 / (1s + {total:duration}) requests a second. At how many
users would that line reach the ceiling?]],
  answer = bounds.throughput_high * (THINK + cpu + disk + link), within = 0.04,
  hint = "Solve N / (1 + {total}) = 1 / {disk}.",
  explain = [[
That is the knee. Below it, more users mean more work done; above it, only more waiting.]],
}
lesson:run "plot mva --bounds asymptotic --show throughput"

lesson:ask {
  "There are {users} users, well past the knee. Estimate the response time, without solving.",
  answer = solved.response[1], kind = "duration", within = 0.05,
  traps = {{solved.response[1] + THINK, "That is a whole trip around the loop, thinking and all."}},
  hint = "Little's law: users = throughput * (think time + response time).",
}

local faster = network:with {["cpu.demand"] = cpu / 2}:solve().throughput[1]
local gain = faster / solved.throughput[1]
local guesses = {"hardly at all", "by about a third", "it doubles"}
lesson:set {faster = faster}
lesson:ask {
  "You are offered a cpu twice as fast. Predict: how much does the throughput rise?",
  choices = guesses, answer = guesses[gain < 1.1 and 1 or gain < 1.6 and 2 or 3],
  hint = "Does it move the ceiling?",
  explain = "From {now:rate} to {faster:rate}. Money spent away from the bottleneck buys nothing.",
}

local goal = math.ceil(1.1 / cpu)
lesson:set {goal = goal}
lesson:try {
  [[Make the server complete {goal} requests a second for these same users. Change demands as in
'network set link.demand=5ms', and look with 'mva'.]],
  check = function()
    local changed = lesson.variables.network
    local users, result = changed.classes[1], changed:solve()
    if users.population ~= USERS or users.think ~= THINK then
      return false, "The users are not yours to change: put back population={users} and think=1s."
    end
    return result.throughput[1] >= goal,
      ("That gives %.1f a second; the bottleneck is the %s."):format(result.throughput[1],
        result.bottleneck)
  end,
  solution = "network set disk.demand=15ms cpu.demand=15ms",
  hint = {"Every demand must be below 1 / {goal} seconds.", "A faster disk is not enough."},
}

lesson:say [[
Remove one bottleneck and the next is waiting: the second largest demand limits what any one
upgrade can win. A few divisions told you so, before any model was solved.]]
