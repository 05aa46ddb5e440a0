-- A mass storage system: its parameters and its classes, with methods. It never changes.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local read = require "burstlab.queueing.read"

local Storage = {}
local model = {methods = Storage}

bl.classes.storage = Storage

local MEBIBYTE, CLASSES_MAX, POPULATION_MAX, PAPER_POPULATION = 1 << 20, 64, 10000, 15
local PARAMETERS = bl.system.storage_parameters()
local CLASS_KINDS = {population = "count", size = "bytes", think = "duration"}

-- The paper's Table 1 and section 3.3: name, size in MiB, and think time.
local PAPER_CLASSES = {
  {"g1", 1.2, 30.0}, {"g2", 19.6, 96.1}, {"g3", 78.9, 246.7}, {"g4", 220.6, 735.7},
  {"p1", 1.7, 23.3}, {"p2", 34.8, 308.5}, {"p3", 77.7, 246.7}, {"p4", 144.1, 881.0},
}

-- That of the paper's figures, and that of its validation.
model.SYSTEMS = {small = {}, large = {host_disks = 4, disks = 96, tape_servers = 4, tapes = 24}}

-- A result holds each class under its name, beside these.
local RESERVED = {
  "batch", "bottleneck", "bottlenecks", "classes", "devices", "duration", "holding", "method",
  "replications", "timing", "value", "warmup",
}

local meta = {
  __name = "storage",
  __index = Storage,
  __tostring = function(self)
    return ("storage system of %s and %s, with %s"):format(format.plural(self.disks, "disk"),
      format.plural(self.tapes, "tape drive"), format.plural(#self.classes, "class", "classes"))
  end,
}

local function paper_classes()
  local classes = {}
  for c, class in ipairs(PAPER_CLASSES) do
    classes[c] = {
      name = class[1], op = class[1]:find("^g") and "get" or "put", size = class[2] * MEBIBYTE,
      think = class[3],
    }
  end
  return classes
end

-- A row of trace:storage_classes will do.
local function read_class(given, taken)
  expect.options(expect.type(given, "table", "it"),
    {"name", "class", "op", "size", "think", "population", "count", "frequency"})
  local name = expect.type(given.name or given.class, "string", "its name")
  if not name:find("^%a[%w_]*$") or taken[name] then
    expect.fail("its name must be a word that no other class, parameter or result has, not '%s'",
      name)
  end
  taken[name] = true
  return {
    name = name,
    op = expect.choice(given.op, {"get", "put"}, "op"),
    size = read.between(given.size, "size", 1, 1e15),
    think = read.between(given.think or 0, "think", 0, 1e9),
    population = read.whole(given.population or PAPER_POPULATION, "population", 0, POPULATION_MAX),
  }
end

local function read_classes(given)
  local classes, taken = {}, {population = true}
  for _, name in ipairs(RESERVED) do
    taken[name] = true
  end
  for _, parameter in ipairs(PARAMETERS) do
    taken[parameter.name] = true
  end
  for c, class in ipairs(read.list(given, "classes", CLASSES_MAX)) do
    classes[c] = read.within("class " .. tostring(type(class) == "table" and class.name or c),
      read_class, class, taken)
  end
  return classes
end

-- Every name that can be set: {owner =, field =, kind =}, and the names in order.
function model.catalogue(self)
  local cells, names = {}, {}
  for place, parameter in ipairs(PARAMETERS) do
    names[place] = parameter.name
    cells[parameter.name] = {owner = self, field = parameter.name, kind = parameter.kind}
  end
  for _, class in ipairs(self.classes) do
    for _, field in ipairs(expect.sorted_keys(CLASS_KINDS)) do
      names[#names + 1] = class.name .. "." .. field
      cells[names[#names]] = {owner = class, field = field, kind = CLASS_KINDS[field]}
    end
  end
  names[#names + 1] = "population"
  return cells, names
end

-- A table by name changes only the classes that it names.
local function set_populations(classes, population)
  if type(population) ~= "table" then
    read.whole(population, "population", 0, POPULATION_MAX)
  end
  local names = read.names(classes)
  for c, count in ipairs(read.each(population, "population", names, "class")) do
    if type(population) ~= "table" or population[c] or population[names[c]] then
      classes[c].population = count
    end
  end
end

local function derive(base, changes)
  local self = {classes = read_classes(changes.classes or base.classes)}
  local system = changes.system
    and model.SYSTEMS[expect.choice(changes.system, expect.sorted_keys(model.SYSTEMS), "system")]
  for _, parameter in ipairs(PARAMETERS) do
    local value = (system or base)[parameter.name] or parameter.usual
    self[parameter.name] = parameter.kind == "count" and math.tointeger(value) or value
  end
  if changes.population ~= nil then
    set_populations(self.classes, changes.population)
  end
  local cells, names = model.catalogue(self)
  table.move({"classes", "system"}, 1, 2, #names + 1, names)
  for name, value in pairs(expect.options(changes, names)) do
    if cells[name] then
      cells[name].owner[cells[name].field] = value
    end
  end
  self.classes = read_classes(self.classes)
  -- The C half knows each parameter's range, and says so if one is outside it.
  bl.system.storage_devices(self)
  return setmetatable(self, meta)
end

function model.new(settings)
  return derive({classes = paper_classes()}, expect.type(settings or {}, "table", "the settings"))
end

function Storage:with(changes)
  return derive(self, expect.type(changes, "table", "the changes"))
end

function Storage:parameters()
  local rows = {}
  for place, parameter in ipairs(PARAMETERS) do
    local value = self[parameter.name]
    rows[place] = {
      parameter = parameter.name, value = value, meaning = parameter.meaning,
      source = value == parameter.usual and parameter.source or "set",
    }
  end
  return bl.table(rows, {"parameter", "value", "source", "meaning"})
end

function Storage:workload()
  local rows = {}
  for c, class in ipairs(self.classes) do
    rows[c] = {
      class = class.name, op = class.op, size = class.size, think = class.think,
      population = class.population,
    }
  end
  return bl.table(rows, {"class", "op", "size:bytes", "think:duration", "population:count"})
end

function Storage:network()
  local classes, stations = {}, bl.system.storage_devices(self)
  for c, class in ipairs(self.classes) do
    classes[c] = {name = class.name, population = class.population, think = class.think}
  end
  for _, station in ipairs(stations) do
    station.held = nil
  end
  return bl.network {classes = classes, stations = stations}
end

return model
