-- The Lua reference for traces and files. Each entry feeds `help` and burstlab(3); the tests run
-- its example, in which `bl` is the module.
local SMALL = 'local t = bl.trace{files = {a = {0.5, 0.6, 9}, b = {2}}, window = {0, 10}}\n'

return {
  title = "Traces and files",
  order = 10,
  {
    name = "bl.trace",
    usage = "bl.trace{files =, events =, window =} --> trace",
    text = [[
Makes a trace from data. Give either `files`, a list of times for each name, or `events`, a list of
rows with time, file and any of op, size, offset and site. The window runs from the first event to
the last unless given. #trace counts its events; trace.duration is the window's length and
trace.origin its start on the source's clock.]],
    example = SMALL .. "print(t)",
  },
  {
    name = "trace:summary",
    usage = "trace:summary() --> record",
    text = [[
Gives format, events, files, span (first event to last), window, rate and skipped; and reads,
writes, others, bytes and sites where the trace records them.]],
    example = SMALL .. "print(t:summary().span)",
  },
  {
    name = "trace:files",
    usage = "trace:files{min_events =, name =} --> list of files",
    text = "The files, busiest first. `name` is a shell pattern in which * also crosses slashes.",
    example = SMALL .. "print(t:files{min_events = 2}[1].name)",
  },
  {
    name = "trace:names",
    usage = "trace:names{min_events =, name =} --> list of strings",
    text = "The names of the files that trace:files gives.",
    example = SMALL .. "print(t:names())",
  },
  {
    name = "trace:file",
    usage = "trace:file(name) --> file",
    text = "One file. It has the fields name, trace and duration, and #file counts its events.",
    example = SMALL .. 'print(#t:file("a"))',
  },
  {
    name = "trace:has",
    usage = "trace:has(name) --> boolean",
    text = "Whether the trace has a file of that name.",
    example = SMALL .. 'print(t:has("c"))',
  },
  {
    name = "trace:window",
    usage = "trace:window(from, to) --> trace",
    text = [[
The events from `from` up to but not including `to`, which defaults to the end; the end itself is
included. Times in the result count from `from`. Like every derived trace, it starts with a copy
of the overrides.]],
    example = SMALL .. "print(t:window(0, 5))",
  },
  {
    name = "trace:busiest",
    usage = "trace:busiest(seconds) --> trace",
    text = "The earliest window of that length with the most events.",
    example = SMALL .. "print(t:busiest(2))",
  },
  {
    name = "trace:filter",
    usage = "trace:filter{op =, name =, exclude =, site =, min_size =, max_size =, min_events =}"
      .. " --> trace",
    text = [[
The events that pass every test, in the same window. op = "other" takes in everything but read and
write. min_events applies last, to what is left of each file.]],
    example = SMALL .. 'print(t:filter{name = "a*"})',
  },
  {
    name = "trace:events",
    usage = "trace:events{first =, limit =} --> table",
    text = "Events in time order, as rows of time, file, op, size, offset and site.",
    example = SMALL .. "print(t:events{limit = 2})",
  },
  {
    name = "trace:rate",
    usage = "trace:rate{bins = 60} --> table",
    text = "The events and their rate in equal parts of the window.",
    example = SMALL .. "print(t:rate{bins = 2})",
  },
  {
    name = "file:times",
    usage = "file:times() --> list",
    text = "Seconds since the window's start.",
    example = SMALL .. 'print(t:file("a"):times())',
  },
  {
    name = "file:gaps",
    usage = "file:gaps() --> list",
    text = "Seconds between successive events.",
    example = SMALL .. 'print(t:file("a"):gaps())',
  },
  {
    name = "file:statistics",
    usage = "file:statistics() --> record",
    text = [[
Of the gaps: count, mean, sd, median, cv (sd over mean), lexis (variance over mean), skewness, min,
max and ties. A figure that the gaps do not define is nil.]],
    example = SMALL .. 'print(t:file("a"):statistics().cv)',
  },
  {
    name = "file:events",
    usage = "file:events{first =, limit =} --> table",
    text = "As trace:events, for one file.",
    example = SMALL .. 'print(t:file("a"):events())',
  },
  {
    name = "file:rate",
    usage = "file:rate{bins = 60} --> table",
    text = "As trace:rate, for one file.",
    example = SMALL .. 'print(t:file("a"):rate{bins = 2})',
  },
  {
    name = "trace:statistics",
    usage = "trace:statistics{min_events =, name =} --> table",
    text = "file:statistics for each file that trace:files gives.",
    example = SMALL .. "print(t:statistics())",
  },
  {
    name = "trace:plot_rate",
    usage = "trace:plot_rate{bins = 60} --> chart",
    text = "trace:rate as a chart.",
    example = SMALL .. "print(t:plot_rate{bins = 5})",
  },
  {
    name = "file:plot_rate",
    usage = "file:plot_rate{bins = 60} --> chart",
    text = "file:rate as a chart.",
    example = SMALL .. 'print(t:file("a"):plot_rate{bins = 5})',
  },
  {
    name = "file:plot_gaps",
    usage = "file:plot_gaps{log =, bins =} --> chart",
    text = "A histogram of the gaps.",
    example = SMALL .. 'print(t:file("a"):plot_gaps{log = true})',
  },
}
