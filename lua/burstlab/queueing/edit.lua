-- Adding, replacing and removing a network's classes and stations. Each gives a new network.
local expect = require "burstlab.expect"
local network = require "burstlab.queueing.network"
local read = require "burstlab.queueing.read"

local Network = network.methods

-- The place of the member with that name, or else the next free one.
local function place_for(members, name)
  for place, member in ipairs(members) do
    if member.name == name then
      return place
    end
  end
  return #members + 1
end

function Network:with_station(station)
  local changed = network.new(self)
  expect.type(station, "table", "the station")
  changed.stations[place_for(changed.stations, station.name)] = station
  return network.new(changed)
end

function Network:with_class(class)
  expect.options(expect.type(class, "table", "the class"),
    {"name", "population", "think", "rate", "demand"})
  local changed = network.new(self)
  local c = place_for(changed.classes, class.name)
  if class.demand == nil and not changed.classes[c] then
    expect.fail("a new class needs its demand at some station")
  end
  changed.classes[c] = {
    name = class.name, population = class.population, think = class.think, rate = class.rate,
  }
  local demands = class.demand
    and read.each(class.demand, "demand", read.names(self.stations), "station")
  for k, demand in ipairs(demands or {}) do
    local station = changed.stations[k]
    station.demand[c] = demand
    if station.visits and (station.visits[c] or 0) == 0 then
      station.visits[c] = 1
    end
  end
  return network.new(changed)
end

function Network:without(name)
  local changed, names = network.new(self), read.names(self.classes)
  table.move(read.names(self.stations), 1, #self.stations, #names + 1, names)
  local place = read.place(expect.type(name, "string", "the name"), names, "class or station")
  if place > #self.classes then
    table.remove(changed.stations, place - #self.classes)
  else
    table.remove(changed.classes, place)
    for _, station in ipairs(changed.stations) do
      table.remove(station.demand, place)
      if station.visits then
        table.remove(station.visits, place)
      end
    end
  end
  if #changed.classes == 0 or #changed.stations == 0 then
    expect.fail("a network needs a class and a station, and '%s' is its last", name)
  end
  return network.new(changed)
end
