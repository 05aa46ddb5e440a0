-- Files, their bursts, and the analyst's overrides.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local literal = require "burstlab.literal"
local shared = require "burstlab.shell.parameters"

local TARGET = {"file", "file", "a file, @N from the last list, or a pattern such as '*.log'"}
local SORTS = {name = "name", events = "-events", kind = "kind", bursts = "-count"}

commands.define {
  name = "files",
  group = "Traces",
  summary = "list the files, busiest first, with their bursts",
  description = [[
max_intra is the longest gap within a burst and min_inter the shortest between two. Later commands
can name row N of this list as @N.]],
  arguments = {{"pattern", "file", "list only the names that match", optional = true}},
  options = shared.clustering {
    {"min-events", "integer", "leave out files with fewer events"},
    {"kind", {"bursty", "poisson", "regular"}, "list only files of one kind"},
    {"sort", expect.sorted_keys(SORTS), "the order (default: events)"},
    {"limit", "integer", "list only the first so many"},
  },
  exports = true,
  examples = {"load example", "files --min-events 31", "files '*.h' --sort bursts --limit 5"},
  run = function(sitting, args, options)
    sitting:need("trace")
    local steps = (options.kind and literal.fill(":filter($1)", {kind = options.kind}) or "")
      .. (options.sort and literal.fill(":sort($1)", SORTS[options.sort]) or "")
      .. (options.limit and literal.fill(":head($1)", options.limit) or "")
    options.kind, options.sort, options.limit, options.name = nil, nil, nil, args.pattern
    local rows = sitting:show("trace:cluster($1)" .. steps, shared.cluster_options(options))
    if #rows == 0 and args.pattern and not args.pattern:find("[*?]") then
      bl.say("a pattern must match the whole name; '*%s*' matches any part", args.pattern)
    end
  end,
}

commands.define {
  name = "cluster",
  group = "Bursts",
  summary = "split a file into bursts; without a file, count the kinds of file",
  description = [[
The Poisson test comes first. If it rejects, method auto cuts the sorted gaps at their clearest
step, and method paper where their second derivative first exceeds the threshold.]],
  arguments = {shared.OPTIONAL_FILE},
  options = shared.clustering {
    {"min-events", "integer", "without a file: leave out those with fewer events"},
  },
  exports = true,
  examples = {"load example teaching", "cluster", "cluster bursty.db --method paper"},
  run = function(sitting, args, options)
    sitting:need("trace")
    sitting:show(args.file and "trace:file($2):cluster($1)" or "trace:kinds($1)",
      shared.cluster_options(options), args.file)
  end,
}

commands.define {
  name = "bursts",
  group = "Bursts",
  summary = "list a file's bursts: start, events, length, and the idle time after",
  arguments = {shared.FILE},
  options = shared.clustering {},
  exports = true,
  examples = {"load example teaching", "bursts tiny.txt"},
  run = function(sitting, args, options)
    sitting:need("trace")
    sitting:show("trace:file($1):bursts($2)", args.file, shared.cluster_options(options))
  end,
}

local function override(sitting, target, options)
  sitting:need("trace")
  sitting:show("trace:override($1, $2)", target, options)
  if sitting.variables.workload then
    bl.say("the workload was fitted before this; 'fit' brings it up to date")
  end
end

local BEFORE_METHOD = {"method", {"auto", "paper"}, "the method to compare with (default: auto)"}

commands.define {
  name = "threshold",
  group = "Bursts",
  summary = "cut a file, or all that match, by the paper's rule at this threshold",
  description = [[
The override wins over the Poisson test and over any method, in every later chart and fit. The
bursts before and after are shown. 'sensitivity' helps to choose a value.]],
  arguments = {TARGET, {"threshold", "duration", "for the second derivative; the paper uses 2"}},
  options = {BEFORE_METHOD},
  exports = true,
  examples = {"load example teaching", "threshold nested.log 20"},
  run = function(sitting, args, options)
    override(sitting, args.file, {threshold = args.threshold, method = options.method})
  end,
}

commands.define {
  name = "gap",
  group = "Bursts",
  summary = "set the largest gap within a burst, for a file or all that match",
  description = "The override wins over the Poisson test and over any method.",
  arguments = {TARGET, {"gap", "duration", "longer gaps part two bursts"}},
  options = {BEFORE_METHOD},
  exports = true,
  examples = {"load example teaching", "gap '*.log' 250ms"},
  run = function(sitting, args, options)
    override(sitting, args.file, {gap = args.gap, method = options.method})
  end,
}

commands.define {
  name = "overrides",
  group = "Bursts",
  summary = "list the overrides, and how many files each decides",
  description = "Where several cover a file, the latest wins. Kind 'none' exempts from a pattern.",
  exports = true,
  examples = {"load example teaching", "gap '*.log' 250ms", "overrides"},
  run = function(sitting)
    sitting:need("trace")
    sitting:show("trace:overrides()")
  end,
}

commands.define {
  name = "clear",
  group = "Bursts",
  summary = "remove the override from a file, or from all that match; '*' removes all",
  arguments = {TARGET},
  exports = true,
  examples = {"load example teaching", "gap '*.log' 250ms", "clear heartbeat.log"},
  run = function(sitting, args)
    override(sitting, args.file)
  end,
}

commands.define {
  name = "sensitivity",
  group = "Bursts",
  summary = "how a file's bursts change with the paper's threshold",
  arguments = {shared.FILE},
  options = {{"thresholds", "numbers", "those to try (default: all that matter)"}},
  exports = true,
  examples = {"load example teaching", "sensitivity nested.log"},
  run = function(sitting, args, options)
    local file = sitting:need("trace"):file(args.file)
    sitting:show("trace:file($1):sensitivity($2)", args.file, options)
    if file:override() then
      bl.say("this file has the override '%s'", file:cluster().override)
    end
  end,
}

commands.define {
  name = "conflict",
  group = "Workloads",
  summary = "how often updates to a replicated file would conflict",
  description = [[
mu is the rate at which an update spreads to another replica. Method exact needs no simulation;
simulate runs the paper's; markov takes the updates for a Poisson process of the same rate.]],
  arguments = {shared.FILE},
  options = {
    {"mu", "numbers", "the rates to try (default: the paper's seven, 0.001 to 1000)"},
    {"replicas", "integer", "how many (default 5)"},
    {"propagation", {"parallel", "serial", "epidemic"}, "how updates spread (default: parallel)"},
    {"method", {"exact", "simulate", "markov"}, "how to find the rate (default: exact)"},
    {"writes-only", "flag", "count only writes as updates"},
    {"by-site", "flag", "each site writes to its own replica, not to a random one"},
    {"model", "flag", "use the file's fitted model in place of its events"},
    {"seed", "integer", "for a simulation or a model"},
  },
  exports = true,
  examples = {"load example teaching", "conflict bursty.db", "conflict bursty.db --method markov"},
  run = function(sitting, args, options)
    local subject = options.model and "workload:model($1)" or "trace:file($1)"
    sitting:need(options.model and "workload" or "trace")
    options.model = nil
    sitting:show("bl.conflict_curve(" .. subject .. ", $2)", args.file, options)
  end,
}
