-- A network: its description as describe.lua spells it out, with methods. It never changes.
local bl = require "burstlab.core"
local describe = require "burstlab.queueing.describe"
local format = require "burstlab.format"

local Network = {}

bl.classes.network = Network

local meta = {
  __name = "network",
  __index = Network,
  __tostring = function(self) return bl.render(self, {output = "table"}) end,
}

local function new(description)
  return setmetatable(describe.network(description), meta)
end

local function kind_of(station)
  return station.delay and "delay"
    or station.servers and format.plural(station.servers, "server")
    or station.copies and format.plural(station.copies, "copy", "copies")
    or station.rates and format.plural(#station.rates, "rate")
    or "queue"
end

local function class_table(self)
  local rows = {}
  for c, class in ipairs(self.classes) do
    rows[c] = {
      class = class.name, population = class.population, think = class.think, rate = class.rate,
    }
  end
  return bl.table(rows, {"class", "population:count", "think:duration", "rate:rate"})
end

-- The stations, with a column of demands for each class.
function Network:data()
  local rows, columns = {}, {"station", "kind"}
  for k, station in ipairs(self.stations) do
    rows[k] = {station = station.name, kind = kind_of(station)}
    for c, class in ipairs(self.classes) do
      local key = #self.classes > 1 and "demand." .. class.name or "demand"
      rows[k][key], columns[c + 2] = station.demand[c], {key = key, kind = "duration"}
    end
  end
  return bl.table(rows, columns)
end

function Network:render(settings)
  local text = require "burstlab.render.text"
  settings = settings and settings.cut ~= nil and settings or bl.display(settings)
  return text.render(class_table(self), settings) .. "\n\n" .. text.render(self:data(), settings)
end

local function sum(values)
  local total = 0
  for _, value in ipairs(values) do
    total = total + value
  end
  return total
end

local CLASS_COLUMNS = {
  "class", "throughput:rate", {key = "throughput_half_width", kind = "rate", title = "+/-"},
  "response:duration", {key = "response_half_width", kind = "duration", title = "+/-"},
}
local SOLVED_CLASS_COLUMNS = {"class", "throughput:rate", "response:duration"}

local function class_rows(network, result)
  local rows, half = {}, result.half_width
  for c, class in ipairs(network.classes) do
    rows[c] = {
      class = class.name,
      throughput = result.throughput[c],
      throughput_half_width = half and half.throughput[c],
      response = result.response[c],
      response_half_width = half and half.response[c],
    }
  end
  return bl.table(rows, half and CLASS_COLUMNS or SOLVED_CLASS_COLUMNS)
end

local function station_rows(network, result)
  local rows, columns = {}, {"station", "utilization:percent", "queue:number"}
  for k, station in ipairs(network.stations) do
    rows[k] = {
      station = station.name,
      utilization = not station.delay and sum(result.utilization[k]) or nil,
      queue = sum(result.queue[k]),
    }
    for c, class in ipairs(network.classes) do
      local key = #network.classes > 1 and "residence." .. class.name or "residence"
      rows[k][key] = result.residence[k][c]
      columns[c + 3] = columns[c + 3] or {key = key, kind = "duration"}
    end
  end
  return bl.table(rows, columns)
end

local FIELDS = {
  "method", "iterations:count", "discipline", "service", "replications:count", "warmup:duration",
  "duration:duration", "bottleneck", "classes", "stations",
}

-- Makes the numbers of a solution or a simulation into a record that shows them as two tables.
local function report(network, result)
  result.classes, result.stations = class_rows(network, result), station_rows(network, result)
  local fields = {}
  for _, field in ipairs(FIELDS) do
    fields[#fields + 1] = result[field:match("^%a+")] ~= nil and field or nil
  end
  return bl.record(result, fields)
end

function Network:solve(options)
  return report(self, bl.system.solve_network(self, options))
end

function Network:bounds(options)
  return bl.system.bound_network(self, options)
end

return {new = new, report = report, methods = Network}
