-- What the program does with its command line. Returns the exit status.
--
-- Compiling the module's Lua half would be most of the time to the first prompt, so only the C half
-- and the display are loaded here. The rest follows when a command or a script first needs it.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
require "burstlab.display"

local USAGE = [[
Usage: burstlab [OPTION...] [TRACE...]        the prompt, or commands from standard input
       burstlab [OPTION...] -c COMMANDS       run commands and exit
       burstlab [OPTION...] -e LUA            run Lua and exit
       burstlab [OPTION...] RECIPE.lua [ARG...]

Explore, model and simulate storage workloads.

  --output FORMAT   table (the default), csv, json or markdown
  --ascii           draw charts in plain ASCII
  --threads N       use N threads (default: one for each processor)
  --no-init         skip the start-up file
  --help            show this text
  --version         show the version

Type 'help' at the prompt for the commands, or see burstlab(1).]]

local function add_action(kind)
  return function(request, text)
    table.insert(request.actions, {kind = kind, text = text})
  end
end

local function set(key)
  return function(request)
    request[key] = true
  end
end

local OPTIONS = {
  ["-c"] = {valued = true, apply = add_action("commands")},
  ["-e"] = {valued = true, apply = add_action("lua")},
  ["--output"] = {valued = true, apply = function(_, name)
    bl.settings.output = expect.choice(name, {"table", "csv", "json", "markdown"}, "output")
  end},
  ["--threads"] = {valued = true, apply = function(_, count)
    bl.threads(tonumber(count) or count)
  end},
  ["--ascii"] = {apply = function() bl.settings.ascii = true end},
  ["--no-init"] = {apply = set("no_init")},
  ["--help"] = {apply = set("help")},
  ["-h"] = {apply = set("help")},
  ["--version"] = {apply = set("version")},
}

local function read_option(request, argv, place)
  local name, value = argv[place]:match("^(%-%-[^=]+)=(.*)$")
  name = name or argv[place]
  local option = OPTIONS[name]
    or expect.fail("unknown option '%s'; %s", name, expect.hint(name, expect.sorted_keys(OPTIONS)))
  if option.valued and not value then
    place = place + 1
    value = argv[place] or expect.fail("%s needs a value", name)
  elseif value and not option.valued then
    expect.fail("%s takes no value", name)
  end
  option.apply(request, value)
  return place + 1
end

local function read_command_line(argv)
  local request, place, more_options = {actions = {}, traces = {}}, 1, true
  while argv[place] and not request.recipe do
    local word = argv[place]
    if more_options and word == "--" then
      more_options, place = false, place + 1
    elseif more_options and word:find("^%-.") then
      place = read_option(request, argv, place)
    elseif word:find("%.lua$") then
      request.recipe = place
    else
      request.traces[#request.traces + 1], place = word, place + 1
    end
  end
  return request
end

local function run_recipe(argv, place)
  local arguments = {}
  for index = 0, #argv do
    arguments[index - place] = argv[index]
  end
  _G.arg = arguments
  local recipe, problem = loadfile(argv[place], "t")
  return (recipe or error(problem, 0))(table.unpack(arguments))
end

-- As in stock Lua nothing is printed unasked, except a chart, which is made to be seen.
local function run_lua(source)
  local chunk, problem = load("return " .. source, "=(command line)", "t")
  if not chunk then
    chunk, problem = load(source, "=(command line)", "t")
  end
  local result = (chunk or error(problem, 0))()
  if bl.type(result) == "chart" then
    bl.show(result)
  end
end

local function run_start_up_file()
  local config = os.getenv("XDG_CONFIG_HOME") or ""
  config = config:find("^/") and config or (os.getenv("HOME") or "") .. "/.config"
  local path = config .. "/burstlab/init.lua"
  if bl.system.path_kind(path) == "file" then
    local succeeded, problem = pcall(function() assert(loadfile(path, "t"))() end)
    if not succeeded then
      bl.warn("burstlab: the start-up file failed: %s", problem)
    end
  end
end

local function load_traces(into, paths)
  local quoted = {}
  for place, path in ipairs(paths) do
    quoted[place] = require("burstlab.shell.words").quote(path)
  end
  into:execute("load " .. table.concat(quoted, " "))
end

local the_sitting

local function sitting()
  the_sitting = the_sitting or require("burstlab.shell.sitting").new(_G)
  return the_sitting
end

local function provide_module(_, name)
  return name == "bl" and sitting().variables.bl or nil
end

local function run(request, argv)
  setmetatable(_G, {__index = provide_module})
  if not request.no_init then
    run_start_up_file()
  end
  if #request.traces > 0 then
    load_traces(sitting(), request.traces)
  end
  for _, action in ipairs(request.actions) do
    if action.kind == "lua" then
      run_lua(action.text)
    elseif action.text ~= "" and not sitting().finished then
      sitting():execute_text(action.text)
    end
  end
  if request.recipe then
    run_recipe(argv, request.recipe)
  elseif #request.actions == 0 and bl.system.terminal().input then
    require("burstlab.shell.prompt").run(sitting, #request.traces > 0)
  elseif #request.actions == 0 and io.stdin:read(0) then
    sitting():execute_lines(io.stdin:lines(), "stdin")
  end
end

-- Errors of the interface carry no position, so a recipe's own line is added here.
local function locate(problem)
  problem = require("burstlab.shell.hints").for_lua(tostring(problem))
  require "burstlab.paths"
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      break
    elseif frame.source:find("^@") and not frame.source:find(bl.paths.modules, 1, true) then
      local named = problem:find(frame.short_src, 1, true) == 1
      return named and problem or ("%s:%d: %s"):format(frame.short_src, frame.currentline, problem)
    end
  end
  return problem
end

return function(argv)
  local understood, request = pcall(read_command_line, argv)
  if not understood then
    bl.warn("burstlab: %s\nTry 'burstlab --help'.", request)
    return 2
  elseif request.help or request.version then
    print(request.help and USAGE or "burstlab " .. bl.version)
    return 0
  end
  local succeeded, problem = xpcall(run, locate, request, argv)
  if not succeeded then
    bl.settings.quiet = nil
    bl.warn("burstlab: %s", problem)
  end
  return succeeded and 0 or 1
end
