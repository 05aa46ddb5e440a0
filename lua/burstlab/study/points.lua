-- The runs of a sweep, numbered and seeded. A run's seed follows from its own parameters, so it is
-- the same in whatever order or process the runs are done, and after the grid has grown.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local literal = require "burstlab.literal"

local points = {}

local RUNS_MAX = 1000000

-- FNV-1a, finished as in SplitMix64 so that texts alike give seeds unalike.
local function seed_of(text)
  local hash = 0xcbf29ce484222325
  for place = 1, #text do
    hash = (hash ~ text:byte(place)) * 0x100000001b3
  end
  hash = (hash ~ hash >> 30) * 0xbf58476d1ce4e5b9
  hash = (hash ~ hash >> 27) * 0x94d049bb133111eb
  return hash >> 32
end

-- Data goes by its value; an object, whose text may hold an address, by its place.
local function spelling(value, place)
  local is_data, source = pcall(literal.of, value)
  return is_data and source or "#" .. place
end

local function read_axis(name, values)
  local shape = bl.type(values)
  values = (shape == "plain table" or shape == "list") and values or {values}
  if #values == 0 then
    expect.fail("the parameter '%s' has no values; give a list such as {1, 2, 5}", name)
  end
  local axis, seen = {name = name, values = values, spellings = {}}, {}
  for place, value in ipairs(values) do
    local text = spelling(value, place)
    if seen[text] then
      expect.fail("the parameter '%s' lists %s twice; use replications to repeat runs", name, text)
    end
    axis.spellings[place], seen[text] = ("%s = %s"):format(name, text), true
  end
  return axis
end

function points.whole(value, name, least)
  local whole = type(value) == "number" and math.tointeger(value)
  if not whole or whole < (least or whole) then
    expect.fail("%s must be a whole number%s, not %s", name, least and " from " .. least or "",
      value)
  end
  return whole
end

local function read_axes(grid, replications)
  local axes, count = {}, 1.0
  for place, name in ipairs(expect.sorted_keys(expect.type(grid, "table", "the grid"))) do
    if type(name) ~= "string" then
      expect.fail("a grid names its parameters, as in {mu = {0.1, 1}, replicas = {3, 5}}")
    end
    axes[place] = read_axis(name, grid[name])
    count = count * #axes[place].values
  end
  if count > RUNS_MAX / replications then
    expect.fail("a sweep makes %d runs at most; thin the grid or the replications", RUNS_MAX)
  end
  return axes, math.tointeger(count)
end

-- The last parameter in alphabetical order changes fastest.
local function point_at(axes, number)
  local point, spellings, rest = {}, {}, number - 1
  for place = #axes, 1, -1 do
    local axis = axes[place]
    local which = rest % #axis.values + 1
    point[axis.name], spellings[place] = axis.values[which], axis.spellings[which]
    rest = rest // #axis.values
  end
  return point, table.concat(spellings, ", ")
end

-- Lists {point, number, replication, seed, label, key}, the replications of a point together.
-- `options` has seed, replications and common, with the defaults filled in.
function points.list(grid, options)
  local axes, count = read_axes(grid, options.replications)
  local runs = {}
  for number = 1, count do
    for replication = 1, options.replications do
      local point, label = point_at(axes, number)
      local seed = seed_of(("%d/%d/%s"):format(options.seed, replication,
        options.common and "" or label))
      runs[#runs + 1] = {
        point = point, number = number, replication = replication, seed = seed, label = label,
        key = ("%s; replication %d, seed %d"):format(label, replication, seed),
      }
    end
  end
  return runs
end

return points
