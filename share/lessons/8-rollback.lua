-- Rollback in Time Warp
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

-- The rows that carry out the rollback announced at `step`.
local function rollback_at(log, step)
  local last = step
  while log[last + 1] and log[last + 1].worker == log[step].worker
    and (log[last + 1].action == "undo" or log[last + 1].action == "anti-message"
      or log[last + 1].action == "annihilate") do
    last = last + 1
  end
  return log:where("step", ">=", step):where("step", "<=", last)
end

-- Looks for a short run in which the first straggler undoes several events, and the first
-- anti-message is followed soon by a rollback on the other worker.
local function find_story()
  for _ = 1, 10000 do
    local seed = math.random(1000000)
    local log = bl.rollback_log {processes = 2, workers = 2, duration = 6, seed = seed}
    local rollbacks = log:filter {action = "rollback"}
    local straggler = log:filter {action = "straggler"}[1]
    if straggler and straggler.step <= 17 and rollbacks[2] and rollbacks[2].step <= 32 then
      local first = rollback_at(log, rollbacks[1].step)
      local cancelled = first:filter {action = "anti-message"}
      if #first:filter {action = "undo"} >= 2 and #cancelled == 1
        and rollbacks[2].time == cancelled[1].time
        and #rollback_at(log, rollbacks[2].step):filter {action = "undo"} >= 2 then
        return log, straggler, rollbacks
      end
    end
  end
  error("no run tells the story", 0)
end

local log, straggler, rollbacks = find_story()
local first = rollback_at(log, rollbacks[1].step)
local second = rollback_at(log, rollbacks[2].step)
local cancelled = first:filter {action = "anti-message"}[1]
lesson:set {
  log = log, victim = straggler.process, other = cancelled.process, time = straggler.time,
  cancelled = cancelled.time,
}

local function show(rows)
  lesson:show(rows:where("action", "!=", "gvt"):where("action", "!=", "commit")
    :select("step", "worker", "action", "process", "time"))
end

lesson:say [[
Two workers share a simulation, each with one process. An event sends one new event, for a later
simulated time, to either process. In Time Warp nobody waits: a worker executes the earliest event
that it has, and hopes that no earlier one is on its way. In this log of a real run, a send names
the process that is to receive it.]]
show(log:head(straggler.step - 1))

lesson:ask {
  [[Only now does the event for time {time} reach process {victim}. It is a straggler, from the
process's past. How many events must process {victim} undo?]],
  answer = #first:filter {action = "undo"},
  hint = "Count the events that worker {victim} has executed with a time after {time}.",
}
lesson:ask {
  [[Restoring its state is not enough, for the undone events sent messages. One went to the other
process, and an anti-message must chase it. What time does that message carry?]],
  answer = cancelled.time, within = 0.005,
  hint = "Find a send by worker {victim} to process {other}, made by an event that is now undone.",
}
show(first)

lesson:say "By the time the anti-message arrives, worker {other} has executed all of these."
show(log:head(rollbacks[2].step):filter {worker = cancelled.process, action = "execute"})
lesson:ask {
  [[Process {other} has already executed the message for {cancelled}. How many events must it undo
in its turn, counting that one?]],
  answer = #second:filter {action = "undo"},
  hint = [[
Everything that it executed from time {cancelled} on may rest on a message that never was.]],
  explain = "Rollbacks can cascade, but never to before the straggler that began them.",
}
show(second)

local model = {processes = 16, remote = 0.5, duration = 50, seed = lesson.seed}
local function simulate(options)
  for key, value in pairs(model) do
    options[key] = value
  end
  return bl.phold(options)
end
local function warp(window)
  return simulate {engine = "timewarp", workers = 2, interleave = true, window = window}
end
local sequential, wild = simulate {engine = "sequential"}, warp(20)
lesson:set {run = wild, warp = warp, committed = wild.committed, undone = wild.undone}

lesson:ask {
  [[In a larger run, {committed} events stood and {undone} were executed and undone. Predict: are
its results exactly those of a sequential simulation?]],
  answer = wild.digest == sequential.digest,
  hint = "An event is committed only when no straggler can reach back to it any more.",
  explain = [[
Both have the same digest of their history. The earliest time to which anything could still roll
back is the global virtual time (GVT); only events before it are committed, and their saved states
freed.]],
}

lesson:try {
  [[Undone work is wasted. A window stops workers from running more than so far beyond GVT; that run
had one of 20. Type 'run = warp(20)' with other windows, until under 2% of the work is undone.]],
  check = function()
    local run = lesson.variables.run
    local wasted = run.undone / (run.undone + run.committed)
    return wasted < 0.02,
      ("That undoes %.1f%% of the work, in %d rounds of GVT."):format(100 * wasted, run.gvt_rounds)
  end,
  solution = "run = warp(0.1)",
  hint = "An event's successor lies about 1 ahead of it, and never less than 0.1.",
}

lesson:set {rounds = lesson.variables.run.gvt_rounds, wild_rounds = wild.gvt_rounds}
lesson:say [[
That was not free: the workers had to agree on GVT {rounds} times instead of {wild_rounds}, waiting
for each other each time. Too much optimism wastes work and too little wastes time; the answer is
the same either way.]]
