-- Condition specifications: finding and loading models, and shaping the results of their runs.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local graph = require "burstlab.spec.graph"
local reader = require "burstlab.spec.reader"
local textfile = require "burstlab.textfile"

local Spec = bl.classes.spec

local MODELS = bl.paths.data .. "/models"
local BYTES_MAX = 1 << 20
local RESULT = {
  "model", "graph", "ended", "replications:count", "time:duration", "steps:count", "tests:count",
  "true_tests:count", "digest", "statistics",
}

bl.spec = {}

local function bundled_names()
  return bl.system.list_names(MODELS, ".lua")
end

local function bundled_path(name)
  return ("%s/%s.lua"):format(MODELS, name)
end

local function read_file(path)
  if not path:find("[/.]") and not bl.system.path_kind(path) then
    expect.fail("cannot open %s: there is no such file; for a bundled model, %s", path,
      expect.hint(path, bundled_names()))
  end
  return textfile.read(path, "a model", BYTES_MAX)
end

function bl.spec.list()
  local rows = {}
  for place, name in ipairs(bundled_names()) do
    rows[place] = {model = name, summary = reader.summary(read_file(bundled_path(name)))}
  end
  return bl.table(rows, {"model", "summary"})
end

function bl.spec.load(path)
  if expect.type(path, "string", "the model's name or path"):find("\0", 1, true) then
    expect.fail("a path cannot hold a zero byte")
  end
  for _, name in ipairs(bundled_names()) do
    path = path == name and bundled_path(name) or path
  end
  local name = path:match("[^/]*$"):gsub("%.lua$", "")
  return bl.system.spec_new(reader.read(read_file(path), name, path))
end

function bl.spec.parse(text, name)
  name = expect.type(name or "model", "string", "the name")
  expect.type(text, "string", "the model's text")
  return bl.system.spec_new(reader.read(text, name, name))
end

function Spec:graph(options)
  return graph.new(self, options)
end

function Spec:save(path, options)
  expect.options(options, {})
  bl.system.write_file(path, self.source)
end

local function report_of(statistics)
  local means, half_widths, columns = {}, {}, {}
  for place, row in ipairs(statistics) do
    means[row.statistic], half_widths[row.statistic] = row.mean, row.half_width
    columns[place] = row.statistic
  end
  return bl.record(means, columns), bl.record(half_widths, columns)
end

-- One reason where the replications agree, and otherwise each with its count.
local function ending_of(outcomes)
  local counts, parts, reason = {}, {}, outcomes[1].reason
  for _, outcome in ipairs(outcomes) do
    counts[outcome.ended] = (counts[outcome.ended] or 0) + 1
    reason = outcome.reason == reason and reason or "mixed"
  end
  for place, ended in ipairs(expect.sorted_keys(counts)) do
    parts[place] = counts[ended] == #outcomes and ended or ("%s (%d)"):format(ended, counts[ended])
  end
  return table.concat(parts, "; "), reason
end

local run = Spec.run

function Spec:run(options)
  local result, columns = run(self, options), {table.unpack(RESULT)}
  result.model, result.replications, result.time = self.name, #result.outcomes, 0
  for _, outcome in ipairs(result.outcomes) do
    result.time = result.time + outcome.time / result.replications
  end
  result.ended, result.reason = ending_of(result.outcomes)
  result.report, result.half_width = report_of(result.statistics)
  if #result.statistics == 0 then
    table.remove(columns)
  end
  columns[#columns + 1] = #result.never_fired > 0 and "never_fired" or nil
  columns[#columns + 1] = #result.output > 0 and "output" or nil
  columns[#columns + 1] = result.output_dropped > 0 and "output_dropped:count" or nil
  return bl.record(result, columns)
end
