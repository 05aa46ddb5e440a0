-- Turns the many ways of writing a network into the one form that is solved:
--   {classes = {{name, population, think} or {name, rate}},
--    stations = {{name, demand = list, visits = list, and servers, copies, rates or delay}}}
-- Everything is checked and copied here, and that form reads back as itself.
local expect = require "burstlab.expect"
local read = require "burstlab.queueing.read"
local routing = require "burstlab.queueing.routing"

local describe = {}

local CLASS_KEYS = {"name", "population", "think", "rate", "routing", "entry"}
local STATION_KEYS = {"name", "demand", "service", "visits", "servers", "copies", "rates", "delay"}
local CLASSES_MAX, STATIONS_MAX, POPULATION_MAX, SERVERS_MAX = 1000, 10000, 1000000000, 1000000

-- The names of a list of classes or stations. Those without one are numbered.
local function names_of(members, noun, plural, most, taken)
  local names = {}
  for place, member in ipairs(read.list(members, plural, most)) do
    expect.type(member, "table", ("%s %d"):format(noun, place))
    local name = member.name or noun .. place
    if type(name) ~= "string" or name == "" or not utf8.len(name) or name:find("%c") then
      expect.fail("the name of %s %d must be printable text", noun, place)
    elseif taken[name] then
      expect.fail("the name '%s' is used twice; classes and stations each need their own", name)
    end
    names[place], taken[name] = name, true
  end
  return names
end

local function read_class(given, name)
  expect.options(given, CLASS_KEYS)
  if given.rate == nil and given.population == nil then
    expect.fail("give a population for a closed class, or a rate of arrivals for an open one")
  elseif given.rate == nil then
    return {
      name = name,
      population = read.whole(given.population, "population", 0, POPULATION_MAX),
      think = read.amount(given.think or 0, "think"),
    }
  elseif given.population ~= nil or given.think ~= nil then
    expect.fail("a rate makes it open, so it cannot also have a population or a think time")
  end
  return {name = name, rate = read.amount(given.rate, "rate")}
end

local function read_rates(given)
  local rates = {}
  for level, rate in ipairs(read.list(given, "rates", SERVERS_MAX)) do
    rates[level] = read.between(rate, ("rates[%d]"):format(level), 1e-30, 1e30)
  end
  return rates
end

local function read_kind(given)
  local unlimited = given.servers == math.huge
  local servers = not unlimited and read.whole(given.servers or 1, "servers", 1, SERVERS_MAX) or 1
  local copies = read.whole(given.copies or 1, "copies", 1, SERVERS_MAX)
  local station = {
    delay = expect.type(given.delay or unlimited, "boolean", "delay") or nil,
    servers = servers > 1 and servers or nil,
    copies = copies > 1 and copies or nil,
    rates = given.rates ~= nil and read_rates(given.rates) or nil,
  }
  local kinds = expect.sorted_keys(station)
  if #kinds > 1 then
    expect.fail("it cannot have both %s and %s", kinds[1], kinds[2])
  end
  return station
end

-- `routed` has the visits of the classes that have a routing.
local function read_visits(given, classes, routed)
  if given.visits == nil and next(routed) == nil then
    return nil
  end
  local visits = read.each(given.visits or 1, "visits", classes, "class")
  for c, count in pairs(routed) do
    if type(given.visits) == "number" or given.visits and visits[c] > 0 then
      expect.fail("class '%s' has a routing, which already gives its visits", classes[c])
    end
    visits[c] = count
  end
  return visits
end

local function read_station(given, name, classes, routed)
  local station = read_kind(expect.options(given, STATION_KEYS))
  if (given.demand == nil) == (given.service == nil) then
    expect.fail("give either its demand, or the service time of one visit")
  end
  station.name, station.visits = name, read_visits(given, classes, routed)
  station.demand = read.each(given.demand or given.service, given.demand and "demand" or "service",
    classes, "class")
  for c, visits in ipairs(station.visits or {}) do
    if given.service then
      station.demand[c] = station.demand[c] * (visits + 0.0)
    elseif visits == 0 and station.demand[c] > 0 then
      expect.fail("class '%s' has a demand here but makes no visits", classes[c])
    end
  end
  return station
end

function describe.network(given)
  expect.options(expect.type(given, "table", "the network"), {"classes", "stations"})
  local taken, network, routed = {}, {classes = {}, stations = {}}, {}
  local classes = names_of(given.classes, "class", "classes", CLASSES_MAX, taken)
  local stations = names_of(given.stations, "station", "stations", STATIONS_MAX, taken)
  for c, name in ipairs(classes) do
    local class, where = given.classes[c], ("class '%s'"):format(name)
    network.classes[c] = read.within(where, read_class, class, name)
    for k, visits in ipairs(read.within(where, routing.visits, class, stations)) do
      routed[k] = routed[k] or {}
      routed[k][c] = visits
    end
  end
  for k, name in ipairs(stations) do
    network.stations[k] = read.within(("station '%s'"):format(name), read_station,
      given.stations[k], name, classes, routed[k] or {})
  end
  return network
end

return describe
