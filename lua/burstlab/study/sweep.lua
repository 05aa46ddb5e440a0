-- A grid of parameters and a function of them, made into a table.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local grid = require "burstlab.render.grid"
local points = require "burstlab.study.points"
local spread = require "burstlab.spread"

local sweep = {}

local function read_options(given)
  given = expect.options(given, {"seed", "replications", "common", "raw", "journal", "columns"})
  return {
    seed = points.whole(given.seed or 1, "seed"),
    replications = points.whole(given.replications or 1, "replications", 1),
    common = expect.type(given.common or false, "boolean", "common"),
    raw = expect.type(given.raw or false, "boolean", "raw"),
    journal = given.journal,
    columns = given.columns and bl.table({}, given.columns):columns(),
  }
end

local function compute_all(runs, measure, journal)
  local keys = {}
  for place, run in ipairs(runs) do
    keys[place] = run.key
  end
  return spread.map(keys, function(place)
    local run = runs[place]
    bl.system.progress("sweeping", (place - 1) / #runs)
    local succeeded, result = pcall(measure, expect.copy(run.point), run.seed)
    if not succeeded then
      error(result == "interrupted" and result or ("at %s: %s"):format(run.key, result), 0)
    elseif result == nil then
      expect.fail("at %s: the function returned nothing; return a number or a table", run.label)
    end
    return result
  end, {journal = journal})
end

-- Columns in order of first appearance.
local function column_list()
  local list, seen = {}, {}
  return list, function(column)
    if not seen[column.key] then
      seen[column.key] = true
      list[#list + 1] = {key = column.key, kind = column.kind, title = column.title}
    end
  end
end

-- A result is a row, or several if it is a table or a list. Nested tables are left out of sight.
local function rows_of(run, result, add_column)
  local columns, found = grid.of(result)
  local rows = {}
  for place, source in ipairs(found) do
    local row = {replication = run.replication, seed = run.seed}
    for _, column in ipairs(columns) do
      row[column.key] = source[column.key]
      if run.point[column.key] == nil and type(source[column.key]) ~= "table" then
        add_column(column)
      end
    end
    for name, value in pairs(run.point) do
      row[name] = value
    end
    rows[place] = row
  end
  return rows
end

-- The same row of each replication as one: the mean of each number, and its 95% interval.
local function average(replicates, columns, varying)
  local row = expect.copy(replicates[1])
  row.replication, row.seed = nil, nil
  for _, column in ipairs(columns) do
    local key, numbers, agreed = column.key, {}, true
    for _, replicate in ipairs(replicates) do
      local value = replicate[key]
      local is_finite = type(value) == "number" and math.abs(value) < math.huge
      numbers[#numbers + 1] = is_finite and value or nil
      agreed = agreed and value == row[key]
    end
    if not agreed and #numbers == #replicates then
      row[key], row[key .. "_ci95"] = bl.system.mean_interval(numbers)
      varying[key] = true
    elseif not agreed then
      row[key] = nil
    end
  end
  return row
end

local function summarise(runs, found, columns, replications)
  local rows, varying = {}, {}
  for first = 1, #runs, replications do
    for place = 1, #found[first] do
      local replicates = {}
      for which = 1, replications do
        replicates[which] = found[first + which - 1][place]
        if #found[first + which - 1] ~= #found[first] then
          expect.fail("at %s: the replications differ in their rows, so give raw = true",
            runs[first].label)
        end
      end
      rows[#rows + 1] = average(replicates, columns, varying)
    end
  end
  local shown = {}
  for _, column in ipairs(columns) do
    shown[#shown + 1] = column
    if varying[column.key] then
      column.kind = column.kind ~= "count" and column.kind or nil
      shown[#shown + 1] = {key = column.key .. "_ci95", kind = column.kind}
      for _, row in ipairs(rows) do
        row[column.key .. "_ci95"] = row[column.key .. "_ci95"] or row[column.key] and 0
      end
    end
  end
  return rows, shown
end

local function each_run(found, columns, add_column, replications)
  local rows = {}
  for _, some in ipairs(found) do
    table.move(some, 1, #some, #rows + 1, rows)
  end
  if replications > 1 then
    add_column {key = "replication"}
  end
  add_column {key = "seed", kind = "text"}
  return rows, columns
end

function sweep.run(parameters, measure, options)
  options = read_options(options)
  local runs = points.list(parameters, options)
  local results = compute_all(runs, expect.type(measure, "function", "the second argument"),
    options.journal)

  local columns, add_column = column_list()
  local chosen = {}
  for _, column in ipairs(options.columns or {}) do
    chosen[column.key] = column
  end
  for _, name in ipairs(expect.sorted_keys(parameters)) do
    add_column(chosen[name] or {key = name})
  end
  for _, column in ipairs(options.columns or {}) do
    add_column(column)
  end
  local found = {}
  for place, run in ipairs(runs) do
    found[place] = rows_of(run, results[place], options.columns and function() end or add_column)
  end

  local result
  if options.replications > 1 and not options.raw then
    result = bl.table(summarise(runs, found, columns, options.replications))
  else
    result = bl.table(each_run(found, columns, add_column, options.replications))
  end
  -- Sorting and filtering keep the metatable, and so keep what bl.save_result needs.
  getmetatable(result).origin = {
    seed = options.seed,
    parameters = {grid = parameters, replications = options.replications, common = options.common},
  }
  return result
end

return sweep
