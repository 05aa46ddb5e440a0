-- The Lua reference for bursts, overrides and conflicts.
local TRACE = 'local t = bl.example("teaching")\n'
local FILE = 'local f = bl.example("teaching"):file("bursty.db")\n'

return {
  title = "Bursts and conflicts",
  order = 20,
  {
    name = "file:heights",
    usage = "file:heights() --> list",
    text = "The heights of single linkage's merges, which are the gaps in rising order.",
    example = FILE .. "print(f:heights()[1])",
  },
  {
    name = "file:second_derivative",
    usage = "file:second_derivative() --> list",
    text = "H[i+1] - 2 H[i] + H[i-1] for i from 2 to #H - 1, so item k belongs to merge k + 1.",
    example = FILE .. "print(#f:second_derivative())",
  },
  {
    name = "file:cluster",
    usage = 'file:cluster{method = "auto", threshold = 2, poisson_test = true, level = 0.05}'
      .. " --> record",
    text = [[
Splits the file into bursts. The method is "auto" or "paper"; a threshold alone implies "paper". The
file's override, if it has one, wins over all of these.

Gives kind ("bursty", "poisson" or "regular"), count (of bursts), iterations (merges), max_intra and
min_inter (nil where there is no such gap), p_value, overridden, override (as text), and the lists
inter (start to start, the first from the window's start), intra and sizes. In a Poisson file every
event is a burst; a regular file is one burst.]],
    example = FILE .. 'print(f:cluster{method = "paper"}.sizes)',
  },
  {
    name = "file:bursts",
    usage = "file:bursts{...} --> table",
    text = "A row for each burst: start, events, length and idle. The options are file:cluster's.",
    example = FILE .. "print(f:bursts())",
  },
  {
    name = "file:sensitivity",
    usage = "file:sensitivity{thresholds =} --> table",
    text = [[
What the paper's rule gives at each threshold, whatever the override: count, iterations, max_intra
and min_inter. The default thresholds go in steps of 1, 2, 5 over the range where the answer
changes.]],
    example = FILE .. "print(f:sensitivity{thresholds = {2, 10}})",
  },
  {
    name = "trace:cluster",
    usage = "trace:cluster{min_events =, name =, ...} --> table",
    text = [[
Clusters the files that trace:files gives, with the options of file:cluster. A row has name, events
and that record's fields, less the three lists.]],
    example = TRACE .. 'print(t:cluster{method = "paper"})',
  },
  {
    name = "trace:kinds",
    usage = "trace:kinds{...} --> table",
    text = "Adds up trace:cluster by kind: files, events, bursts and overridden files.",
    example = TRACE .. "print(t:kinds())",
  },
  {
    name = "file:set_threshold",
    usage = "file:set_threshold(seconds)",
    text = "Has the paper's rule cut this file at this threshold, in every later use.",
    example = FILE .. "f:set_threshold(5)",
  },
  {
    name = "file:set_gap",
    usage = "file:set_gap(seconds)",
    text = "Overrides the cut: gaps up to this long lie within bursts.",
    example = FILE .. "f:set_gap(0.25)",
  },
  {
    name = "file:clear_override",
    usage = "file:clear_override()",
    text = "Removes the file's override, and exempts it from any earlier pattern.",
    example = FILE .. "f:clear_override()",
  },
  {
    name = "file:override",
    usage = "file:override() --> record or nil",
    text = 'The override in force: kind ("threshold" or "gap") and value.',
    example = FILE .. "f:set_gap(1)\nprint(f:override())",
  },
  {
    name = "trace:set_threshold",
    usage = "trace:set_threshold(pattern, seconds)",
    text = "As file:set_threshold, for every file that matches. The latest override wins.",
    example = TRACE .. 't:set_threshold("*.log", 5)',
  },
  {
    name = "trace:set_gap",
    usage = "trace:set_gap(pattern, seconds)",
    text = "As file:set_gap, for every file that matches.",
    example = TRACE .. 't:set_gap("*.log", 0.25)',
  },
  {
    name = "trace:clear_override",
    usage = "trace:clear_override(pattern)",
    text = 'As file:clear_override, for every file that matches; "*" removes them all.',
    example = TRACE .. 't:clear_override("*")',
  },
  {
    name = "trace:override",
    usage = "trace:override(target, {threshold =, gap =, method =}) --> table",
    text = [[
Sets the override of a file or, if there is none of that name, of a pattern; with neither value it
clears. Gives each file's bursts before and after, by `method` where no override decides.]],
    example = TRACE .. 'print(t:override("*.log", {gap = 0.25}))',
  },
  {
    name = "trace:overrides",
    usage = "trace:overrides() --> table",
    text = "The overrides, oldest first: target, pattern, kind, value, and the files each decides.",
    example = TRACE .. 't:set_gap("*", 1)\nprint(t:overrides())',
  },
  {
    name = "trace:set_overrides",
    usage = "trace:set_overrides(rows)",
    text = "Replaces all overrides with rows such as trace:overrides gives.",
    example = TRACE .. 't:set_overrides{{target = "tiny.txt", kind = "gap", value = 1}}',
  },
  {
    name = "file:plot_heights",
    usage = "file:plot_heights{log =, ...} --> chart",
    text = "The height curve above its second derivative. Other options are file:cluster's.",
    example = FILE .. "print(f:plot_heights())",
  },
  {
    name = "file:plot_clusters",
    usage = "file:plot_clusters{window = {from, to}, ...} --> chart",
    text = "The cumulative count with each burst's start. Other options are file:cluster's.",
    example = FILE .. "print(f:plot_clusters())",
  },
  {
    name = "file:plot_sensitivity",
    usage = "file:plot_sensitivity{thresholds =} --> chart",
    text = "file:sensitivity as a chart.",
    example = FILE .. "print(f:plot_sensitivity())",
  },
  {
    name = "bl.conflict",
    usage = 'bl.conflict(subject, {replicas = 5, mu = 1, propagation = "parallel",'
      .. ' method = "exact", writes_only =, by_site =, seed =, max_events =}) --> record',
    text = [[
How often updates to a replicated file conflict. The subject is a file, looped over its window; a
model; or a number, the rate of Poisson updates. Propagation is "parallel", "serial" or "epidemic".
The method is "exact", "simulate" or "markov".

Gives rate, mean_time, and the half-widths of their 95% intervals, rate_half_width and half_width,
which are 0 for an exact answer. An estimate also gives events, and why it stopped: "precise",
"quiet" (5 million seconds without a conflict) or "limit" (max_events).]],
    example = FILE .. "print(bl.conflict(f, {mu = 10}).rate)",
  },
  {
    name = "bl.conflict_curve",
    usage = "bl.conflict_curve(subject, {mu = {...}, ...}) --> table",
    text = "bl.conflict at each rate in `mu`; by default the paper's seven, 0.001 to 1000.",
    example = FILE .. "print(bl.conflict_curve(f))",
  },
}
