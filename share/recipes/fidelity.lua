-- Measure how well each method's models stand in for some traces.
-- Usage: recipe fidelity [TRACE...]
local bl = require "burstlab"

local MODELS = {"auto", "profile", "paper", "poisson", "resample"}

local rows = {}
for place = 1, math.max(#arg, 1) do
  local path, errors = arg[place], {}
  local trace = path and bl.load(path) or bl.example()
  for _, row in ipairs(bl.compare(trace, {models = MODELS}).measures) do
    errors[row.key] = row
  end
  for _, model in ipairs(MODELS) do
    rows[#rows + 1] = {
      trace = path and path:match("([^/.]+)[^/]*$") or "example",
      model = model,
      within10 = 1 - errors.beyond10[model],
      mean = errors.mean[model],
      sd = errors.sd[model],
      queue = math.max(errors.queue1[model], errors.queue2[model], errors.queue3[model],
        errors.queue4[model]),
      activity = errors.activity[model],
      lru = errors.cache[model],
    }
  end
end
bl.show(bl.table(rows, {
  "trace", "model", "within10:percent", "mean:percent", "sd:percent", "queue:percent",
  "activity:percent", "lru:percent",
}), {all = true})
