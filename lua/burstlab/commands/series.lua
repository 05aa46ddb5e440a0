-- Charts of whatever Lua can compute.
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local literal = require "burstlab.literal"
local words = require "burstlab.shell.words"

-- The expression as it was typed, since splitting it into words took its quotes away.
local function typed_expression(line, parts)
  local found, first = words.next_command(line, 1), 3
  while found[first].text ~= parts[1] do
    first = first + 1
  end
  if #parts == 1 and found[first].quoted then
    return parts[1]
  end
  return line:sub(found[first].first, found[first + #parts - 1].last)
end

local function sample_options(options, shape)
  for _, key in ipairs {"x", "y", "by", "style"} do
    if options[key] then
      expect.fail("--%s does not go with --as %s, which takes one list of numbers", key, shape)
    end
  end
  local log = options.log or ""
  return {
    title = options.title, unit = options.unit, log = log:find("x") and true,
    log_count = log:find("y") and true,
  }
end

commands.define {
  name = "plot series",
  group = "Charts",
  summary = "chart any Lua list of numbers, or the columns of a table",
  description = [[
The expression may give a list, a list of pairs, several lists, a table of results, or anything else
that bl.plot takes. Put it in quotes if it holds a semicolon, or a word that starts with # or --.]],
  arguments = {{"expression", "text", "a Lua expression", many = true}},
  options = {
    {"as", {"histogram", "cdf"}, "chart how the values are distributed"},
    {"style", {"line", "points", "steps", "bars", "impulses"}, "how to draw the points"},
    {"log", {"x", "y", "xy"}, "the axes to give a log scale"},
    {"unit", "text", "the values' unit; s, B and % show in the ticks"},
    {"title", "text", "a line above the chart"},
    {"x", "text", "a table's column for x (default: the first)"},
    {"y", "text", "a table's column for y; give it again for more", many = true},
    {"by", "text", "a table's column whose values each get a series"},
  },
  exports = true,
  examples = {
    "plot series {1, 4, 9, 16} --style bars",
    "load example",
    "plot series trace:files()[1]:gaps() --as cdf --unit s --log x",
  },
  run = function(sitting, args, options)
    local source, shape = typed_expression(sitting.entry.text, args.expression), options.as
    local compiled, problem = load("return (" .. source .. ")", "=the expression")
    if not compiled then
      expect.fail("%s", problem)
    elseif shape then
      sitting:show("bl.plot." .. shape .. "($1, $2)", literal.code(source),
        sample_options(options, shape))
    else
      sitting:show("bl.plot($1, $2)", literal.code(source), options)
    end
  end,
}
