-- The Lua reference for loading and saving traces.
local WRITTEN = 'bl.trace{files = {a = {0.5, 0.6, 9}, b = {2}}}:save("small.csv")\n'

return {
  title = "Loading and saving",
  order = 5,
  {
    name = "bl.load",
    usage = "bl.load(path_or_paths, {format =, time =, date =, file =, op =, size =, offset =, "
      .. "site =, device =, time_unit =, date_order =, zone =, same_day =, extent =, block_size =, "
      .. "rows =, separator =, decimal =, header =, no_quotes =, encoding =, skip_lines =, "
      .. "skip_bad =, reader =}) --> trace",
    text = [[
Reads a trace, or merges a list of them by time. A path may be "-", a pipe, compressed, or a tar or
zip archive. The format is recognised by content, and each option overrules a guess; 'help load'
explains them. A column is a heading, a number from 1, or false for none. A bad row is an error that
names its line, unless `skip_bad` is set: trace:summary().skipped then counts such rows.

`reader` reads any other text. It is a function that is given each line that is not blank, and
returns a table of time, file and any of op, size, offset and site, or nothing to pass the line
over. A time given as text may be a date, and keeps every digit.]],
    example = WRITTEN .. 'print(bl.load("small.csv", {time_unit = "ms"}))',
  },
  {
    name = "trace:assumed",
    usage = "trace:assumed() --> string or nil",
    text = [[
The line that says what bl.load assumed: the format, the columns, the unit of time, and the rows
left out. It is nil for a trace that was made in any other way.]],
    example = WRITTEN .. 'print(bl.load("small.csv"):assumed())',
  },
  {
    name = "bl.formats",
    usage = "bl.formats() --> table",
    text = "The formats that bl.load reads, in the order in which it tries them.",
    example = "print(bl.formats())",
  },
  {
    name = "bl.example",
    usage = "bl.example(name) --> trace",
    text = [[
A bundled trace: "builds" (the default) was recorded with strace, and "teaching" is made up.]],
    example = 'print(bl.example("teaching"))',
  },
  {
    name = "trace:save",
    usage = "trace:save(path, {format =, scratch =})",
    text = [[
Writes the events, whole or not at all, as "csv", "tsv" or "fio". Without `format` the suffix
chooses, and a further .gz, .bz2, .xz or .zst compresses. A log for fio replays on sparse stand-ins
for the files, which are made in the directory `scratch` (by default the path plus ".scratch").]],
    example = 'bl.trace{files = {a = {0.5, 0.6, 9}}}:save("small.csv.gz", {format = "csv"})',
  },
}
