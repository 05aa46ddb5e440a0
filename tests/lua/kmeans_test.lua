local bl = require "burstlab"
local check = require "support.check"

local function squares_of(values, first, last)
  local mean, squares = 0, 0
  for place = first, last do
    mean = mean + values[place] / (last - first + 1)
  end
  for place = first, last do
    squares = squares + (values[place] - mean) ^ 2
  end
  return squares
end

-- Tries every way of cutting the sorted values from `first` on into k runs.
local function least_squares(values, first, k)
  if k == 1 then
    return squares_of(values, first, #values)
  end
  local least = math.huge
  for last = first, #values - k + 1 do
    local rest = least_squares(values, last + 1, k - 1)
    least = math.min(least, squares_of(values, first, last) + rest)
  end
  return least
end

check.test("k-means finds the best of all partitions, with ties and long tails", function()
  math.randomseed(1)
  for trial = 1, 100 do
    local values = {}
    for place = 1, math.random(6, 14) do
      values[place] = trial % 2 == 0 and math.random(8) or math.exp(8 * math.random())
    end
    local choices = bl.kmeans(values, {max_k = 5}).choices
    table.sort(values)
    for k, row in ipairs(choices) do
      check.near(row.squares, least_squares(values, 1, k), 1e-12 * choices[1].squares)
    end
  end
end)

check.test("it describes the clusters, and chooses the least k that explains enough", function()
  local result = bl.kmeans {11, 1, 50, 2, 10, 3}
  check.equal({result.k, result.squares}, {3, 2.5})
  check.equal(result.clusters[2], {centre = 10.5, count = 2, share = 1 / 3, min = 10, max = 11})
  check.equal(bl.kmeans({11, 1, 50, 2, 10, 3}, {explained = 0.9}).k, 2)
end)

check.test("neither the origin nor the unit matters", function()
  for _, form in ipairs {{1e15, 1}, {0, 1e-200}, {-5, 1e90}} do
    local values = {}
    for place, value in ipairs {1, 2, 3, 10, 11, 50} do
      values[place] = form[1] + form[2] * value
    end
    check.equal(bl.kmeans(values, {k = 3}).clusters:column("count"), {3, 2, 1})
  end
end)

check.test("few different values give few clusters, and none is an error", function()
  local result = bl.kmeans({4, 4, 4}, {k = 3})
  check.equal({result.k, result.explained, result.clusters[1].centre}, {1, 1, 4})
  check.fails("no values", bl.kmeans, {})
  check.fails("values[2]", bl.kmeans, {1, 0 / 0})
end)
