-- A network's numbers by name, as in "users.population" or "disk.demand", and changing them.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local network = require "burstlab.queueing.network"
local read = require "burstlab.queueing.read"

local Network = network.methods
local parameters = {}

local KINDS = {
  population = "count", think = "duration", rate = "rate", servers = "count", copies = "count",
  demand = "duration", service = "duration", visits = "number",
}

-- A cell is one number of a network: {owner =, field =}, and for a station's times, class =.
local function value_of(cell)
  local owner, field, c = cell.owner, cell.field, cell.class
  if not c then
    return owner[field] or 1
  end
  local visits = owner.visits and owner.visits[c] or 1
  if field == "service" then
    return visits > 0 and owner.demand[c] / visits or 0
  end
  return field == "visits" and visits or owner.demand[c]
end

local function set(cell, value)
  local owner, field, c = cell.owner, cell.field, cell.class
  if not c then
    owner[field] = value
    return
  end
  read.amount(value, field)
  local visits = owner.visits and owner.visits[c] or 1
  if field == "visits" then
    owner.demand[c] = value * value_of {owner = owner, field = "service", class = c}
    owner.visits[c] = value
  else
    owner.demand[c] = field == "service" and value * (visits + 0.0) or value
  end
end

local function add_station(add, station, classes)
  for _, field in ipairs(station.visits and {"demand", "service", "visits"} or {"demand"}) do
    local name = station.name .. "." .. field
    for c, class in ipairs(classes) do
      add(#classes > 1 and name .. "." .. class.name or name, name,
        {owner = station, field = field, class = c})
    end
  end
  if not (station.delay or station.rates) then
    local field = station.copies and "copies" or "servers"
    add(station.name .. "." .. field, nil, {owner = station, field = field})
    if not (station.servers or station.copies) then
      add(nil, station.name .. ".copies", {owner = station, field = "copies"})
    end
  end
end

-- The cells that each name stands for, and in order the names that stand for just one. A name
-- without its class, such as "population" or "disk.demand", stands for the cells of every class.
local function catalogue(self)
  local cells, names = {}, {}
  local function add(name, group, cell)
    if name then
      cells[name], names[#names + 1] = {cell}, name
    end
    if group and group ~= name then
      cells[group] = cells[group] or {}
      table.insert(cells[group], cell)
    end
  end
  for _, class in ipairs(self.classes) do
    for _, field in ipairs(class.rate and {"rate"} or {"population", "think"}) do
      add(class.name .. "." .. field, field, {owner = class, field = field})
    end
  end
  for _, station in ipairs(self.stations) do
    add_station(add, station, self.classes)
  end
  return cells, names
end

local function find(cells, name)
  return cells[name] or expect.choice(name, expect.sorted_keys(cells), "parameter")
end

-- A parameter's value, the greatest if it stands for several, and its kind of column.
function parameters.get(self, name)
  local cells, greatest = find(catalogue(self), name), 0
  for _, cell in ipairs(cells) do
    greatest = math.max(greatest, value_of(cell))
  end
  return greatest, KINDS[cells[1].field]
end

function Network:parameters()
  local cells, names = catalogue(self)
  local rows = {}
  for place, name in ipairs(names) do
    local cell = cells[name][1]
    rows[place] = {parameter = name, value = value_of(cell), kind = KINDS[cell.field]}
  end
  return bl.table(rows, {"parameter", "value"})
end

-- Names for every class are applied first, so that those for one class can override them.
function Network:with(changes)
  local changed = network.new(self)
  local cells = catalogue(changed)
  local names = expect.sorted_keys(expect.type(changes, "table", "the changes"))
  for _, shared in ipairs {true, false} do
    for _, name in ipairs(names) do
      for _, cell in ipairs(#find(cells, name) > 1 == shared and cells[name] or {}) do
        read.within(name, set, cell, changes[name])
      end
    end
  end
  return network.new(changed)
end

return parameters
