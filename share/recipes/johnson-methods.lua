-- Compare the Johnson fitting methods on samples from known distributions.
-- Usage: recipe johnson-methods [SAMPLE_SIZE [REPLICATIONS]]
local bl = require "burstlab"

local size, replications = tonumber(arg[1] or 100), tonumber(arg[2] or 20)
if not (size and replications) then
  error("SAMPLE_SIZE and REPLICATIONS must be numbers", 0)
end

local truths = {
  bounded = bl.johnson {family = "SB", gamma = 1, delta = 0.8},
  lognormal = bl.johnson {family = "SL", delta = 0.7},
  unbounded = bl.johnson {family = "SU", gamma = -1, delta = 1.3},
}

-- The largest distance between the fitted CDF and the true one, which the fit never saw.
local function distance(fit, truth)
  local largest = 0
  for percent = 1, 99 do
    largest = math.max(largest, math.abs(fit:cdf(truth:quantile(percent / 100)) - percent / 100))
  end
  return largest
end

-- With common seeds, every method is given the same samples.
local results = bl.sweep(
  {data = {"bounded", "lognormal", "unbounded"}, method = bl.johnson.methods},
  function(point, seed)
    local truth = truths[point.data]
    local fit = bl.johnson.fit(truth:sample(size, seed), {method = point.method})
    return {
      cdf_error = distance(fit, truth),
      mean_error = math.abs(fit:moments().mean / truth:moments().mean - 1),
    }
  end,
  {replications = replications, common = true,
    columns = {"cdf_error:percent", "mean_error:percent"}})

bl.show(results, {all = true})
