-- Mean value analysis by hand
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

local cpu, disk = math.random(1, 2), math.random(3, 4)
local think = 10 - cpu - disk

local function with(population)
  return bl.network {
    classes = {{name = "users", population = population, think = think}},
    stations = {{name = "cpu", demand = {cpu}}, {name = "disk", demand = {disk}}},
  }
end

local one, two, three = with(1):solve(), with(2):solve(), with(3):solve()
local CPU, DISK = 1, 2
lesson:set {
  network = with(3), cpu = cpu, disk = disk, think = think,
  x1 = one.throughput[1], cpu_queue = one.queue[CPU][1], disk_queue = one.queue[DISK][1],
  cpu_time = two.residence[CPU][1], disk_time = two.residence[DISK][1], x2 = two.throughput[1],
  cpu_queue2 = two.queue[CPU][1], disk_queue2 = two.queue[DISK][1],
}

lesson:say [[
Users think for Z = {think}s, then send a request that needs D = {cpu}s of the cpu and {disk}s of
the disk, and wait for it. Mean value analysis solves this for N users from the solution for N - 1,
in three lines:

    R = D (1 + Q before)      time at a station: for you, and for those ahead
    X = N / (Z + all the R)   throughput, by Little's law for the whole loop
    Q = X R                   requests at a station, by Little's law again

Start with one user, who finds every queue empty.]]

lesson:ask {
  "With N = 1, what is the throughput X?",
  answer = one.throughput[1], kind = "rate",
  traps = {{1 / (cpu + disk), "The loop includes the thinking."}},
  hint = "One request for each trip around the loop: 1 / ({think} + {cpu} + {disk}).",
}
lesson:ask {
  "And the mean number Q at the disk?",
  answer = one.queue[DISK][1],
  hint = "Q = X R, and alone R is just the demand.",
  explain = "At the cpu it is {cpu_queue}.",
}

lesson:say [[
Add a second user. The arrival theorem says that a request arriving at a station finds it, on
average, as it would be if its own user did not exist: just as you have worked out.]]
lesson:ask {
  "With N = 2, how long does a request spend at the disk?",
  answer = two.residence[DISK][1], kind = "duration",
  traps = {
    {disk * one.queue[DISK][1], "That is the wait. Add the request's own service."},
    {2 * disk, "The other user is not always at the disk."},
  },
  hint = "R = {disk} (1 + {disk_queue})",
  explain = "At the cpu it spends {cpu_time:duration}.",
}
lesson:ask {
  "What is the throughput now?",
  answer = two.throughput[1], kind = "rate",
  traps = {
    {2 * one.throughput[1], "Twice the users give less than twice the work, since they queue."},
    {two.throughput[1] / 2, "There are two users going round."},
  },
  hint = "X = 2 / ({think} + {cpu_time} + {disk_time})",
}
lesson:run "mva step 2"

lesson:ask {
  [[Now a whole step by yourself. The queues are {cpu_queue2} at the cpu and {disk_queue2} at the
disk. What is the throughput with N = 3?]],
  answer = three.throughput[1], kind = "rate",
  hint = {
    "First R at both stations, then X.",
    "3 / ({think} + {cpu}*(1 + {cpu_queue2}) + {disk}*(1 + {disk_queue2}))",
  },
}

lesson:set {network = with(12)}
lesson:run "mva steps"
lesson:say [[
That is all there is to it, and it is exact. But see how the throughput levels off, while every new
user only lengthens one queue. The next lesson finds that ceiling without solving anything.]]
