-- Random networks, and their solution by summing over every state, for the queueing tests.
local networks = {}

local random = math.random

local function random_station(classes)
  local station, kind = {demand = {}}, random(6)
  for c = 1, classes do
    station.demand[c] = random(5) > 1 and 0.05 + random() or 0
  end
  if kind == 1 then
    station.servers = random(2, 5)
  elseif kind == 2 then
    station.rates = {0.8 + random(), 1 + random(), 1 + 2 * random()}
  elseif kind == 3 then
    station.delay = true
  elseif kind == 4 then
    station.copies = random(2, 3)
  end
  return station
end

-- With `open`, the last class is open, and loads no station by more than 30%.
function networks.random(classes, population, stations, open)
  local network = {classes = {}, stations = {}}
  for c = 1, classes do
    network.classes[c] = {population = random(0, population), think = random(0, 2) * random()}
  end
  network.classes[classes + 1] = open and {rate = 0.28 * random()} or nil
  for k = 1, stations do
    network.stations[k] = random_station(#network.classes)
  end
  for c = 1, classes do
    network.stations[1].demand[c] = 0.1 + random()
  end
  return network
end

local function rate_of(station, present)
  return station.delay and present
    or station.rates and station.rates[math.min(present, #station.rates)]
    or station.copies and present * station.copies / (present + station.copies - 1)
    or math.min(present, station.servers or 1)
end

-- The weight of some closed customers at a station, summed over the number of open ones; and that
-- sum with each term multiplied by its number.
local function weigh(station, counts, open_load)
  local weight, present = 1, 0
  for c, count in ipairs(counts) do
    for own = 1, count do
      present = present + 1
      weight = weight * present / own * station.demand[c] / rate_of(station, present)
    end
  end
  local total, moment = weight, 0
  for open = 1, open_load > 0 and 80 or 0 do
    weight = weight * (present + open) / open * open_load / rate_of(station, present + open)
    total, moment = total + weight, moment + open * weight
  end
  return total, moment
end

-- Calls `visit` with every way of placing the customers: state[place][class].
local function each_state(populations, places, visit)
  local state = {}
  for place = 1, places do
    state[place] = {}
  end
  local function put(c, place, left)
    if c > #populations then
      return visit(state)
    end
    for count = place == places and left or 0, left do
      state[place][c] = count
      if place == places then
        put(c + 1, 1, populations[c + 1])
      else
        put(c, place + 1, left - count)
      end
    end
  end
  put(1, 1, populations[1])
end

-- queue[station][class], straight from the product form.
function networks.queues(network)
  local populations, thinking, queue, total = {}, {delay = true, demand = {}}, {}, 0
  for c, class in ipairs(network.classes) do
    populations[c], thinking.demand[c] = class.population, class.think
  end
  local stations, open = network.stations, network.classes[#populations + 1]
  for k in ipairs(stations) do
    queue[k] = {}
    for c in ipairs(network.classes) do
      queue[k][c] = 0
    end
  end
  each_state(populations, #stations + 1, function(state)
    local weight, open_queue = weigh(thinking, state[#stations + 1], 0), {}
    for k, station in ipairs(stations) do
      local load = open and open.rate * station.demand[#network.classes] or 0
      local own, moment = weigh(station, state[k], load)
      weight, open_queue[k] = weight * own, own > 0 and moment / own or 0
    end
    total = total + weight
    for k, row in ipairs(queue) do
      for c in ipairs(row) do
        row[c] = row[c] + weight * (state[k][c] or open_queue[k])
      end
    end
  end)
  for _, row in ipairs(queue) do
    for c in ipairs(row) do
      row[c] = row[c] / total
    end
  end
  return queue
end

return networks
