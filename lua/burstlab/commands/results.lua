-- Working on the last result: sorting, filtering, cutting, exporting and saving it.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local values = require "burstlab.shell.values"

local NO_RESULT = "nothing has been shown yet; run a command such as 'files' first"
local DEFAULT_SEED = 1
local TRUTHS = {yes = true, ["true"] = true, no = false, ["false"] = false}

-- The names of the tables inside a record.
local function parts_of(result)
  local parts = {}
  for _, key in ipairs(bl.type(result) == "record" and expect.sorted_keys(result) or {}) do
    parts[#parts + 1] = bl.type(result[key]) == "table" and key or nil
  end
  return parts
end

local function last_table(sitting)
  local result = sitting:need("result", NO_RESULT)
  local parts = parts_of(result)
  if #parts > 0 then
    expect.fail("the last result holds tables; pick one first with 'result %s'",
      table.concat(parts, "' or 'result "))
  elseif bl.type(result) ~= "table" then
    expect.fail("the last result is a %s, not a table", bl.type(result))
  end
  return result
end

local function column_keys(sitting)
  local result, keys = sitting.variables.result, {}
  for place, column in ipairs(bl.type(result) == "table" and result:columns() or {}) do
    keys[place] = column.key
  end
  return keys
end

-- A column goes by its heading or by its key.
local function find_column(sitting, name)
  local titles = {}
  for place, column in ipairs(last_table(sitting):columns()) do
    if name == column.key or name == column.title then
      return column
    end
    titles[place] = column.title
  end
  expect.choice(name, titles, "column")
end

commands.define {
  name = "sort",
  group = "Studies",
  summary = "sort the last table by a column",
  description = "The sort is stable, so sorting twice orders by two columns.",
  arguments = {{"column", "text", "with - in front, the largest first", complete = column_keys}},
  options = {{"reverse", "flag", "put the largest first"}},
  exports = true,
  examples = {"load example", "files", "sort name", "sort -events"},
  run = function(sitting, args, options)
    local sign, name = args.column:match("^(%-?)(.*)$")
    local key = find_column(sitting, name).key
    sitting:show("result:sort($1)", (options.reverse and "-" or sign) .. key)
  end,
}

-- Reads the text as the column's own values are shown: 250ms, 10%, 4KiB, yes.
local function value_for(rows, column, text)
  for _, row in ipairs(rows) do
    if type(row[column.key]) == "number" then
      local kind = (column.kind == "duration" or column.kind == "instant") and "duration"
        or column.kind == "bytes" and "bytes" or "number"
      return values.parse(kind, text:gsub("/s$", ""):gsub(",(%d%d%d)", "%1"), column.title)
    elseif type(row[column.key]) == "boolean" then
      return TRUTHS[expect.choice(text, expect.sorted_keys(TRUTHS), "value")]
    end
  end
  return text
end

commands.define {
  name = "where",
  group = "Studies",
  summary = "keep the rows of the last table that pass a comparison",
  description = [[
The comparisons are = != < <= > >= and ~, which means "contains". A value is written as the table
shows it, with its unit.]],
  arguments = {{"test", "text", "COLUMN COMPARISON VALUE", many = true, complete = column_keys}},
  exports = true,
  examples = {"load example", "files", "where events >= 100", "where name ~ ."},
  run = function(sitting, args)
    local name, comparison, text = table.concat(args.test, " "):match("^(.-) *([=!<>~]=?) *(.+)$")
    if not name then
      expect.fail("give a column, a comparison and a value, as in 'where events > 30'")
    end
    local column = find_column(sitting, name)
    local value = comparison == "~" and text or value_for(last_table(sitting), column, text)
    sitting:show("result:where($1, $2, $3)", column.key, comparison, value)
  end,
}

commands.define {
  name = "head",
  group = "Studies",
  summary = "keep the first rows of the last table",
  arguments = {{"count", "integer", "how many (default 10)", optional = true}},
  exports = true,
  examples = {"load example", "files", "head 3"},
  run = function(sitting, args)
    last_table(sitting)
    if (args.count or 0) < 0 then
      expect.fail("COUNT must be 0 or more, not %d", args.count)
    end
    sitting:show("result:head($1)", args.count or 10)
  end,
}

commands.define {
  name = "columns",
  group = "Studies",
  summary = "keep some columns of the last table, or name them all",
  arguments = {
    {"column", "text", "in the order wanted", many = true, optional = true, complete = column_keys},
  },
  exports = true,
  examples = {"load example", "files", "columns", "columns name events"},
  run = function(sitting, args)
    last_table(sitting)
    if not args.column then
      return bl.say(table.concat(column_keys(sitting), " "))
    end
    local keys = {}
    for name in table.concat(args.column, ","):gmatch("[^,]+") do
      keys[#keys + 1] = find_column(sitting, name).key
    end
    sitting:show("result:select(table.unpack($1))", keys)
  end,
}

commands.define {
  name = "result export",
  group = "Studies",
  summary = "write the last table or chart to a file",
  description = [[
The suffix gives the format: .csv, .json, .md or .txt, and for a chart also .svg, .png or .pdf.
'result save' also records how the result was made.]],
  arguments = {{"path", "path", "the file to write"}},
  examples = {"load example", "files", "result export files.csv"},
  run = function(sitting, args)
    sitting:need("result", NO_RESULT)
    sitting:run("bl.export(result, $1)", args.path)
    bl.warn("wrote %s", args.path)
  end,
}

commands.define {
  name = "result",
  group = "Studies",
  summary = "show the last result again, or one of the tables in it",
  arguments = {
    {"part", "text", "the name of a table within the result", optional = true,
      complete = function(sitting) return parts_of(sitting.variables.result) end},
  },
  exports = true,
  examples = {"load example", "files", "result --all"},
  run = function(sitting, args)
    local parts = parts_of(sitting:need("result", NO_RESULT))
    sitting:show(args.part and "result[$1]" or "result",
      args.part and expect.choice(args.part, parts, "part"))
  end,
}

-- The commands so far, and the seed given to the last one that made a result from scratch.
local function provenance(sitting)
  local typed, seed = {}, nil
  for place, entry in ipairs(sitting.history) do
    local lua = table.concat(entry.lua, "\n")
    typed[place] = entry.text
    if lua:find("%f[%w]result = ") and not lua:find("result = result[:[]") then
      seed = math.tointeger(tonumber(entry.text:match("%f[%w]seed *[= ] *(%-?%d+)") or ""))
    end
  end
  local origin = require("burstlab.study.saved").origin(sitting.variables.result)
  return {seed = origin.seed or seed or DEFAULT_SEED, parameters = {commands = typed}}
end

commands.define {
  name = "result save",
  group = "Studies",
  summary = "save the last result with burstlab's version, the seed and the commands",
  arguments = {{"path", "path", "the JSON file to write"}},
  options = {{"note", "text", "a remark to keep with it"}},
  examples = {"load example", "files", "result save files.json --note 'the first look'"},
  run = function(sitting, args, options)
    sitting:need("result", NO_RESULT)
    if not args.path:lower():find("%.json$") and args.path:find("%.%a+$") then
      expect.fail("a saved result is JSON; end its name in .json, or use 'result export'")
    end
    local about = provenance(sitting)
    about.note = options.note
    sitting:run("bl.save_result(result, $1, $2)", args.path, about)
    bl.warn("wrote %s", args.path)
  end,
}

commands.define {
  name = "result open",
  group = "Studies",
  summary = "show a saved result, and say how it was made",
  arguments = {{"path", "path", "a file from 'result save' or bl.save_result"}},
  exports = true,
  examples = {"load example", "files", "result save files.json", "result open files.json"},
  run = function(sitting, args)
    sitting:run("result, about = bl.load_result($1)", args.path)
    bl.say("%s\n", sitting.variables.about)
    sitting:show("result")
  end,
}
