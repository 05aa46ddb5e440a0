-- Bringing traces in and sending them out.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local hints = require "burstlab.shell.hints"
local literal = require "burstlab.literal"
local shared = require "burstlab.shell.parameters"
local store = require "burstlab.store"
local words = require "burstlab.shell.words"

local function is_file(path)
  local file <close> = io.open(path, "rb")
  -- A directory opens, but cannot be read.
  return file ~= nil and select(2, file:read(0)) == nil
end

local OPENERS = {sitting = "open", workload = "workload open", network = "network",
  result = "result open"}

-- A path whose last part has * or ? stands for the files that match, as it would in a shell.
local function expand(path, into)
  local directory, pattern = path:match("^(.-)([^/]*)$")
  if not pattern:find("[*?]") or bl.system.path_kind(path) then
    return table.insert(into, path)
  end
  local before = #into
  pattern = "^" .. pattern:gsub("%*+", "*"):gsub("%p", function(mark)
    return mark == "*" and ".*" or mark == "?" and "." or "%" .. mark
  end) .. "$"
  for _, name in ipairs(bl.system.list_names(directory == "" and "." or directory, "")) do
    if name:find(pattern) and bl.system.path_kind(directory .. name) == "file" then
      table.insert(into, directory .. name)
    end
  end
  if #into == before then
    expect.fail("no file matches %s", path)
  end
end

local function load_example(sitting, paths, options)
  if paths[3] or next(options) then
    expect.fail("'load example' takes one name at most, and no options")
  end
  sitting:run("trace = bl.example($1)", paths[2])
end

local function load_paths(sitting, patterns, options)
  local paths = {}
  for _, pattern in ipairs(patterns) do
    expand(pattern, paths)
  end
  if options.header or options.no_header then
    options.header, options.no_header = not options.no_header, nil
  end
  options.reader = options.reader and literal.code(literal.fill("dofile($1)", options.reader))
  sitting:run("trace = bl.load($1, $2)", paths[2] and paths or paths[1], options)
end

local function format_names()
  return bl.formats():column("format")
end

commands.define {
  name = "load",
  group = "Traces",
  summary = "read a trace, or merge several by time",
  description = [[
The format is recognised by content ('formats' lists them), and may be compressed or in an archive.
'load -' reads standard input. 'load example' is a bundled real trace, and 'load example teaching' a
small made-up one.

One line says what was assumed, and the options overrule it. A column is named by its heading or by
its number from 1; 'none' leaves a role empty.]],
  arguments = {
    {"path", "path", "a file, a pattern such as *.gz, a pipe, - or example", many = true},
  },
  options = {
    {"format", "text", "the format, if it is not recognised", complete = format_names},
    {"time", "text", "the column of times"},
    {"date", "text", "the column of dates, where the times have none"},
    {"file", "text", "the column of names"},
    {"op", "text", "the column of operations"},
    {"size", "text", "the column of sizes"},
    {"offset", "text", "the column of offsets or block numbers"},
    {"site", "text", "the column of sites"},
    {"device", "text", "the column of devices, in a block trace"},
    {"time-unit", "text", "s, ms, us, ns, min, h, d, 100ns, filetime, dotnet or excel"},
    {"date-order", {"dmy", "mdy", "ymd"}, "how to read a date such as 01/02/03"},
    {"zone", "text", "the zone of times that name none, such as +02:00 (default UTC)"},
    {"same-day", "flag", "times of day never pass midnight"},
    {"extent", "bytes", "how much of a device makes one file (default 1MiB)"},
    {"block-size", "bytes", "the unit of offsets (default 512 for block numbers)"},
    {"rows", "text", "which rows are events, for strace, procmon, blkparse and dxt"},
    {"separator", "text", "a character, or tab, space or none"},
    {"decimal", "text", "the decimal mark: point or comma"},
    {"header", "flag", "the first row is a header, even if it looks like data"},
    {"no-header", "flag", "every row is data"},
    {"no-quotes", "flag", "quotation marks are ordinary text"},
    {"encoding", "text", "the text's encoding, as iconv names it"},
    {"skip-lines", "integer", "pass over this many lines first"},
    {"skip-bad", "flag", "load the good rows and count the bad ones"},
    {"reader", "path", "a Lua file that returns a function to read each line"},
  },
  examples = {"load example teaching", "export copy.csv.gz", "load copy.csv.gz --op none"},
  run = function(sitting, args, options)
    local opener = #args.path == 1 and OPENERS[store.kind_of(args.path[1])]
    if opener then
      sitting.entry.unrecorded, sitting.blame = true, nil
      return sitting:execute(opener .. " " .. words.quote(args.path[1]))
    end
    local is_example = args.path[1] == "example" and not is_file("example")
    local read = is_example and load_example or load_paths
    read(sitting, args.path, options)
    sitting:run("loaded, workload = trace, nil")
    sitting.list = nil
    local trace = sitting.variables.trace
    local line = ("loaded a %s: %s"):format(trace, hints.in_command_terms(trace:assumed()))
    bl.warn("%s", bl.system.printable(line))
  end,
}

commands.define {
  name = "formats",
  group = "Traces",
  summary = "list the formats that 'load' reads",
  exports = true,
  examples = {"formats"},
  run = function(sitting)
    sitting:show("bl.formats()")
  end,
}

commands.define {
  name = "export",
  group = "Traces",
  summary = "write the present trace as CSV, TSV or a log for fio",
  description = [[
The suffix chooses the format (.csv, .tsv, .fio) and any compression (.gz, .bz2, .xz, .zst).

A log for fio never names the traced files. It replays on sparse stand-ins, which are made in the
scratch directory: fio --name=replay --read_iolog=PATH]],
  arguments = {{"path", "path", "the file to write, or - for standard output"}},
  options = {
    {"format", {"csv", "tsv", "fio"}, "the format, if the suffix does not name it"},
    {"scratch", "path", "the directory that fio is to replay in (default PATH.scratch)"},
  },
  examples = {"load example teaching", "export trace.csv.gz",
    "export replay.fio --scratch scratch"},
  run = function(sitting, args, options)
    sitting:need("trace")
    shared.check_trace_path(args.path, options.format)
    sitting:run("trace:save($1, $2)", args.path, options)
    if args.path ~= "-" then
      bl.warn("wrote %s", args.path)
    end
  end,
}
