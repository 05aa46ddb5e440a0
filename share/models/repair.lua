-- Machines that fail, and one repairer who walks to them.
parameters {
  machines = 12,
  mean_uptime = 500.0,
  mean_repair = 8.0,
  walk = 0.25,          -- the time from one machine to the next; the bench is at place 0
  repairs = 2000,
}

object "repairer" {state = one_of("idle", "walking", "repairing", "free"), place = 0, repaired = 0}
queue "broken" {machine = integer, failed = real}

alarm "failure" {machine = integer}
alarm "at_machine" {machine = integer, failed = real}
alarm "fixed" {machine = integer, failed = real}
alarm "at_bench"

cluster "init" {on = "start", [[
  for i = 1, machines do
    set(failure, exponential(mean_uptime), {machine = i})
  end
]]}

cluster "stop" {when = "repairer.repaired >= repairs", "stop()"}

cluster "failure" {on = "failure", "push(broken, {machine = failure.machine, failed = now})"}

cluster "travel to machine" {
  when = "#broken > 0 and (repairer.state == 'idle' or repairer.state == 'free')", [[
  local job = pop(broken)
  repairer.state = "walking"
  set(at_machine, walk * abs(job.machine - repairer.place), job)
]]}

cluster "begin" {on = "at_machine", [[
  repairer.state = "repairing"
  repairer.place = at_machine.machine
  set(fixed, exponential(mean_repair), at_machine)
]]}

cluster "end" {on = "fixed", [[
  repairer.state = "free"
  repairer.repaired += 1
  observe(downtime, now - fixed.failed)
  set(failure, exponential(mean_uptime), fixed)
]]}

cluster "travel to idle" {when = "#broken == 0 and repairer.state == 'free'", [[
  repairer.state = "walking"
  set(at_bench, walk * repairer.place)
]]}

cluster "arrive idle" {on = "at_bench", [[
  repairer.state = "idle"
  repairer.place = 0
]]}

report {
  downtime = tally,
  waiting = average "#broken",
  utilization = average "repairer.state == 'repairing'",
  walking = average "repairer.state == 'walking'",
  throughput = final "downtime.count / elapsed",
}
