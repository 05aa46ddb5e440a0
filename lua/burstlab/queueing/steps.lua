-- The MVA recursion laid open, one customer at a time. The closed classes take turns to add one.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local network = require "burstlab.queueing.network"
local read = require "burstlab.queueing.read"

local Network = network.methods

local STEPS_MAX = 2000

local function count_customers(self)
  local total = 0
  for _, class in ipairs(self.classes) do
    total = total + (class.population or 0)
  end
  return total > 0 and total or expect.fail("the recursion needs a closed class with customers")
end

-- A copy of the network with its first `count` customers, and the class of the last of them.
local function first_customers(self, count)
  local partial, last, turn = network.new(self), nil, 0
  for _, class in ipairs(partial.classes) do
    class.population = class.population and 0
  end
  while count > 0 do
    turn = turn % #self.classes + 1
    local class = partial.classes[turn]
    if class.population and class.population < self.classes[turn].population then
      class.population, last, count = class.population + 1, turn, count - 1
    end
  end
  return partial, last
end

local function solve_first(self, count)
  local partial, c = first_customers(self, count)
  return bl.system.solve_network(partial, {method = "exact"}), c, partial
end

local function queue_at(result, k)
  local total = 0
  for _, queue in ipairs(result.queue[k]) do
    total = total + queue
  end
  return total
end

function Network:step(count)
  count = read.whole(count, "the step", 1, math.min(count_customers(self), STEPS_MAX))
  local before = solve_first(self, count - 1)
  local after, c, partial = solve_first(self, count)
  local rows = {}
  for k, station in ipairs(self.stations) do
    rows[k] = {
      station = station.name, demand = station.demand[c], found = queue_at(before, k),
      residence = after.residence[k][c], queue = queue_at(after, k),
    }
  end
  return bl.record({
    network = self,
    customers = count,
    class = self.classes[c].name,
    population = partial.classes[c].population,
    think = self.classes[c].think,
    response = after.response[c],
    throughput = after.throughput[c],
    stations = bl.table(rows,
      {"station", "demand:duration", "found:number", "residence:duration", "queue:number"}),
  }, {
    "customers:count", "class", "population:count", "think:duration", "response:duration",
    "throughput:rate", "stations",
  })
end

function Network:steps(count)
  local most = math.min(count_customers(self), STEPS_MAX)
  count = read.whole(count or most, "the number of steps", 1, most)
  local rows, columns = {}, {"customers:count", "class", "response:duration", "throughput:rate"}
  for step = 1, count do
    bl.system.progress("solving", (step - 1) / count)
    local result, c = solve_first(self, step)
    rows[step] = {
      customers = step, class = self.classes[c].name, response = result.response[c],
      throughput = result.throughput[c],
    }
    for k, station in ipairs(self.stations) do
      local key = "queue." .. station.name
      rows[step][key], columns[k + 4] = queue_at(result, k), {key = key, kind = "number"}
    end
  end
  return bl.table(rows, columns)
end
