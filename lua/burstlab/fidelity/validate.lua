-- bl.validate: the paper's Table I, and the queue measure, for a workload against its trace.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local validate = {
  KEYS = {"min_events", "name", "seed", "windows", "replicas", "propagation", "thorough"},
  MIN_EVENTS = 31,
  POINTS = bl.system.measure_points(),
}

local CLOSE, FEW_BURSTS, WORST_LISTED = 0.1, 4, 10
local FILE_COLUMNS = {
  "name", "events:count", "error:percent", "mu:rate", "queue_error=queue:percent", "hint",
}

function validate.median(values)
  table.sort(values)
  return values[1] and (values[(#values + 1) // 2] + values[#values // 2 + 1]) / 2
end

local function largest(values)
  local worst = 1
  for place, value in ipairs(values) do
    worst = math.abs(value) > math.abs(values[worst]) and place or worst
  end
  return values[worst], worst
end

-- The likeliest cause of an error, from what the measures and the model show.
local function hint(row, stand_in)
  local model = bl.type(stand_in) == "workload" and stand_in:model(row.name)
    or bl.type(stand_in) == "model" and stand_in or {}
  local factor = 1 + row.rate_error
  if row.stale then
    return "override changed; fit again"
  elseif math.abs(row.rate_error) > math.abs(row.error) / 2 then
    local early = model.method == "paper" and factor > 1 and model.kind ~= "poisson"
    return ("rate x%.3g%s"):format(factor, early and "; last idle time lost" or "")
  elseif row.recorded.conflict[1] < row.recorded.rate / 1000 then
    return "hardly conflicts at all"
  elseif model.kind == "poisson" then
    return "not Poisson after all"
  elseif model.method == "paper" and model.bursts < FEW_BURSTS then
    return "few bursts; try a threshold"
  end
  -- Short gaps conflict more when they are spread out than when they come together.
  return ("gaps near %s too %s"):format(format.duration(1 / row.mu),
    model.method == "paper" and (row.error > 0 and "short" or "long")
      or (row.error > 0 and "mixed" or "bunched"))
end

local function complete(row, stand_in)
  local place
  row.error, place = largest(row.errors)
  row.mu = validate.POINTS.conflict[place]
  row.within10 = math.abs(row.error) <= CLOSE
  row.rate_error = row.synthetic.rate / row.recorded.rate - 1
  row.queue_errors = bl.list {}
  for load, response in ipairs(row.recorded.queue) do
    row.queue_errors[load] = row.synthetic.queue[load] / response - 1
  end
  row.queue_error = largest(row.queue_errors)
  row.hint = not row.within10 and hint(row, stand_in) or nil
end

local function table_one(rows)
  local rates = {}
  for place, mu in ipairs(validate.POINTS.conflict) do
    local sum, squares = 0, 0
    for _, row in ipairs(rows) do
      sum = sum + row.errors[place]
    end
    for _, row in ipairs(rows) do
      squares = squares + (row.errors[place] - sum / #rows) ^ 2
    end
    rates[place] = {
      mu = mu, mean = sum / #rows, sd = math.sqrt(squares / math.max(#rows - 1, 1)), files = #rows,
    }
  end
  return bl.table(rates, {"mu:rate", "mean:percent", "sd:percent", "files:count"})
end

-- For a single file the rates themselves say more than their spread.
local function file_table(row)
  local rates = table_one {row}
  for place, rate in ipairs(rates) do
    rate.trace, rate.synthetic = row.recorded.conflict[place], row.synthetic.conflict[place]
  end
  return bl.table(rates,
    {"mu:rate", "trace=conflicts in trace:rate", "synthetic:rate", "mean=error:percent"})
end

local function queue_table(rows)
  local loads = {}
  for place, load in ipairs(validate.POINTS.queue) do
    local sizes = {}
    for index, row in ipairs(rows) do
      sizes[index] = math.abs(row.queue_errors[place])
    end
    loads[place] = {load = load, median = validate.median(sizes)}
    loads[place].ninetieth = sizes[math.ceil(0.9 * #sizes)]
  end
  return bl.table(loads, {"load:number", "median=median queue error:percent",
    "ninetieth=90th percentile:percent"})
end

local function notes_on(recorded, stand_in, rows, unpaired)
  local notes, stale = {}, 0
  for _, row in ipairs(rows) do
    stale = stale + (row.stale and 1 or 0)
  end
  if stale > 0 then
    notes[1] = ("the overrides of %s have changed since the fit; fit again to apply them")
      :format(format.plural(stale, "file"))
  end
  local trace = bl.type(recorded) == "file" and recorded.trace or recorded
  local fitted = bl.type(stand_in) == "model" and stand_in.workload or stand_in
  if bl.type(fitted) == "workload" and fitted.duration and (fitted.origin ~= trace.origin
    or math.abs(fitted.duration / trace.duration - 1) > 1e-12) then
    notes[#notes + 1] = ("the workload was fitted to another window (of %s) than this one (of %s)")
      :format(format.duration(fitted.duration), format.duration(trace.duration))
  end
  if unpaired > 0 then
    notes[#notes + 1] = ("left out for want of a model: %s"):format(format.plural(unpaired, "file"))
  end
  return bl.list(notes)
end

local function check_arguments(recorded, stand_in)
  local first, second = bl.type(recorded), bl.type(stand_in)
  if first ~= "trace" and first ~= "file" then
    expect.fail("the first argument must be a trace or a file, not a %s", first)
  elseif second ~= "workload" and second ~= "trace" and (second ~= "model" or first ~= "file") then
    expect.fail("the second argument must be a workload%s or a trace, not a %s",
      first == "file" and ", a model" or "", second)
  elseif recorded.duration == 0 then
    expect.fail("there is nothing to validate: the trace's window has no length")
  end
end

-- The result, or nil and the reason if no file can be judged.
function validate.run(recorded, stand_in, options)
  check_arguments(recorded, stand_in)
  local settings =
    expect.copy(expect.options(options, validate.KEYS), {min_events = validate.MIN_EVENTS})
  local rows, unpaired = bl.system.assess(recorded, stand_in, settings)
  if #rows == 0 and unpaired > 0 then
    return nil, "none of the files to be judged has a model in this workload"
  elseif #rows == 0 then
    return nil, ("no file%s has the %s that a model is judged on; min_events lowers that number")
      :format(settings.name and " of that name" or "", format.plural(settings.min_events, "event"))
  end
  local within = 0
  for _, row in ipairs(rows) do
    complete(row, stand_in)
    within = within + (row.within10 and 1 or 0)
  end
  return bl.record({
    within10 = within / #rows,
    rates = bl.type(recorded) == "file" and file_table(rows[1]) or table_one(rows),
    files = bl.table(rows, FILE_COLUMNS),
    queue = queue_table(rows), notes = notes_on(recorded, stand_in, rows, unpaired),
  }, {"within10:percent", "rates", "files"})
end

function bl.validate(recorded, stand_in, options)
  local result, reason = validate.run(recorded, stand_in, options)
  return result or expect.fail("there is nothing to validate: %s", reason)
end

local function files_of(validation)
  local files = expect.type(validation, "table", "the validation").files
  return bl.type(files) == "table" and bl.type(validation.rates) == "table" and files
    or expect.fail("the validation must be a result of bl.validate")
end

function bl.worst_files(validation, count)
  local ranked = files_of(validation):head(math.huge)
  table.sort(ranked, function(a, b)
    local size_a, size_b = math.abs(a.error), math.abs(b.error)
    return size_a > size_b or (size_a == size_b and a.name < b.name)
  end)
  return ranked:head(count or WORST_LISTED)
end

function bl.plot_errors(validation)
  local files, rates = files_of(validation), validation.rates
  local above, below, mu = {}, {}, rates:column("mu")
  for place, row in ipairs(rates) do
    above[place], below[place] = row.mean + row.sd, row.mean - row.sd
  end
  return bl.plot.stack {
    bl.plot {
      title = "error in the conflict rate, over the files",
      x = {label = "mu", unit = "1/s", log = true}, y = {unit = "%"},
      {x = mu, y = rates:column("mean"), label = "mean"},
      {x = mu, y = above, label = "mean + sd"}, {x = mu, y = below, label = "mean - sd"},
    },
    bl.plot {
      x = {label = "events in the file", log = true}, y = {label = "worst error", unit = "%"},
      {x = files:column("events"), y = files:column("error"), style = "points"},
      marks = {{y = CLOSE}, {y = -CLOSE}},
    },
  }
end

return validate
