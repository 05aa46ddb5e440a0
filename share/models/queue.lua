-- One server and its line: the M/M/1 queue.
parameters {
  mean_gap = 1.25,
  mean_service = 1.0,
  customers = 2000,
}

object "server" {busy = false, served = 0}
queue "line" {arrived = real}
arrivals "customer" {gap = "exponential(mean_gap)"}
alarm "departure" {arrived = real}

cluster "stop" {when = "server.served >= customers", "stop()"}

cluster "arrival" {on = "customer", "push(line, {arrived = now})"}

cluster "begin" {when = "#line > 0 and not server.busy", [[
  local job = pop(line)
  server.busy = true
  observe(wait, now - job.arrived)
  set(departure, exponential(mean_service), job)
]]}

cluster "end" {on = "departure", [[
  server.busy = false
  server.served += 1
  observe(response, now - departure.arrived)
]]}

report {
  wait = tally,
  response = tally,
  in_line = average "#line",
  utilization = average "server.busy",
  throughput = final "response.count / elapsed",
}
