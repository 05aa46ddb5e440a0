-- The Lua reference for results, settings and saved sittings.
local ROWS = 'local rows = bl.table({{n = 2, wait = 0.5}, {n = 1, wait = 0.02}},\n'
  .. '  {"n", "wait:duration"})\n'
local SITTING = 'bl.save_sitting("study.json", {trace = bl.example("teaching")})'

return {
  title = "Results and sittings",
  order = 90,
  {
    name = "bl.table",
    usage = "bl.table(rows, columns) --> table",
    text = [[
Makes a list of rows a table that prints and exports itself. A column is "key", "key:kind" or
"key=title:kind", where the kind is text, count, number, duration, instant, percent, bytes or rate.
Without columns, all keys are shown in order. A table answers to #, indexing and ipairs.]],
    example = ROWS .. "print(rows)",
  },
  {
    name = "bl.record",
    usage = "bl.record(fields, columns) --> record",
    text = "Makes named fields print themselves, one a line. Columns are as for bl.table.",
    example = 'print(bl.record({wait = 0.25}, {"wait:duration"}))',
  },
  {
    name = "bl.list",
    usage = "bl.list(values) --> list",
    text = "Makes a sequence print itself.",
    example = "print(bl.list{1, 2, 3})",
  },
  {
    name = "bl.type",
    usage = "bl.type(value) --> string",
    text = '"list", "record", "table", a class such as "trace", "plain table", or Lua\'s own type.',
    example = "print(bl.type(bl.list{}))",
  },
  {
    name = "table:sort",
    usage = "table:sort(key) --> table",
    text = 'A stable sort; "-key" falls. Rows without the value come last.',
    example = ROWS .. 'print(rows:sort("n"))',
  },
  {
    name = "table:filter",
    usage = "table:filter(test) --> table",
    text = "The rows for which a function gives true, or that have the values in a table.",
    example = ROWS .. "print(rows:filter(function(row) return row.wait > 0.1 end))",
  },
  {
    name = "table:head",
    usage = "table:head(count) --> table",
    text = "The first rows.",
    example = ROWS .. "print(rows:head(1))",
  },
  {
    name = "table:select",
    usage = "table:select(key, ...) --> table",
    text = "The same rows with only these columns.",
    example = ROWS .. 'print(rows:select("wait"))',
  },
  {
    name = "table:column",
    usage = "table:column(key) --> list",
    text = "One column's values.",
    example = ROWS .. 'print(rows:column("n"))',
  },
  {
    name = "table:columns",
    usage = "table:columns() --> {{key =, kind =, title =}, ...}",
    text = "The columns, in the order shown.",
    example = ROWS .. "print(rows:columns()[2].kind)",
  },
  {
    name = "table:save",
    usage = "table:save(path, {format =})",
    text = "As bl.export.",
    example = ROWS .. 'rows:save("rows.csv")',
  },
  {
    name = "bl.export",
    usage = "bl.export(value, path, {format =})",
    text = [[
Writes a result as the path's suffix says: .csv, .json, .md or .txt. In CSV, text that a spreadsheet
would run gets a leading apostrophe. An object that has a save method saves itself.]],
    example = ROWS .. 'bl.export(rows, "rows.json")',
  },
  {
    name = "bl.show",
    usage = "bl.show(value, {output =, all =, width =, height =, ascii =, colour =})",
    text = [[
Prints any result in the present output format. On a terminal, a table is cut to fit unless `all` is
set. The table bl.settings holds the same options for the whole run.]],
    example = ROWS .. 'bl.show(rows, {output = "markdown"})',
  },
  {
    name = "bl.render",
    usage = "bl.render(value, options) --> string",
    text = "The text that bl.show would print.",
    example = ROWS .. 'print(#bl.render(rows, {output = "json"}))',
  },
  {
    name = "bl.display",
    usage = "bl.display(options) --> settings",
    text = "The settings in force: the options over bl.settings over what the terminal allows.",
    example = "print(bl.display().width)",
  },
  {
    name = "bl.say",
    usage = "bl.say(format, ...)",
    text = "Prints a remark with control characters escaped; to standard error under CSV or JSON.",
    example = 'bl.say("%d files", 3)',
  },
  {
    name = "bl.warn",
    usage = "bl.warn(format, ...)",
    text = "As bl.say, always to standard error.",
    example = 'bl.warn("careful")',
  },
  {
    name = "bl.threads",
    usage = "bl.threads(count) --> count",
    text = "Gives the number of threads, after setting it if asked. bl.version is the version.",
    example = "print(bl.threads(), bl.version)",
  },
  {
    name = "bl.save_sitting",
    usage = "bl.save_sitting(path, {trace =, workload =, history =, ...})",
    text = "Writes what the command 'save' writes: these objects whole, overrides included.",
    example = SITTING,
  },
  {
    name = "bl.load_sitting",
    usage = "bl.load_sitting(path) --> {trace =, workload =, history =, ...}",
    text = "Reads a saved sitting. Nothing in the file is run.",
    example = SITTING .. '\nprint(bl.load_sitting("study.json").trace)',
  },
}
