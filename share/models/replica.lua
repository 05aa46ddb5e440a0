-- A replicated file: how often does a write land on a stale copy?
parameters {
  replicas = 5,
  mu = 1.0,             -- the rate at which news of a write reaches a replica
  propagation = one_of("parallel", "serial", "epidemic"),
  mean_gap = 1.0,
  writes = 100000,
}

object "file" {current = integer "replicas", spreading = false, written = 0}
arrivals "write" {gap = "exponential(mean_gap)"}
alarm "informed"

cluster "stop" {when = "file.written >= writes", "stop()"}

-- A write goes to any replica. After a conflict, all of them are brought up to date.
cluster "write" {on = "write", [[
  local stale = random(1, replicas) > file.current
  observe(conflicting, stale)
  file.current = choose(stale, replicas, 1)
  file.written += 1
  file.spreading = false
  cancel(informed)
]]}

cluster "spread" {when = "file.current < replicas and not file.spreading", [[
  local behind = replicas - file.current
  local ways = choose(propagation == "serial", 1,
    choose(propagation == "parallel", behind, file.current * behind))
  file.spreading = true
  set(informed, exponential(1 / (ways * mu)))
]]}

cluster "inform" {on = "informed", "file.current += 1; file.spreading = false"}

report {
  conflicting = tally,
  current = average "file.current",
  conflict_rate = final "conflicting.mean * conflicting.count / elapsed",
  mean_time = final "1 / conflict_rate",
}
