-- The Lua half of bursts and conflicts.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local Trace, File = bl.classes.trace, bl.classes.file

local PAPER_RATES = {0.001, 0.01, 0.1, 1, 10, 100, 1000}

function File:bursts(options)
  local times, rows, first = self:times(), {}, 1
  for place, size in ipairs(self:cluster(options).sizes) do
    local last = first + size - 1
    rows[place] = {
      start = times[first], events = size, length = times[last] - times[first],
      idle = times[last + 1] and times[last + 1] - times[last],
    }
    first = last + 1
  end
  return bl.table(rows, {"start:instant", "events:count", "length:duration", "idle:duration"})
end

function Trace:kinds(options)
  local rows, by_kind = {}, {}
  for place, kind in ipairs {"bursty", "poisson", "regular"} do
    rows[place] = {kind = kind, files = 0, events = 0, bursts = 0, overridden = 0}
    by_kind[kind] = rows[place]
  end
  for _, file in ipairs(self:cluster(options)) do
    local row = by_kind[file.kind]
    row.files, row.events = row.files + 1, row.events + file.events
    row.bursts = row.bursts + file.count
    row.overridden = row.overridden + (file.overridden and 1 or 0)
  end
  return bl.table(rows, {"kind", "files", "events", "bursts", "overridden"})
end

-- The file of that name if there is one; otherwise the files that it matches as a pattern.
local function resolve(trace, target)
  if trace:has(target) or not target:find("[*?[]") then
    local file = trace:file(target)
    return function(method) return {file:cluster {method = method}} end, file
  elseif #trace:names {name = target} == 0 then
    expect.fail("the pattern '%s' matches no file", target)
  end
  return function(method) return trace:cluster {name = target, method = method} end
end

function Trace:override(target, options)
  options = expect.options(options, {"threshold", "gap", "method"})
  if options.threshold and options.gap then
    expect.fail("give a threshold or a gap, not both")
  end
  local cluster, file = resolve(self, expect.type(target, "string", "the file or pattern"))
  local before = cluster(options.method)
  local setter = options.threshold and "set_threshold" or options.gap and "set_gap"
    or "clear_override"
  if file then
    file[setter](file, options.threshold or options.gap)
  else
    self[setter](self, target, options.threshold or options.gap)
  end
  local rows = {}
  for place, after in ipairs(cluster(options.method)) do
    rows[place] = {
      file = after.name, before = before[place].count, after = after.count, kind = after.kind,
      max_intra = after.max_intra, min_inter = after.min_inter, override = after.override,
    }
  end
  return bl.table(rows, {
    "file", "before=bursts before:count", "after:count", "kind", "max_intra:duration",
    "min_inter:duration", "override",
  })
end

function bl.conflict_curve(subject, options)
  local each = expect.copy(expect.type(options or {}, "table", "the options"))
  local rows = {}
  for place, mu in ipairs(type(each.mu) == "table" and each.mu or each.mu and {each.mu}
    or PAPER_RATES) do
    each.mu = mu
    rows[place] = setmetatable(bl.conflict(subject, each), nil)
    if not rows[place].stopped then
      rows[place].half_width = nil
    end
  end
  return bl.table(rows, {
    "mu:rate", "rate=conflicts:rate", "mean_time:duration", "half_width:duration", "events:count",
    "stopped",
  })
end
