-- The Lua reference for scripted studies.
local SWEPT = "local rows = bl.sweep({a = {1, 2}, b = {5, 10}}, function(p) return p.a * p.b end)\n"
local SAVED = SWEPT .. 'bl.save_result(rows, "study.json", {note = "a first look"})\n'

return {
  title = "Scripted studies",
  order = 84,
  {
    name = "bl.sweep",
    usage = "bl.sweep(grid, measure, {seed = 1, replications = 1, common =, raw =, columns =,"
      .. " journal =}) --> table",
    text = [[
Calls measure(point, seed) for every combination of the grid's lists, and makes a table of the
points and what it returns: a number, named fields, or a table of several rows. A run's seed follows
from `seed`, its point and its replication; with `common`, all points share seeds. Replications are
averaged, with the half width of a 95% interval in NAME_ci95, unless `raw`. `columns` picks the
fields to keep and their kinds. `journal` names a file that keeps finished runs, so that a rerun
does only the rest.]],
    example = [[
print(bl.sweep({delta = {1, 2}}, function(point, seed)
  return {largest = math.max(table.unpack(bl.johnson{family = "SL", delta = point.delta}
    :sample(50, seed)))}
end, {replications = 5}))]],
  },
  {
    name = "table:where",
    usage = "table:where(key, comparison, value) --> table",
    text = 'The rows that pass "=", "!=", "<", "<=", ">", ">=" or "~" (contains the text).',
    example = SWEPT .. 'print(rows:where("value", ">=", 10))',
  },
  {
    name = "bl.save_result",
    usage = "bl.save_result(value, path, {seed =, parameters =, note =})",
    text = [[
Writes a table, record or list as JSON, with burstlab's version, the seed and the parameters. A
sweep's table knows its own seed and grid. Only the declared columns are kept.]],
    example = SAVED,
  },
  {
    name = "bl.load_result",
    usage = "bl.load_result(path) --> value, about",
    text = "Reads a saved result. `about` has burstlab (the version), seed, note and parameters.",
    example = SAVED .. 'print(bl.load_result("study.json"))',
  },
  {
    name = "bl.recipe",
    usage = "bl.recipe(name_or_path, ...) --> value",
    text = [[
Runs a bundled recipe or your own with the arguments given (or a list of them) in `arg`, and with
globals of its own. Returns what the script returns, or else the last table that it showed. With no
name, lists the bundled recipes.]],
    example = 'print(bl.recipe())\nlocal rows = bl.recipe("johnson-methods", 30, 2)',
  },
  {
    name = "bl.command",
    usage = "bl.command{name =, run =, summary =, description =, arguments =, options =,"
      .. " examples =}",
    text = [[
Adds a command to the prompt, usually from the start-up file. run(args, options) may print, or
return a result to be shown; the loaded trace is in the global `trace`. Without `arguments`, args is
the list of words typed. An argument or option is a name, or {name, kind, help}, where the kind is
text, path, file, number, integer, duration, bytes, numbers, flag (for options) or a list of words.
A string for `run` is a line of commands. bl.command(name, run) is the short form.]],
    example = 'bl.command("hello", function(args) print("hello", args[1]) end)',
  },
  {
    name = "bl.command.run",
    usage = "bl.command.run(name, args, options) --> value",
    text = "Calls the function of one of your commands. This is how `history --lua` replays it.",
    example = 'bl.command("twice", function(args) return 2 * args[1] end)\n'
      .. 'print(bl.command.run("twice", {21}))',
  },
}
