-- Solving and simulating a storage system, and laying the numbers out by class and device.
local bl = require "burstlab.core"
local model = require "burstlab.storage.model"

local Storage = model.methods

local FIELDS = {
  "holding", "method", "timing", "batch:count", "replications:count", "warmup:duration",
  "duration:duration", "bottleneck", "classes", "devices",
}
local HALF_WIDTH = {key = "half_width", kind = "duration", title = "+/-"}

-- Where a drive is held, the work done meanwhile counts at the tape, as the time does.
local function counted_demand(devices, k, c, holds)
  local demand = devices[k].demand[c]
  if holds and devices[k].name == "na_tape" then
    demand = 0
    for _, device in ipairs(devices) do
      demand = demand + device.held[c]
    end
  elseif holds then
    demand = demand - devices[k].held[c]
  end
  return demand
end

local function class_report(devices, measures, c)
  local report = {
    transfer_time = measures.response[c],
    half_width = measures.half_width and measures.half_width.response[c],
    throughput = measures.throughput[c],
    residence = {},
    congestion = {},
  }
  local rows = {}
  for k, device in ipairs(devices) do
    local demand = counted_demand(devices, k, c, measures.holding ~= "none")
    local residence = measures.residence[k][c]
    local congestion = demand > 0 and report.transfer_time > 0 and residence / demand or nil
    report.residence[device.name], report.congestion[device.name] = residence, congestion
    rows[k] = {
      device = device.name, demand = demand, residence = residence, congestion = congestion,
      share = congestion and residence / report.transfer_time,
    }
  end
  report.devices = bl.table(rows,
    {"device", "demand:duration", "residence:duration", "share:percent", "congestion:number"})
    :sort("-residence")
  report.bottlenecks = report.devices:column("device")
  return bl.record(report, {"transfer_time:duration", "throughput:rate", "devices",
    report.half_width and HALF_WIDTH})
end

local function device_rows(devices, measures)
  local rows = {}
  for k, device in ipairs(devices) do
    rows[k] = {device = device.name, units = device.copies or 1, utilization = 0, queue = 0}
    for c, queue in ipairs(measures.queue[k]) do
      rows[k].utilization = rows[k].utilization + measures.utilization[k][c]
      rows[k].queue = rows[k].queue + queue
    end
  end
  return bl.table(rows, {"device", "units:count", "utilization:percent", "queue:number"})
    :sort("-utilization")
end

local function class_rows(self, reports, simulated)
  local rows = {}
  for c, class in ipairs(self.classes) do
    local report = reports[class.name]
    local worst = report.devices[1]
    rows[c] = {
      class = class.name, size = class.size, population = class.population,
      transfer_time = report.transfer_time, half_width = report.half_width,
      throughput = report.throughput, longest_at = worst.share and worst.device,
      share = worst.share,
    }
  end
  local columns = {"class", "size:bytes", "transfer_time:duration", "throughput:rate", "longest_at",
    "share:percent"}
  if simulated then
    table.insert(columns, 4, HALF_WIDTH)
  end
  return bl.table(rows, columns)
end

-- The record's own keys are just the classes, so that `pairs` gives those; it inherits the rest.
local function report(self, measures)
  local devices, reports, fields = bl.system.storage_devices(self), {}, {}
  for c, class in ipairs(self.classes) do
    reports[class.name] = class_report(devices, measures, c)
  end
  local rest = {
    classes = class_rows(self, reports, measures.half_width),
    devices = device_rows(devices, measures),
  }
  rest.bottlenecks = rest.devices:column("device")
  measures.bottleneck = measures.bottleneck and rest.bottlenecks[1]
  for _, field in ipairs(FIELDS) do
    local key = field:match("^%a+")
    rest[key] = rest[key] or measures[key]
    fields[#fields + 1] = rest[key] and field
  end
  getmetatable(bl.record(reports, fields)).__index = rest
  return reports
end

function Storage:solve(options)
  return report(self, bl.system.solve_storage(self, options))
end

function Storage:simulate(options)
  return report(self, bl.system.simulate_storage(self, options))
end
