-- Charts of a trace and its bursts.
local commands = require "burstlab.shell.commands"
local shared = require "burstlab.shell.parameters"

commands.define {
  name = "plot heights",
  group = "Charts",
  summary = "a file's height curve above its second derivative, with the cut marked",
  description = [[
The heights are the gaps in rising order. Method auto cuts at their clearest step on a logarithmic
scale; method paper cuts where the second derivative first passes the threshold.]],
  arguments = {shared.FILE},
  options = shared.clustering {
    {"log", "flag", "heights on a logarithmic scale (the default for method auto)"},
    {"linear", "flag", "heights on a linear scale (the default for a threshold)"},
  },
  exports = true,
  examples = {"load example teaching", "plot heights bursty.db --method paper"},
  run = function(sitting, args, options)
    sitting:need("trace")
    if options.linear then
      options.linear, options.log = nil, false
    end
    sitting:show("trace:file($1):plot_heights($2)", args.file, shared.cluster_options(options))
  end,
}

commands.define {
  name = "plot clusters",
  group = "Charts",
  summary = "a file's cumulative count of events, with its bursts marked",
  arguments = {shared.FILE},
  options = shared.clustering {
    {"from", "duration", "where the chart starts"},
    {"to", "duration", "where it ends"},
  },
  exports = true,
  examples = {"load example teaching", "plot clusters bursty.db", "plot clusters rapid.idx --to 5"},
  run = function(sitting, args, options)
    local trace = sitting:need("trace")
    if options.from or options.to then
      options.window = {options.from or 0, options.to or trace.duration}
      options.from, options.to = nil, nil
    end
    sitting:show("trace:file($1):plot_clusters($2)", args.file, shared.cluster_options(options))
  end,
}

commands.define {
  name = "plot gaps",
  group = "Charts",
  summary = "a histogram of the gaps between a file's events",
  arguments = {shared.FILE},
  options = {
    {"log", "flag", "on a logarithmic scale, which shows the two levels best"},
    {"bins", "integer", "how many bars"},
  },
  exports = true,
  examples = {"load example teaching", "plot gaps bursty.db --log"},
  run = function(sitting, args, options)
    sitting:need("trace")
    sitting:show("trace:file($1):plot_gaps($2)", args.file, options)
  end,
}

commands.define {
  name = "plot rate",
  group = "Charts",
  summary = "the rate of events over time, of the trace or of one file",
  arguments = {shared.OPTIONAL_FILE},
  options = {{"bins", "integer", "how many parts to divide the window into (default 60)"}},
  exports = true,
  examples = {"load example", "plot rate"},
  run = function(sitting, args, options)
    sitting:need("trace")
    local subject = args.file and "trace:file($2)" or "trace"
    sitting:show(subject .. ":plot_rate($1)", options, args.file)
  end,
}

commands.define {
  name = "plot sensitivity",
  group = "Charts",
  summary = "a file's number of bursts against the paper's threshold",
  arguments = {shared.FILE},
  exports = true,
  examples = {"load example teaching", "plot sensitivity nested.log"},
  run = function(sitting, args)
    sitting:need("trace")
    sitting:show("trace:file($1):plot_sensitivity()", args.file)
  end,
}
