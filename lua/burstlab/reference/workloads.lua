-- The Lua reference for workloads and models.
local TRACE = [[
local times = {}
for i = 0, 59 do times[i + 1] = i // 4 * 10 + i % 4 * 0.01 end
local t = bl.trace{files = {a = times, b = {3, 70}}, window = {0, 150}}
]]
local WORKLOAD = TRACE .. "local w = t:fit()\n"
local MODEL = TRACE .. 'local f = t:file("a")\nlocal m = f:fit()\n'

return {
  title = "Workloads",
  order = 40,
  {
    name = "trace:fit",
    usage = "trace:fit{method =, profile =, independent =, threshold =, fitter =, "
      .. "poisson_test =, level =} --> workload",
    text = [[
Fits a two-level model to every file. `method` is "auto" (the default), "paper", or one of the
baselines "poisson" and "resample". Under auto, `profile` (true, or a number of slots) keeps the
rate over time, and `independent` draws values independently in place of dealing them. `threshold`
and `fitter` belong to the paper's method, and imply it. Overrides win. A workload has the fields
method, rate, duration and origin, and #workload counts its files.]],
    example = TRACE .. 'print(t:fit{method = "auto", profile = 4})',
  },
  {
    name = "file:fit",
    usage = "file:fit{method =, profile =, independent =, threshold =, fitter =} --> model",
    text = "The model that trace:fit would give this file, without fitting the others.",
    example = TRACE .. 'print(t:file("a"):fit{method = "paper"})',
  },
  {
    name = "bl.workload",
    usage = "bl.workload{files =, window =} --> workload",
    text = [[
Makes a workload by hand. `files` has a table for each name, with sizes (events in a burst), intra
(gaps within) and inter (idle gaps), or in place of inter a `rate` of bursts a second. Each is a
number, a Johnson distribution, {exponential = mean} or {table = {{weight, low, high}, ...}}. A file
may add copies, ops, sites, bytes, offsets and profile. It also takes what workload:description
gives.]],
    example = [[
print(bl.workload{files = {
  log = {sizes = 4, intra = 0.01, inter = {exponential = 30}, ops = "write", bytes = 512},
  page = {copies = 3, rate = 0.5, ops = {read = 9, write = 1}},
}})]],
  },
  {
    name = "bl.mix",
    usage = "bl.mix{workload, ...} --> workload",
    text = "All the files of several workloads. A name that is taken gets a number: NAME#2.",
    example = WORKLOAD .. "print(bl.mix{w, bl.workload{files = {c = {rate = 1}}}})",
  },
  {
    name = "bl.load_workload",
    usage = "bl.load_workload(path) --> workload",
    text = "Reads what workload:save wrote, checking every field. It generates the same events.",
    example = WORKLOAD .. 'w:save("models.json")\nprint(bl.load_workload("models.json"))',
  },
  {
    name = "workload:save",
    usage = "workload:save(path)",
    text = "Writes the workload as versioned JSON, whole or not at all.",
    example = WORKLOAD .. 'w:save("models.json")',
  },
  {
    name = "workload:description",
    usage = "workload:description() --> table",
    text = "The stored form as plain data, to read, or to change and hand to bl.workload.",
    example = WORKLOAD .. "print(w:description().files[1].draw)",
  },
  {
    name = "workload:generate",
    usage = "workload:generate{duration =, seed =, out =, format =, scratch =} --> trace",
    text = [[
Makes a synthetic trace, by default as long as the window that was fitted. With `out` it streams
the events to that file, as trace:save would, and returns their number. What memory or the disk
could not hold is refused, with its estimated size.]],
    example = WORKLOAD .. "print(w:generate{duration = 300, seed = 7})",
  },
  {
    name = "workload:scale",
    usage = "workload:scale{files =, load =, seed =} --> workload",
    text = [[
Multiplies the number of files by `files`, and the rate of all of them together by `load`. Both
default to 1. Bursts become more or less frequent; their sizes and pace stay.]],
    example = WORKLOAD .. "print(w:scale{files = 5, load = 10})",
  },
  {
    name = "workload:summary",
    usage = "workload:summary() --> record",
    text = [[
Gives method, files, window and rate; how many files are bursty, poisson or regular; how many
distributions are curves, tables or fallbacks; how many files were restrained from running away,
recut or overridden; whether there is a profile; and most_numbers, the size of the largest model.]],
    example = WORKLOAD .. "print(w:summary())",
  },
  {
    name = "workload:models",
    usage = "workload:models{name =, min_events =} --> table",
    text = "A row for each model, busiest first. `name` is a shell pattern.",
    example = WORKLOAD .. "print(w:models{min_events = 31})",
  },
  {
    name = "workload:model",
    usage = "workload:model(name) --> model",
    text = [[
One file's model, which bl.show spells out. Its fields are name, method, rate, numbers, intra and
inter (their forms), workload, and if it was fitted kind, events, bursts, cut, rule_cut, overridden
and override.]],
    example = WORKLOAD .. 'bl.show(w:model("a"))',
  },
  {
    name = "workload:has",
    usage = "workload:has(name) --> boolean",
    text = "Whether the workload has a model of that name.",
    example = WORKLOAD .. 'print(w:has("c"))',
  },
  {
    name = "model:generate",
    usage = "model:generate{duration =, seed =, out =} --> file",
    text = "The same events that this file has when its whole workload generates with that seed.",
    example = MODEL .. "print(m:generate{duration = 300, seed = 7})",
  },
  {
    name = "model:data",
    usage = "model:data() --> table",
    text = "A row for each distribution: its part, form, count, mean, and a note on why.",
    example = MODEL .. "print(m:data())",
  },
  {
    name = "model:description",
    usage = "model:description() --> table",
    text = "The model's stored form as plain data, with every table and parameter.",
    example = MODEL .. "print(m:description().sizes.table[1][2])",
  },
  {
    name = "model:quantiles",
    usage = "model:quantiles(part, count) --> list",
    text = "Evenly spaced quantiles of one of the parts that model:data lists.",
    example = MODEL .. 'print(m:quantiles("inter", 5))',
  },
  {
    name = "model:render",
    usage = "model:render() --> string",
    text = "The model in words, as bl.show prints it.",
    example = MODEL .. "print(m:render())",
  },
  {
    name = "model:compare_gaps",
    usage = "model:compare_gaps(file, {seed =}) --> table",
    text = [[
Statistics of the gaps of the file, of the file looped (with the gap that closes its window), and of
a synthetic run.]],
    example = MODEL .. "print(m:compare_gaps(f, {seed = 2}))",
  },
  {
    name = "model:plot_fit",
    usage = "model:plot_fit(file, {part =, qq =}) --> chart",
    text = 'The fitted CDF of "intra", "inter" or "sizes" against the file\'s; or a Q-Q chart.',
    example = MODEL .. 'print(m:plot_fit(f, {part = "inter", qq = true}))',
  },
  {
    name = "model:plot_synthetic",
    usage = "model:plot_synthetic(file, {seed =}) --> chart",
    text = "The cumulative count of the file's events beside that of a synthetic window.",
    example = MODEL .. "print(m:plot_synthetic(f, {seed = 2}))",
  },
  {
    name = "model:plot_conflict",
    usage = "model:plot_conflict(file, {seed =, replicas =, propagation =}) --> chart",
    text = "The conflict rate against mu, under the file and under the model.",
    example = MODEL .. "print(m:plot_conflict(f, {replicas = 3}))",
  },
}
