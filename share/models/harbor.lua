-- Ships, berths, and the tug that takes them in and out.
parameters {
  mean_gap = 4.0,
  berths = 3,
  mean_unloading = 7.0,
  towing = 0.75,        -- the time between ocean and pier with a ship
  crossing = 0.25,      -- and without
  ships = 1000,
}

object "harbor" {free_berths = integer "berths", present = 0, departed = 0}
object "tug" {place = one_of("pier", "ocean", "under way")}
queue "anchored" {arrived = real}
queue "unloaded" {arrived = real}

arrivals "ship" {gap = "exponential(mean_gap)"}
alarm "berthed" {arrived = real}
alarm "emptied" {arrived = real}
alarm "at_sea" {arrived = real}
alarm "tug_at_pier"
alarm "tug_at_ocean"

cluster "stop" {when = "harbor.departed >= ships", "stop()"}

cluster "arrival" {on = "ship", [[
  harbor.present += 1
  push(anchored, {arrived = now})
]]}

cluster "enter" {when = "#anchored > 0 and harbor.free_berths > 0 and tug.place == 'ocean'", [[
  local vessel = pop(anchored)
  harbor.free_berths -= 1
  tug.place = "under way"
  observe(at_anchor, now - vessel.arrived)
  set(berthed, towing, vessel)
]]}

cluster "unload" {on = "berthed", [[
  tug.place = "pier"
  set(emptied, exponential(mean_unloading), berthed)
]]}

cluster "end unload" {on = "emptied", "push(unloaded, emptied)"}

cluster "deberth" {when = "#unloaded > 0 and tug.place == 'pier'", [[
  local vessel = pop(unloaded)
  tug.place = "under way"
  set(at_sea, towing, vessel)
]]}

cluster "end deberth" {on = "at_sea", [[
  tug.place = "ocean"
  harbor.free_berths += 1
  harbor.present -= 1
  harbor.departed += 1
  observe(in_harbor, now - at_sea.arrived)
]]}

-- These come after the towing clusters, so the tug crosses alone only if it has no ship to take.
cluster "tug to pier" {when = "#unloaded > 0 and tug.place == 'ocean'", [[
  tug.place = "under way"
  set(tug_at_pier, crossing)
]]}

cluster "at pier" {on = "tug_at_pier", "tug.place = 'pier'"}

cluster "tug to ocean" {
  when = "#anchored > 0 and harbor.free_berths > 0 and tug.place == 'pier'", [[
  tug.place = "under way"
  set(tug_at_ocean, crossing)
]]}

cluster "at ocean" {on = "tug_at_ocean", "tug.place = 'ocean'"}

report {
  in_harbor = tally,
  at_anchor = tally,
  present = average "harbor.present",
  waiting = average "#anchored",
  berth_use = average "1 - harbor.free_berths / berths",
  tug_use = average "tug.place == 'under way'",
  throughput = final "in_harbor.count / elapsed",
}
