-- The Lua reference for judging workloads.
local WORKLOAD = [[
local times = {}
for i = 0, 79 do times[i + 1] = i // 4 * 10 + i % 4 * 0.01 end
local t = bl.trace{files = {a = times}, window = {0, 200}}
local w = t:fit()
]]
local COMPARISON = WORKLOAD .. 'local c = bl.compare(t, w, {models = {"poisson"}})\n'

return {
  title = "Validation",
  order = 45,
  {
    name = "bl.validate",
    usage = "bl.validate(trace, workload, {min_events =, name =, seed =, windows =, replicas =, "
      .. "propagation =, thorough =}) --> record",
    text = [[
The paper's experiment, on files of at least 31 events unless `min_events` says otherwise. within10
is the share of files whose conflict rate is within 10% at all seven rates; rates has mu, mean and
sd; files has a row a file, with error (the worst), errors, rate_error, queue_errors, a hint, and
the measures as recorded and synthetic. Errors are fractions. Two fields are not shown: queue, the
queue measure's errors by load, and notes, on a stale or partial workload. `windows` fixes the
length of the synthetic run, and `thorough` adds dispersion and autocorrelation. It also takes a
file and a model, or another trace in place of the workload.]],
    example = WORKLOAD .. "print(bl.validate(t, w, {seed = 2}).within10)",
  },
  {
    name = "bl.worst_files",
    usage = "bl.worst_files(validation, count) --> table",
    text = "The files with the largest errors in the conflict rate, 10 by default.",
    example = WORKLOAD .. "print(bl.worst_files(bl.validate(t, w), 3))",
  },
  {
    name = "bl.plot_errors",
    usage = "bl.plot_errors(validation) --> chart",
    text = "The mean and spread of the errors against mu, above each file's worst error.",
    example = WORKLOAD .. "print(bl.plot_errors(bl.validate(t, w)))",
  },
  {
    name = "bl.compare",
    usage = "bl.compare(trace, workload, {models =, holdout =, min_events =, seed =}) "
      .. "--> comparison",
    text = [[
Sets a workload, which may be left out, beside other `models`: by default "auto", "paper", "poisson"
and "resample", and if named "profile". Its field measures has a row a measure, with each model's
error; verdict says it in words. `holdout` fits every model to the first half and judges on the
second, beside "replay", the first half itself. Each part is computed when first used.]],
    example = COMPARISON .. "print(c.verdict)",
  },
  {
    name = "comparison:plot",
    usage = "comparison:plot(measure) --> chart",
    text = 'One of "conflict", "queue", "dispersion", "autocorrelation", "activity" and "cache".',
    example = COMPARISON .. 'print(c:plot("queue"))',
  },
  {
    name = "comparison:data",
    usage = "comparison:data() --> table",
    text = "The table of measures, which is what an export holds.",
    example = COMPARISON .. "print(c:data()[1].poisson)",
  },
  {
    name = "comparison:render",
    usage = "comparison:render() --> string",
    text = "The table and the verdict, as bl.show prints them.",
    example = COMPARISON .. "print(c:render())",
  },
}
