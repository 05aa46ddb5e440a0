-- What can be found out about a file. Each fact is worked out when it is first wanted, and then
-- kept in the file's entry, {file, name, events}. Work may be dropped at any point, so a fact is
-- stored only once it is whole.
local bl = require "burstlab"

local facts = {JUDGED_FROM = 31}

local FINDERS = {}

function FINDERS.clusters(entry, method)
  local found = entry.file:cluster {method = method}
  return {
    kind = found.kind, count = found.count, merges = found.iterations, p_value = found.p_value,
    max_intra = found.max_intra, min_inter = found.min_inter,
  }
end

function FINDERS.curves(entry)
  local file = entry.file
  return {heights = file:heights(), bends = file:second_derivative(), times = file:times()}
end

local function judge(file, method)
  local model = file:fit {method = method}
  return bl.validate(file, model).files[1]
end

-- The file's row of `validate`, or {problem}.
function FINDERS.fit(entry, method)
  if entry.events < facts.JUDGED_FROM then
    return {problem = ("a fit is judged from %d events"):format(facts.JUDGED_FROM)}
  end
  local succeeded, row = pcall(judge, entry.file, method)
  if row == "interrupted" then
    error(row, 0)
  end
  return succeeded and row or {problem = row}
end

-- The model, and the sorted gaps of a run of it. The paper's can be far busier than the file.
function FINDERS.synthetic(entry, method)
  local fit = facts.find(entry, "fit", method)
  if fit.problem then
    return fit
  end
  local model = entry.file:fit {method = method}
  local duration = entry.file.duration / math.max(1 + fit.rate_error, 1)
  return {model = model, heights = model:generate {duration = duration}:heights()}
end

function facts.find(entry, fact, method)
  entry[fact] = entry[fact] or FINDERS[fact](entry, method)
  return entry[fact]
end

-- Drops the facts that depend on the method or the override.
function facts.forget_results(entry)
  entry.clusters, entry.fit, entry.synthetic = nil, nil, nil
end

-- Drops the facts that are as large as the file.
function facts.forget_curves(entry)
  entry.curves, entry.synthetic = nil, nil
end

return facts
