-- A class's visits to each station, from the probabilities of moving between them.
local expect = require "burstlab.expect"
local read = require "burstlab.queueing.read"
local system = require("burstlab.core").system

local routing = {}

local ROUNDING, STATIONS_MAX = 1e-9, 1000

-- A row of probabilities, and their sum.
local function read_row(given, what, stations)
  local row, sum = read.each(expect.type(given, "table", what), what, stations, "station"), 0
  for _, chance in ipairs(row) do
    sum = sum + chance
  end
  if sum > 1 + ROUNDING then
    expect.fail("%s has probabilities that add up to %.14g, which is more than 1", what, sum)
  end
  return row, sum
end

local function read_entry(given, stations)
  local entry, sum = read_row(type(given) == "table" and given or {
    [stations[read.place(given or 1, stations, "station")]] = 1,
  }, "the entry", stations)
  if sum < 1 - ROUNDING then
    expect.fail("the entry has probabilities that add up to %.14g, not to 1", sum)
  end
  return entry
end

-- The rows one after another.
local function read_matrix(given, stations)
  local matrix, count = {}, #stations
  for cell = 1, count * count do
    matrix[cell] = 0
  end
  for key, chances in pairs(expect.type(given, "table", "the routing")) do
    local from = read.place(key, stations, "station")
    local row = read_row(chances, ("the routing from '%s'"):format(stations[from]), stations)
    table.move(row, 1, count, (from - 1) * count + 1, matrix)
  end
  return matrix
end

-- Empty for a class without a routing. Where a closed class's routing has no way out, a job ends
-- on coming back to the station that it entered at.
function routing.visits(class, stations)
  if class.routing == nil then
    return class.entry == nil and {} or expect.fail("an entry needs a routing")
  elseif #stations > STATIONS_MAX then
    expect.fail("a routing takes %d stations at most; give visits instead", STATIONS_MAX)
  end
  local entry, matrix = read_entry(class.entry, stations), read_matrix(class.routing, stations)
  local visits, problem, trap = system.count_visits(entry, matrix)
  if not visits and class.population and type(class.entry) ~= "table" then
    for cell = read.place(class.entry or 1, stations, "station"), #matrix, #stations do
      matrix[cell] = 0
    end
    visits, problem, trap = system.count_visits(entry, matrix)
  end
  return visits or expect.fail("routing at '%s': %s", stations[trap], problem)
end

return routing
