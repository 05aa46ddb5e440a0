-- A batch computer: four kinds of user, a scheduler, two CPUs, a printer.
parameters {
  gap_300 = 3200.0, gap_1200 = 640.0, gap_2400 = 1600.0, gap_lan = 266.67,
  scheduling = 112.0, on_cpu1 = 226.67, on_cpu2 = 300.0, printing = 160.0,
  to_cpu1 = 0.6, to_printer = 0.8,
  jobs = 30000,
}

-- The stations are 1 the scheduler, 2 and 3 the CPUs, and 4 the printer.
object "station[4]" {busy = false}
object "system" {present = 0, finished = 0}
queue "line[4]" {submitted = real}

alarm "join[4]" {submitted = real}
alarm "done[4]" {submitted = real}
alarm "leave" {submitted = real}

cluster "stop" {when = "system.finished >= jobs", "stop()"}

for _, users in ipairs {"300", "1200", "2400", "lan"} do
  arrivals("users_" .. users) {gap = "exponential(gap_" .. users .. ")"}
  cluster("submit " .. users) {on = "users_" .. users, [[
    system.present += 1
    set(join[1], 0, {submitted = now})
  ]]}
end

cluster "join" {each = "s = 1, 4", on = "join[s]", "push(line[s], join)"}

cluster "begin" {each = "s = 1, 4", when = "#line[s] > 0 and not station[s].busy", [[
  local job = pop(line[s])
  local mean = choose(s == 1, scheduling,
    choose(s == 2, on_cpu1, choose(s == 3, on_cpu2, printing)))
  station[s].busy = true
  set(done[s], exponential(mean), job)
]]}

cluster "end" {each = "s = 1, 4", on = "done[s]", [[
  station[s].busy = false
  if s == 1 then
    if chance(to_cpu1) then set(join[2], 0, done) else set(join[3], 0, done) end
  elseif s == 4 then
    set(leave, 0, done)
  else
    if chance(to_printer) then set(join[4], 0, done) else set(leave, 0, done) end
  end
]]}

cluster "leave" {on = "leave", [[
  system.present -= 1
  system.finished += 1
  observe(response, now - leave.submitted)
]]}

report {
  response = tally,
  present = average "system.present",
  scheduler = average "station[1].busy",
  cpu1 = average "station[2].busy",
  cpu2 = average "station[3].busy",
  printer = average "station[4].busy",
}
