-- Repeat the whole experiment of Ware, Page and Nelson (1998) on a trace.
-- Usage: recipe two-level [TRACE]
local bl = require "burstlab"

local PAPER = {
  mean = {0.0431, 0.07542, 0.08259, -0.02497, -0.04768, -0.01201, 0.001458},
  sd = {0.2584, 0.2782, 0.2433, 0.1494, 0.145, 0.09706, 0.02346},
}

local trace = (arg[1] and bl.load(arg[1]) or bl.example()):busiest(2 * 3600)
local studied = trace:filter {min_events = 31}
if #studied == 0 then
  error("there is nothing to model: no file has more than 30 events", 0)
end
bl.say("The busiest two hours are a %s.", trace)
bl.say("Files of more than 30 events, clustered by the paper's rule:")
bl.show(studied:kinds {method = "paper"})

local workload = studied:fit {method = "paper"}
local validation = bl.validate(studied, workload)

local bursty = workload:models():filter {kind = "bursty"}
local model = workload:model((bursty[(#bursty + 1) // 2] or workload:models()[1]).name)
local file = studied:file(model.name)
bl.say("\nOne file from start to end (the paper's figures 5, 6, 8 and 9):")
bl.show(file:plot_heights {method = "paper"})
bl.show(file:plot_clusters {method = "paper"})
bl.show(model)
bl.show(model:plot_synthetic(file))
bl.show(model:compare_gaps(file))
bl.show(model:plot_conflict(file))

for place, row in ipairs(validation.rates) do
  row.paper_mean, row.paper_sd = PAPER.mean[place], PAPER.sd[place]
end
bl.say("\nAll files (figures 10 and 11, and Table I beside the paper's own):")
bl.show(bl.plot_errors(validation))
bl.show(bl.table(validation.rates, {
  "mu:rate", "mean:percent", "sd:percent", "files:count", "paper_mean:percent", "paper_sd:percent",
}))
bl.say("Within 10%% at every rate: %.1f%% of files. The paper had 50%%; method auto has %.1f%%.",
  100 * validation.within10, 100 * bl.validate(studied, studied:fit()).within10)
