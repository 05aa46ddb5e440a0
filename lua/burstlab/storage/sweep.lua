-- A storage system over a range of one parameter: tables, charts, and errors against simulation.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local model = require "burstlab.storage.model"
local read = require "burstlab.queueing.read"
local sweep = require "burstlab.queueing.sweep"

local Storage = model.methods

local HOLDINGS = {"none", "paper", "fcfs"}
local FRACTIONS = {hit_ratio = true, seek_probability = true}

-- A parameter's present value and its kind of column.
local function look_up(self, parameter)
  local cells, names = model.catalogue(self)
  local cell = cells[expect.choice(parameter, names, "parameter")]
  if not cell then
    return math.max(table.unpack(self:workload():column("population"))), "count"
  end
  return cell.owner[cell.field], cell.kind
end

local function usual_values(self, parameter)
  if not FRACTIONS[parameter] then
    return sweep.around(look_up(self, parameter))
  end
  local values = {}
  for step = 0, 20 do
    values[step + 1] = step / 20
  end
  return values
end

function Storage:sweep(parameter, values, options)
  parameter = parameter or "hit_ratio"
  local rows, columns = {}, {{key = parameter, kind = select(2, look_up(self, parameter))}}
  sweep.each(parameter, values or usual_values(self, parameter), function(value)
    local result = self:with {[parameter] = value}:solve(options)
    local row = {[parameter] = value, value = value, bottleneck = result.bottleneck}
    for name, class in pairs(result) do
      row[name] = class.transfer_time
    end
    rows[#rows + 1] = row
  end)
  for c, class in ipairs(self.classes) do
    columns[c + 1] = class.name .. ":duration"
  end
  columns[#columns + 1] = "bottleneck"
  return bl.table(rows, columns)
end

-- "get", "put", or a list of names. The gets, where there are any, by default.
local function chosen_classes(self, choice)
  local workload = self:workload()
  if type(choice) == "table" then
    for _, name in ipairs(read.list(choice, "the classes", #self.classes)) do
      expect.choice(name, workload:column("class"), "class")
    end
    return choice
  end
  local op = expect.choice(choice or self.classes[1].op, {"get", "put"}, "kind of class")
  local names = workload:filter {op = op}:column("class")
  return names[1] and names or expect.fail("the system has no %s class", op)
end

function Storage:plot(options)
  options = expect.options(options,
    {"parameter", "values", "classes", "holding", "method", "title"})
  local parameter, names = options.parameter or "hit_ratio", chosen_classes(self, options.classes)
  local rows = self:sweep(parameter, options.values,
    {holding = options.holding, method = options.method}):sort(parameter)
  local chart = {
    title = options.title,
    x = {label = parameter, unit = sweep.UNITS[select(2, look_up(self, parameter))]},
    y = {label = "transfer time", unit = "s", min = 0},
  }
  for place, name in ipairs(names) do
    chart[place] = {x = rows:column(parameter), y = rows:column(name), label = name}
  end
  return bl.plot(chart)
end

-- The relative error of greatest size among the classes that the simulation saw finish.
local function worst_error(self, solved, simulated)
  local worst, where = 0, nil
  for _, class in ipairs(self.classes) do
    local truth = simulated[class.name].transfer_time
    local miss = truth > 0 and solved[class.name].transfer_time / truth - 1 or 0
    if math.abs(miss) > math.abs(worst) then
      worst, where = miss, class.name
    end
  end
  return worst, where
end

local function comparison(self, options)
  local simulated, row = self:simulate(options), {half_width = 0}
  for _, class in pairs(simulated) do
    if class.transfer_time > 0 then
      row.half_width = math.max(row.half_width, class.half_width / class.transfer_time)
    end
  end
  for _, holding in ipairs(HOLDINGS) do
    row[holding], row[holding .. "_class"] =
      worst_error(self, self:solve {holding = holding}, simulated)
  end
  return row
end

function Storage:compare(populations, options)
  local rows, columns = {}, {"population:count"}
  sweep.each("population", populations or {(look_up(self, "population"))}, function(population)
    local row = comparison(populations and self:with {population = population} or self, options)
    rows[#rows + 1], row.population = row, population
  end)
  for _, holding in ipairs(HOLDINGS) do
    table.insert(columns, holding .. ":percent")
    table.insert(columns, {key = holding .. "_class", title = "in"})
  end
  table.insert(columns, {key = "half_width", kind = "percent", title = "+/-"})
  return bl.table(rows, columns)
end
