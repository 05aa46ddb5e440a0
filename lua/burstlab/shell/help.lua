-- The text of `help`, from the table of commands and the Lua reference.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local parse = require "burstlab.shell.parse"

local help = {}

local PLACEHOLDERS = {
  text = "TEXT", path = "PATH", file = "FILE", number = "X", integer = "N", duration = "TIME",
  bytes = "SIZE", numbers = "LIST", setting = "NAME=VALUE",
}

-- The reference's sections, in reading order.
function help.reference()
  local sections = {}
  for place, name in ipairs(bl.system.list_names(bl.paths.modules .. "/reference", ".lua")) do
    sections[place] = require("burstlab.reference." .. name)
  end
  table.sort(sections, function(a, b)
    return a.order < b.order or (a.order == b.order and a.title < b.title)
  end)
  return sections
end

function help.commands_of(group)
  local found = {}
  for _, command in ipairs(commands.all()) do
    found[#found + 1] = command.group == group and command or nil
  end
  return found
end

-- A command's arguments and options as pairs of term and meaning.
function help.parameters(command)
  local rows = {}
  for _, argument in ipairs(command.arguments) do
    rows[#rows + 1] = {argument.name:upper(), argument.help}
  end
  for _, option in ipairs(command.options) do
    local value = type(option.kind) == "table" and table.concat(option.kind, "|")
      or PLACEHOLDERS[option.kind]
    rows[#rows + 1] = {"--" .. option.name .. (value and " " .. value or ""), option.help}
  end
  return rows
end

local function width()
  return math.max(math.min(bl.display().width, 100) - 1, 40)
end

-- Joins the lines of each paragraph, so that it can be wrapped anew.
function help.reflow(text)
  return (text:gsub("(%S)\n(%S)", "%1 %2"))
end

local function prose(text)
  return format.wrap(help.reflow(text), width())
end

local function indented(text)
  return (("  " .. text):gsub("\n", "\n  "))
end

local function definitions(rows)
  local column, lines = 0, {}
  for _, row in ipairs(rows) do
    column = #row[1] <= 22 and math.max(column, #row[1]) or column
  end
  local margin = (" "):rep(column + 4)
  for place, row in ipairs(rows) do
    local term, meaning = "  " .. row[1], format.wrap(row[2], width(), margin)
    lines[place] = #row[1] > column and term .. "\n" .. meaning or term .. meaning:sub(#term + 1)
  end
  return table.concat(lines, "\n")
end

local function summaries(list)
  local rows = {}
  for place, command in ipairs(list) do
    rows[place] = {command.name, command.summary}
  end
  return definitions(rows)
end

local function overview()
  local rows = {}
  for _, group in ipairs(commands.GROUPS) do
    local names, seen = {}, {}
    for _, command in ipairs(help.commands_of(group)) do
      local head, tail = command.name:match("^(%S+) ?(.*)$")
      local shown = group == "Charts" and head == "plot" and tail or head
      names[#names + 1], seen[shown] = not seen[shown] and shown or nil, true
    end
    if #names > 0 then
      rows[#rows + 1] = {group:lower(), (group == "Charts" and "plot: " or "")
        .. table.concat(names, ", ")}
    end
  end
  return definitions(rows) .. "\n\n" .. prose([[
'help COMMAND' explains a command with an example, 'help GROUP' or 'help all' gives a line on each,
and 'help lua' lists the Lua interface. '= EXPRESSION' runs Lua.

To begin: load example; files; plot heights @1; fit; validate]])
end

local function subcommands(first)
  local list = {}
  for _, command in ipairs(commands.all()) do
    list[#list + 1] = command.name:sub(1, #first + 1) == first .. " " and command or nil
  end
  return list
end

local function describe_command(command)
  local parts = {"Usage: " .. parse.usage(command)}
  parts[2] = prose(command.summary:gsub("^%l", string.upper) .. ". " .. (command.description or ""))
  local rows, related = help.parameters(command), subcommands(command.name)
  parts[#parts + 1] = #rows > 0 and definitions(rows) or nil
  parts[#parts + 1] = #related > 0 and "See also:\n" .. summaries(related) or nil
  if #command.examples > 0 then
    parts[#parts + 1] = "Example:\n" .. indented(table.concat(command.examples, "\n"))
  end
  return table.concat(parts, "\n\n")
end

local function lua_overview()
  local parts = {}
  for place, section in ipairs(help.reference()) do
    local names = {}
    for index, entry in ipairs(section) do
      names[index] = entry.name
    end
    parts[place] = section.title .. "\n" .. format.wrap(table.concat(names, ", "), width(), "  ")
  end
  return table.concat(parts, "\n") .. "\n\n" .. prose([[
'= EXPRESSION' or 'lua STATEMENT' runs Lua, where `trace` and `workload` are the sitting's own.
'help NAME' explains a function.]]) .. "\n\nExample:\n  help trace:busiest\n  = 6 * 7"
end

local function pages()
  local all = {lua = lua_overview}
  for _, section in ipairs(help.reference()) do
    for _, entry in ipairs(section) do
      all[entry.name] = function()
        return ("%s\n\n%s\n\nExample:\n%s"):format(format.wrap(entry.usage, width()),
          prose(entry.text), indented(entry.example))
      end
    end
  end
  local function group_page(group)
    local list = help.commands_of(group)
    return #list > 0 and group .. "\n" .. summaries(list) or nil
  end
  function all.all()
    local parts = {}
    for _, group in ipairs(commands.GROUPS) do
      parts[#parts + 1] = group_page(group)
    end
    return table.concat(parts, "\n\n")
  end
  for _, group in ipairs(commands.GROUPS) do
    all[group:lower()] = function() return group_page(group) or "There are none." end
  end
  for _, first in ipairs(commands.words()) do
    all[first] = function()
      local list = subcommands(first)
      return summaries(list) .. "\n\nExample:\n" .. indented(table.concat(list[1].examples, "\n"))
    end
  end
  for _, command in ipairs(commands.all()) do
    all[command.name] = function() return describe_command(command) end
  end
  return all
end

function help.topics()
  return expect.sorted_keys(pages())
end

function help.text(topic)
  if not topic then
    return overview()
  end
  local all = pages()
  local page = all[topic] or all[topic:lower()]
  if not page then
    local closest = bl.system.suggest(topic, expect.sorted_keys(all))
    expect.fail("nothing on '%s'; %s", topic,
      closest and ("did you mean '%s'?"):format(closest) or "'help' lists the topics")
  end
  return page()
end

return help
