local bl = require "burstlab"
local check = require "support.check"

local SHAPES = {
  {family = "SN", gamma = 0, delta = 1, xi = -3, lambda = 2},
  {family = "SL", gamma = 0, delta = 1.2, xi = -5, lambda = 3},
  {family = "SL", gamma = 0, delta = 1.2, xi = 5, lambda = -3},
  {family = "SB", gamma = 0.8, delta = 0.7, xi = -2, lambda = 10},
  {family = "SU", gamma = -0.7, delta = 1.6, xi = 1, lambda = 2},
}

local function listed(count, value_at)
  local values = {}
  for place = 1, count do
    values[place] = value_at(place)
  end
  return values
end

local function sorted(values)
  table.sort(values)
  return values
end

local function exponential(count)
  return listed(count, function() return -math.log(1 - math.random()) end)
end

local function moments_of(values)
  local sums, mean = {0, 0, 0, 0}, 0
  for _, value in ipairs(values) do
    mean = mean + value / #values
  end
  for _, value in ipairs(values) do
    for power = 2, 4 do
      sums[power] = sums[power] + (value - mean) ^ power / #values
    end
  end
  return {
    mean = mean, variance = sums[2], skewness = sums[3] / sums[2] ^ 1.5,
    kurtosis = sums[4] / sums[2] ^ 2,
  }
end

check.test("the reference values hold", function()
  for _, case in ipairs(dofile(check.shared("reference/johnson.lua"))) do
    local d = bl.johnson(case.parameters)
    check.relative(d:moments(), case.moments, 1e-9)
    for _, point in ipairs(case.points) do
      check.relative({d:cdf(point.x), d:sf(point.x), d:pdf(point.x)},
        {point.cdf, point.sf, point.pdf}, 1e-9)
      if point.cdf < 0.9999 then
        check.relative(d:quantile(point.cdf), point.x, 1e-9)
      end
    end
  end
end)

check.test("far tails keep their digits, and the support's ends are exact", function()
  local d = bl.johnson {family = "SL"}
  check.relative({d:sf(math.exp(30)), d:cdf(math.exp(-30))},
    {4.906713927148187e-198, 4.906713927148187e-198}, 1e-11)
  check.equal({d:cdf(-1), d:pdf(0), d:sf(math.huge), d:quantile(0), d:quantile(1)},
    {0, 0, 0, 0, math.huge})
  local bounded = bl.johnson {family = "SB", xi = 1, lambda = 2}
  check.equal({bounded:cdf(1), bounded:cdf(3), bounded:pdf(3), bounded:quantile(1)}, {0, 1, 0, 3})
end)

check.test("no parameters, however extreme, give a NaN", function()
  math.randomseed(1)
  local sizes = {1e-320, 1e-200, 1e-3, 1, 50, 1e200, 1e307}
  local function any(signed)
    return sizes[math.random(#sizes)] * (signed and math.random(-1, 1) or 1)
  end
  for _ = 1, 1500 do
    local family = ({"SN", "SL", "SB", "SU", "ST"})[math.random(5)]
    local d = bl.johnson {
      family = family, gamma = any(true), delta = any(), xi = any(true), lambda = any(),
      lower = math.random(3) == 1 and any(true) or nil,
    }
    local x, moments, goodness = any(true), d:moments(), d:goodness {any(true), any(true)}
    for place, value in ipairs {
      d:cdf(x), d:sf(x), d:pdf(x), d:quantile(0), d:quantile(0.3), d:quantile(1), d:sample(1)[1],
      moments.mean or 0 / 0, moments.variance or 0 / 0, moments.skewness or 0 / 0,
      moments.kurtosis or 0 / 0, goodness.ks or 0 / 0, goodness.ad or 0 / 0, goodness.cvm or 0 / 0,
    } do
      assert(value == value, ("value %d of %s at %s"):format(place, d, x))
    end
  end
end)

check.test("each distance method recovers a curve from its exact quantiles", function()
  for _, shape in ipairs(SHAPES) do
    local d = bl.johnson(shape)
    for _, count in ipairs {40, 3000} do
      local values = listed(count, function(place) return d:quantile(place / (count + 1)) end)
      for _, method in ipairs {"dwls", "ols", "wls", "l1", "linf"} do
        local fit = bl.johnson.fit(values, {method = method, family = shape.family})
        check.near(fit:parameters(), shape, 1e-5, method)
      end
    end
  end
end)

check.test("every method comes close to the truth, choosing the family", function()
  for _, shape in ipairs(SHAPES) do
    local d = bl.johnson(shape)
    local values = d:sample(5000)
    for _, method in ipairs(bl.johnson.methods) do
      local fit = bl.johnson.fit(values, {method = method})
      check.equal({fit.method, fit.fallback}, {method})
      if shape.family == "SB" or shape.family == "SU" then
        check.equal(fit.family, shape.family, method)
      end
      for percent = 5, 95, 10 do
        check.near(fit:cdf(d:quantile(percent / 100)), percent / 100,
          method == "moments" and 0.1 or 0.025, method)
      end
    end
  end
end)

-- Each objective as the manual defines it: what a value adds to the total so far.
local OBJECTIVES = {
  ols = function(total, e) return total + e * e end,
  dwls = function(total, e, _, j, n) return total + e * e / (j * (n + 1 - j)) end,
  wls = function(total, e, before, j, n)
    return total + (e - before) ^ 2 + (j == n and e * e or 0)
  end,
  l1 = function(total, e) return total + math.abs(e) end,
  linf = function(total, e) return math.max(total, math.abs(e)) end,
}

local function objective(method, d, values)
  local total, before = 0, 0
  for j, value in ipairs(values) do
    local e = d:cdf(value) - j / (#values + 1)
    total, before = OBJECTIVES[method](total, e, before, j, #values), e
  end
  return total
end

check.test("no random step improves on a method's own objective", function()
  math.randomseed(2)
  for _, shape in ipairs {SHAPES[4], SHAPES[5]} do
    local values = sorted(bl.johnson(shape):sample(60))
    for _, method in ipairs {"dwls", "ols", "wls", "l1", "linf"} do
      local fit = bl.johnson.fit(values, {method = method, family = shape.family})
      local least = objective(method, fit, values)
      for _ = 1, 100 do
        local moved, reach = fit:parameters(), 10 ^ -math.random(1, 3)
        for _, key in ipairs {"gamma", "delta", "xi", "lambda"} do
          moved[key] = moved[key] * (1 + reach * (math.random() - 0.5))
        end
        local other = bl.johnson(moved)
        local holds_all = other:cdf(values[1]) > 0 and other:sf(values[#values]) > 0
        assert(not holds_all or objective(method, other, values) > 0.995 * least, method)
      end
    end
  end
end)

check.test("the method of moments matches all four, even through a bound", function()
  math.randomseed(3)
  local samples = {exponential(300), bl.johnson {family = "SU", xi = 8, delta = 1.3}:sample(300)}
  for _, shape in ipairs(SHAPES) do
    table.insert(samples, bl.johnson(shape):sample(300))
  end
  for _, values in ipairs(samples) do
    check.relative(bl.johnson.fit(values, {method = "moments"}):moments(), moments_of(values), 1e-5)
  end
end)

check.test("the method of percentiles recovers a curve from its own percentiles", function()
  for _, shape in ipairs(SHAPES) do
    local d = bl.johnson(shape)
    local values = listed(20000, function(place) return d:quantile((place - 0.5) / 20000) end)
    check.near(bl.johnson.fit(values, {method = "percentiles"}):parameters(), shape, 1e-4)
  end
end)

check.test("a family that cannot match is fitted another way, and says so", function()
  local values = bl.johnson(SHAPES[4]):sample(300)
  for _, method in ipairs {"moments", "percentiles"} do
    local fit = bl.johnson.fit(values, {method = method, family = "SU"})
    check.equal({fit.family, fit.method, fit.fallback}, {"SU", "dwls", "unmatched"})
  end
end)

check.test("a fit has the same shape in any unit", function()
  math.randomseed(4)
  for _, values in ipairs {
    exponential(100), bl.johnson(SHAPES[5]):sample(100), {1, 2, 7},
    bl.johnson {family = "SL", delta = 1 / 3}:sample(100),
  } do
    for _, method in ipairs(bl.johnson.methods) do
      local fit = bl.johnson.fit(values, {method = method})
      for _, unit in ipairs {1e-9, 1e6, 1e9} do
        local scaled = bl.johnson.fit(listed(#values, function(i) return values[i] * unit end),
          {method = method})
        check.relative({scaled.family, scaled.gamma, scaled.delta, scaled:quantile(0.9) / unit},
          {fit.family, fit.gamma, fit.delta, fit:quantile(0.9)}, 1e-5, method)
      end
    end
  end
end)

check.test("constant and two-valued samples are kept exactly", function()
  local constant = bl.johnson.fit(listed(100, function() return 4096 end))
  check.equal({constant:cdf(4095), constant:cdf(4096), constant:quantile(0.3), constant:sample(2)},
    {0, 1, 4096, {4096, 4096}})
  check.equal(constant:moments(), {mean = 4096, variance = 0, skewness = 0, kurtosis = 3})
  check.contains(constant, "fallback (constant)")

  local values = listed(100, function(place) return place <= 90 and 4096 or 65536 end)
  local two = bl.johnson.fit(values)
  check.equal({two.fallback, two:quantile(0.9), two:quantile(0.91)}, {"two-valued", 4096, 65536})
  check.relative(two:moments(), moments_of(values), 1e-12)
  check.near(two:goodness(values), {count = 100, ks = 0, ad = 0, cvm = 0}, 1e-9)
  local awkward = bl.johnson.fit {0.1, 0.3, 0.3}
  check.equal({awkward:quantile(0), awkward:quantile(1), awkward:cdf(0.3)}, {0.1, 0.3, 1})
end)

check.test("tiny samples keep their range, mean and variance", function()
  for _, values in ipairs {{1, 2, 10}, {0, 9, 9.5, 10}, {-1e-9, 0, 5e-9}, {0, 1e-6, 1000}} do
    local fit, wanted = bl.johnson.fit(values), moments_of(values)
    check.relative({fit.fallback, fit:quantile(0), fit:quantile(1), fit:moments().mean,
      fit:moments().variance},
      {"tiny", values[1], values[#values], wanted.mean, wanted.variance}, 1e-5)
  end
end)

check.test("sixty zeros and forty numbers keep their zeros", function()
  local values = listed(100, function(place) return math.max(0, place - 60) end)
  local fit = bl.johnson.fit(values)
  check.equal({fit.fallback, fit:quantile(0), fit:quantile(0.5)}, {"tied", 0, 0})
  check.relative({fit:cdf(0), fit:moments().mean}, {0.6, 8.2}, 0.03)
  assert(fit:goodness(values).ks < 0.02)
end)

check.test("non-negative data gives no negative value, and a mean within reason", function()
  math.randomseed(5)
  local heavy = bl.johnson {family = "SL", delta = 1 / 3}
  for _, count in ipairs {1, 2, 4, 6, 15, 60, 600} do
    for _, values in ipairs {
      exponential(count), heavy:sample(count, count),
      listed(count, function() return math.random(0, 6) end),
      listed(count, function() return 1.7e9 + math.random() end),
      listed(count, function() return math.random() * (math.random(5) == 1 and 100 or 1e-3) end),
    } do
      local mean = moments_of(sorted(values)).mean
      for _, method in ipairs(bl.johnson.methods) do
        local fit = bl.johnson(bl.johnson.fit(values, {method = method}):parameters())
        local moments = fit:moments()
        assert(fit:quantile(0) >= 0 and moments.variance < math.huge, tostring(fit))
        assert(moments.mean >= values[1] and moments.mean <= math.min(values[count], 5 * mean),
          tostring(fit))
      end
    end
  end
end)

check.test("samples follow the distribution and their seed", function()
  local d = bl.johnson(SHAPES[3])
  assert(d:goodness(d:sample(20000, 3)).ks < 1.63 / math.sqrt(20000))
  check.equal(d:sample(5), d:sample(5, 1))
  assert(d:sample(1, 1)[1] ~= d:sample(1, 2)[1])
end)

check.test("bad arguments are named", function()
  local d = bl.johnson(SHAPES[1])
  check.fails("needs a family", bl.johnson, {delta = 1})
  check.fails("delta", bl.johnson, {family = "SU", delta = 0})
  check.fails("lambda must be above 0", bl.johnson, {family = "SB", lambda = -1})
  check.fails("lamda", bl.johnson, {family = "SB", lamda = 1})
  check.fails("no values", bl.johnson.fit, {})
  check.fails("values[2]", bl.johnson.fit, {1, 0 / 0})
  check.fails("did you mean 'dwls'", bl.johnson.fit, {1}, {method = "dwl"})
  check.fails("p must", d.quantile, d, 1.5)
  check.fails("count", d.sample, d, 1e12)
end)

check.test("the charts hold the sample and the curve, for awkward samples too", function()
  local values = {3, 1, 2, 8, 5, 4}
  local fit = bl.johnson.fit(values)
  local steps = fit:plot_cdf(values):data():filter {series = "sample"}
  check.equal({steps:column("x"), steps[3].y}, {{1, 2, 3, 4, 5, 8}, 0.5})
  check.equal(fit:plot_qq(values):data():filter {series = "quantiles"}[2].x, fit:quantile(2 / 7))
  for _, awkward in ipairs {{0}, {7, 7}, {0, 0, 1, 1, 2, 1e6}} do
    check.contains(bl.johnson.fit(awkward):plot_cdf(awkward), "fallback")
    check.contains(bl.johnson.fit(awkward):plot_qq(awkward, {log = true}), "fallback")
  end
end)

check.test("the johnson command lists every method and explains fallbacks", function()
  local printed = check.commands("load example teaching; johnson heartbeat.log")
  check.contains(printed, "percentiles")
  check.contains(printed, "constant: every value is the same")
  check.contains(check.run {"-c", "load example teaching; johnson random.dat intra"}.err,
    "has no gaps within bursts")
end)
