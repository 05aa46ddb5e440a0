-- Looking at the loaded trace, and narrowing it. `loaded` keeps the whole; `trace` is the view.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local shared = require "burstlab.shell.parameters"

commands.define {
  name = "summary",
  group = "Traces",
  summary = "count the trace's events, files, operations and bytes",
  exports = true,
  examples = {"load example", "summary"},
  run = function(sitting)
    sitting:need("trace")
    sitting:show("trace:summary()")
  end,
}

commands.define {
  name = "stats",
  group = "Traces",
  summary = "statistics of the gaps between events, for one file or for all",
  description = [[
cv is the deviation over the mean, 1 for a Poisson process; lexis is the variance over the mean.]],
  arguments = {shared.OPTIONAL_FILE},
  options = {{"min-events", "integer", "without a file: leave out those with fewer events"}},
  exports = true,
  examples = {"load example", "files", "stats @1"},
  run = function(sitting, args, options)
    sitting:need("trace")
    sitting:show(args.file and "trace:file($1):statistics()" or "trace:statistics($2)", args.file,
      options)
  end,
}

commands.define {
  name = "events",
  group = "Traces",
  summary = "list events, of the whole trace or of one file",
  arguments = {shared.OPTIONAL_FILE},
  options = {
    {"first", "integer", "the event to start at (default 1)"},
    {"limit", "integer", "how many to list (default 1000)"},
  },
  exports = true,
  examples = {"load example", "events --limit 5"},
  run = function(sitting, args, options)
    sitting:need("trace")
    options.limit = options.limit or 1000
    local subject = args.file and "trace:file($2)" or "trace"
    sitting:show(subject .. ":events($1)", options, args.file)
  end,
}

-- Makes `trace` the value of an expression, unless that would leave nothing to look at.
local function narrow(sitting, template, ...)
  local before = sitting:need("trace")
  sitting:run("trace = " .. template, ...)
  if #sitting.variables.trace == 0 then
    sitting.variables.trace = before
    sitting:retract()
    expect.fail("no events would be left, so the trace stays as it was")
  end
  bl.say("now a %s; 'window all' brings back the rest", sitting.variables.trace)
end

commands.define {
  name = "window",
  group = "Traces",
  summary = "keep only the events between two times",
  description = "Times count from the start of the present window. Overrides carry over.",
  arguments = {
    {"from", "duration", "where the new window starts"},
    {"to", "duration", "where it ends (default: the end of the trace)", optional = true},
  },
  examples = {"load example", "window 10s 1min"},
  run = function(sitting, args)
    narrow(sitting, "trace:window($1, $2)", args.from, args.to)
  end,
}

commands.define {
  name = "window busiest",
  group = "Traces",
  summary = "keep only the busiest stretch of a given length",
  arguments = {{"length", "duration", "the length of the stretch"}},
  examples = {"load example", "window busiest 1min"},
  run = function(sitting, args)
    narrow(sitting, "trace:busiest($1)", args.length)
  end,
}

commands.define {
  name = "window all",
  group = "Traces",
  summary = "undo every window and filter, keeping the overrides",
  examples = {"load example", "window busiest 1min", "window all"},
  run = function(sitting)
    sitting:need("trace")
    sitting:need("loaded", "this trace came from Lua, so there is no whole to go back to")
    sitting:run("loaded:set_overrides(trace:overrides())\ntrace = loaded")
    bl.say("now a %s", sitting.variables.trace)
  end,
}

commands.define {
  name = "filter",
  group = "Traces",
  summary = "keep only the events that pass every test given",
  description = "Patterns are those of the shell, except that * also crosses slashes.",
  options = {
    {"op", "text", "read, write, other, or an operation's own name"},
    {"name", "file", "a pattern that the file's name must match"},
    {"exclude", "file", "a pattern that it must not match"},
    {"site", "text", "a pattern that the site must match"},
    {"min-size", "bytes", "the least size of an event"},
    {"max-size", "bytes", "the greatest size of an event"},
    {"min-events", "integer", "drop files left with fewer events"},
  },
  examples = {"load example", "filter --op write --name '*.db*'"},
  run = function(sitting, _, options)
    if next(options) == nil then
      expect.fail("give at least one test, as in 'filter --op write'; 'help filter' lists them")
    end
    narrow(sitting, "trace:filter($1)", options)
  end,
}
