-- The mass storage model, and the classes that a log of gets and puts gives it.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local model = require "burstlab.storage.model"

require "burstlab.storage.solve"
require "burstlab.storage.sweep"

local Trace = bl.classes.trace

local OPERATIONS = {"get", "put"}
local NO_SIZES = "the trace has no %s with a size above 0; it needs an operation and a size column"

bl.storage = model.new

function Trace:kmeans(options)
  local settings = expect.copy(expect.options(options, {"op", "k", "max_k", "explained"}))
  local op = settings.op or "get"
  settings.op = nil
  return bl.system.cluster_sizes(self, op, settings)
    or expect.fail(NO_SIZES, op == "get" and "gets or reads" or "puts or writes")
end

function Trace:storage_classes(options)
  local rows, total = {}, 0
  for _, op in ipairs(OPERATIONS) do
    local found = bl.system.cluster_sizes(self, op, options)
    for place, cluster in ipairs(found and found.clusters or {}) do
      rows[#rows + 1] = {
        class = op:sub(1, 1) .. place, op = op, size = cluster.centre, count = cluster.count,
        think = cluster.gap,
      }
      total = total + cluster.count
    end
  end
  if total == 0 then
    expect.fail(NO_SIZES, "gets, puts, reads or writes")
  end
  for _, row in ipairs(rows) do
    row.frequency = row.count / total
  end
  return bl.table(rows,
    {"class", "op", "size:bytes", "count:count", "frequency:percent", "think:duration"})
end
