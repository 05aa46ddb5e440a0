-- Exact MVA against Octave's queueing package, and a sweep of the storage model.
local bl = require "burstlab"
local check = require "support.check"
local measure = require "bench.measure"

local CLASSES, POPULATION, STATIONS, REQUIRED, INSTANT = 4, 12, 6, 1000, 0.2
local OCTAVE = "octave-cli --quiet --norc --eval "

-- Prints the seconds spent solving, then each class's throughput.
local PEER = [[
pkg load queueing; S = [%s]; N = %d * ones(1, rows(S));
tic; [U, R, Q, X] = qncmmva(N, S, ones(size(S))); printf("%%.17g ", toc, X(:, 1));]]

-- The network, and its demands as an Octave matrix.
local function draw_network()
  math.randomseed(1)
  local network, rows = {classes = {}, stations = {}}, {}
  for c = 1, CLASSES do
    local row = {}
    for k = 1, STATIONS do
      row[k] = math.random(50, 1500) / 1000
      network.stations[k] = network.stations[k] or {demand = {}}
      network.stations[k].demand[c] = row[k]
    end
    network.classes[c], rows[c] = {population = POPULATION}, table.concat(row, " ")
  end
  return network, table.concat(rows, "; ")
end

local function exact_row()
  local network, matrix = draw_network()
  local ours, result = measure.best(20, function() return bl.mva(network, {method = "exact"}) end)
  local printed, command = {}, OCTAVE .. check.quote(PEER:format(matrix, POPULATION))
  for word in measure.output(command):gmatch("%S+") do
    printed[#printed + 1] = tonumber(word)
  end
  local theirs = table.remove(printed, 1)
  check.relative(result.throughput, printed, 1e-9, "throughput against Octave")
  local work = ("exact MVA, %d classes of %d, %d stations"):format(CLASSES, POPULATION, STATIONS)
  return measure.faster(work, "Octave qncmmva", ours, theirs, REQUIRED)
end

local function sweep_row()
  local ours, rows = measure.best(3, function() return bl.storage():sweep("hit_ratio") end)
  return {
    work = ("storage model at %d hit ratios"):format(#rows), ours = ours,
    required = ("under %gs"):format(INSTANT), met = ours < INSTANT,
  }
end

return function()
  measure.need(OCTAVE .. "'pkg load queueing'", "octave-queueing")
  return {exact_row(), sweep_row()}
end
