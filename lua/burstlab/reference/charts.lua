-- The Lua reference for charts.
local SQUARES = 'local chart = bl.plot{1, 4, 9, 16, title = "Squares", height = 10}\n'

return {
  title = "Charts",
  order = 50,
  {
    name = "bl.plot",
    usage = "bl.plot{SERIES..., title =, x =, y =, marks =, note =, width =, height =} --> chart",
    text = [[
Makes a chart, which prints itself. A series is {x =, y =, label =, style =}; without x it runs 1,
2, ..., and texts for x name bars. The styles are "line", "points", "steps", "impulses", "outline"
and "bars", which take a `width` or bin `edges`. An axis is {label =, unit =, log =, min =, max =},
where the units "s", "B" and "%" give durations, bytes and percentages. A mark is {x =, label =} or
{y =, label =}. Shorter forms work too: bl.plot{1, 4, 9}, bl.plot{x = xs, y = ys}, bl.plot{ys, zs},
a list of pairs, series = {...}, log = "x", "y" or "xy", and ascii = true.]],
    example = [[
print(bl.plot{title = "Response time", x = {label = "users"}, y = {unit = "s"}, height = 12,
  {x = {1, 5, 10, 20}, y = {0.1, 0.15, 0.4, 1.3}, label = "one disk"},
  {x = {1, 5, 10, 20}, y = {0.1, 0.12, 0.2, 0.5}, label = "two disks"},
  marks = {{y = 1, label = "limit"}}})]],
  },
  {
    name = "bl.plot.stack",
    usage = "bl.plot.stack{CHART..., title =, width =, height =} --> chart",
    text = [[
Puts up to 16 charts one above another, with their x axes aligned. Neighbours whose x axes have the
same unit, scale and limits share one range, unless the upper has a label of its own. A chart made
with weight = 2 gets twice the rows.]],
    example = "print(bl.plot.stack{bl.plot{1, 4, 9}, bl.plot{3, 5, 7}, height = 14})",
  },
  {
    name = "bl.plot.histogram",
    usage = "bl.plot.histogram(values, {bins =, log =, log_count =, unit =, title =}) --> chart",
    text = [[
Counts the values in equal bins, or with `log` in bins of equal ratio. Unless `bins` is given, their
number suits the sample. Also takes label, min, max, marks, width, height and ascii.]],
    example = 'print(bl.plot.histogram({0.1, 0.2, 0.2, 3, 40}, {unit = "s", log = true}))',
  },
  {
    name = "bl.plot.cdf",
    usage = "bl.plot.cdf(values, {log =, unit =, title =}) --> chart",
    text = [[
The share of the values at or below each x. `values` is a list, or a table of lists by label. Also
takes label, min, max, marks, width, height and ascii.]],
    example = "print(bl.plot.cdf({before = {1, 2, 2, 8}, after = {1, 1, 2, 3}}, {height = 12}))",
  },
  {
    name = "table:plot",
    usage = "table:plot{x =, y =, by =, style =, log =, title =} --> chart",
    text = [[
Charts a column, or a list of them, against the column `x`, with the table's own titles and units.
`by` names a column whose values each get a series. By default x is the first column and y the next
that holds numbers. Also takes unit, marks, width, height and ascii.]],
    example = [[
local rows = bl.table({{n = 1, wait = 0.1}, {n = 2, wait = 0.3}}, {"n", "wait:duration"})
print(rows:plot{x = "n", y = "wait", height = 10})]],
  },
  {
    name = "chart:data",
    usage = "chart:data() --> table",
    text = "A row for each point, with series, x and y; for bars also their sides, from and to.",
    example = SQUARES .. "print(chart:data())",
  },
  {
    name = "chart:render",
    usage = "chart:render{width =, height =, ascii =, colour =} --> string",
    text = "The chart as text, for a terminal with these settings in place of the present one's.",
    example = SQUARES .. "print(chart:render{width = 40, ascii = true})",
  },
  {
    name = "chart:save",
    usage = "chart:save(path, {format =, width =, height =})",
    text = [[
Writes the chart in the format that the suffix names: its data as .csv, .json or .md, its text as
.txt, a figure as .svg, .png or .pdf (which need gnuplot), or as .gp the script that draws the PDF.
A figure's width and height are in inches.]],
    example = SQUARES .. 'chart:save("squares.csv")',
  },
}
