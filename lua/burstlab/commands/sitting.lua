-- Commands about the sitting itself.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local store = require "burstlab.store"
local textfile = require "burstlab.textfile"
local values = require "burstlab.shell.values"

commands.define {
  name = "help",
  group = "Sitting",
  summary = "explain a command, a group of commands or a Lua function",
  arguments = {{"topic", "text", "a command, a group, 'all', 'lua' or a Lua function",
    optional = true, many = true,
    complete = function() return require("burstlab.shell.help").topics() end}},
  examples = {"help plot heights"},
  unrecorded = true,
  run = function(_, args)
    local topic = args.topic and table.concat(args.topic, " ")
    bl.show(require("burstlab.shell.help").text(topic), {output = "table"})
  end,
}

local function as_recipe(history)
  local lines = {
    ("-- A sitting of burstlab %s. Run it with: burstlab THIS_FILE.lua"):format(bl.version),
    'bl = require "burstlab"',
  }
  for _, entry in ipairs(history) do
    if #entry.lua > 0 then
      lines[#lines + 1] = "\n-- " .. bl.system.printable(entry.text)
      table.move(entry.lua, 1, #entry.lua, #lines + 1, lines)
    end
  end
  return table.concat(lines, "\n")
end

local function as_commands(history)
  local lines = {}
  for place, entry in ipairs(history) do
    lines[place] = entry.text
  end
  return table.concat(lines, "\n")
end

commands.define {
  name = "history",
  group = "Sitting",
  summary = "list what was done, as commands or as a Lua recipe",
  description = [[
Commands that failed are left out. The recipe is the very Lua that the commands ran, so it gives the
same results; 'source' runs the commands again.]],
  options = {
    {"lua", "flag", "as a recipe"},
    {"out", "path", "write it to a file; a name that ends in .lua implies --lua"},
  },
  examples = {"load example", "window busiest 1min", "history --lua --out study.lua"},
  unrecorded = true,
  run = function(sitting, _, options)
    local wants_lua = options.lua or (options.out or ""):find("%.lua$")
    local text = (wants_lua and as_recipe or as_commands)(sitting.history)
    if options.out then
      bl.system.write_file(options.out, text .. "\n")
      bl.warn("wrote %s to %s", format.plural(#sitting.history, "command"), options.out)
    elseif wants_lua or bl.settings.output == "table" then
      bl.show(text, {output = "table"})
    else
      bl.show(bl.table(table.move(sitting.history, 1, #sitting.history, 1, {}), {"text=command"}))
    end
  end,
}

local function describe(state)
  local parts = {}
  for _, name in ipairs(store.names()) do
    parts[#parts + 1] = name ~= "loaded" and state[name] and name or nil
  end
  local overrides = state.trace and #state.trace:overrides() or 0
  parts[#parts + 1] = overrides > 0 and format.plural(overrides, "override") or nil
  parts[#parts + 1] = format.plural(#state.history, "command")
  return table.concat(parts, ", ")
end

commands.define {
  name = "save",
  group = "Sitting",
  summary = "save the sitting: its trace, overrides, workload and history",
  description = [[
The file holds the events themselves, so it opens even if the trace's own file is gone. Your own Lua
variables are not saved. In Lua: bl.save_sitting.]],
  arguments = {{"path", "path", "the JSON file to write"}},
  examples = {"load example", "save study.json"},
  unrecorded = true,
  run = function(sitting, args)
    if bl.system.path_kind(args.path) == "file" and not args.path:find("%.json$")
      and store.kind_of(args.path) ~= "sitting" then
      expect.fail("%s exists and is no sitting; choose a name that ends in .json", args.path)
    elseif args.path:find("%.[ct]sv$") then
      expect.fail("a sitting is saved as .json; 'export %s' writes the trace's events", args.path)
    end
    local state = {history = sitting.history}
    for _, name in ipairs(store.names()) do
      state[name] = sitting.variables[name]
    end
    bl.save_sitting(args.path, state)
    bl.warn("saved to %s: %s", args.path, describe(state))
  end,
}

commands.define {
  name = "open",
  group = "Sitting",
  summary = "go on with a saved sitting, in place of this one",
  description = "Nothing in the file is run. In Lua: bl.load_sitting.",
  arguments = {{"path", "path", "a file that 'save' wrote"}},
  examples = {"load example", "save study.json", "open study.json"},
  unrecorded = true,
  run = function(sitting, args)
    local state = bl.load_sitting(args.path)
    for _, name in ipairs(store.names()) do
      sitting.variables[name] = state[name]
    end
    sitting.history, sitting.list = state.history, nil
    bl.warn("opened %s: %s", args.path, describe(state))
  end,
}

local DEEPEST_SCRIPT = 16

commands.define {
  name = "source",
  group = "Sitting",
  summary = "run a file of commands, or a Lua file, in this sitting",
  arguments = {{"path", "path", "commands, one a line; or Lua, if the name ends in .lua"}},
  examples = {"load example", "summary", "history --out again.txt", "source again.txt"},
  run = function(sitting, args)
    if args.path:find("%.lua$") then
      return sitting:run('assert(loadfile($1, "t", _ENV))()', args.path)
    end
    local depth = sitting.scripts or 0
    if depth == DEEPEST_SCRIPT then
      expect.fail("scripts nest more than %d deep; does one source itself?", DEEPEST_SCRIPT)
    end
    local script = textfile.read(args.path, "a script")
    -- The script's own commands enter the history in place of this one.
    sitting.entry.unrecorded, sitting.blame, sitting.scripts = true, nil, depth + 1
    local _ <close> = setmetatable({}, {__close = function() sitting.scripts = depth end})
    sitting:execute_text(script, args.path)
  end,
}

local SETTINGS = {
  output = {"table", "csv", "json", "markdown"}, ascii = {"on", "off"}, colour = {"on", "off"},
  threads = "integer", width = "integer", height = "integer",
}

commands.define {
  name = "set",
  group = "Sitting",
  summary = "show or change how results are shown, and the number of threads",
  description = [[
output is table, csv, json or markdown; ascii and colour are on or off; width and height stand in
for the terminal's size.]],
  arguments = {
    {"setting", expect.sorted_keys(SETTINGS), "what to change", optional = true},
    {"value", "text", "its new value", optional = true},
  },
  examples = {"set ascii on", "set"},
  run = function(sitting, args)
    local name = args.setting
    if not args.value then
      local now = bl.display()
      now.threads = bl.threads()
      return bl.show(bl.record(now, name and {name} or expect.sorted_keys(SETTINGS)))
    end
    local value = values.parse(SETTINGS[name], args.value, name)
    if name == "threads" then
      return sitting:run("bl.threads($1)", value)
    elseif math.type(value) and (value < 1 or value > 10000) then
      expect.fail("%s must be from 1 to 10000, not %d", name, value)
    elseif value == "on" or value == "off" then
      value = value == "on"
    end
    sitting:run("bl.settings." .. name .. " = $1", value)
  end,
}

for _, name in ipairs {"quit", "exit"} do
  commands.define {
    name = name,
    group = "Sitting",
    summary = "leave burstlab, as Ctrl-D does",
    examples = {name},
    unrecorded = true,
    run = function(sitting)
      sitting.finished = true
    end,
  }
end
