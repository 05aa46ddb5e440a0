-- Networks in files: Lua data that people write, and JSON documents.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local literal = require "burstlab.literal"
local network = require "burstlab.queueing.network"
local read = require "burstlab.queueing.read"
local textfile = require "burstlab.textfile"

local files = {}

local FORMAT, VERSION = "burstlab network", 1
local STEPS_MAX, KILOBYTES_MAX = 5e6, 1 << 18

local function bundled(name)
  return ("%s/networks%s"):format(bl.paths.data, name and "/" .. name .. ".lua" or "")
end

function files.examples()
  return bl.system.list_names(bundled(), ".lua")
end

-- With no names in reach, a call can only be to a string's methods, which could run for ever.
local function watch(thread, path)
  local steps, calls, memory = 0, 0, collectgarbage("count")
  debug.sethook(thread, function(event)
    steps, calls = steps + 1, calls + (event == "count" and 0 or 1)
    if calls > 1 then
      expect.fail("%s: a network file is data, and cannot call functions", path)
    elseif steps > STEPS_MAX or collectgarbage("count") - memory > KILOBYTES_MAX then
      expect.fail("%s: a network file is data, and cannot compute this much", path)
    end
  end, "c", 1)
end

local function read_lua(path)
  local source = textfile.read(path, "a network")
  local chunk, problem = load(source, "@" .. path, "t", {})
  chunk = chunk or load("return " .. source, "@" .. path, "t", {}) or error(problem, 0)
  local thread = coroutine.create(chunk)
  watch(thread, path)
  local succeeded, description = coroutine.resume(thread)
  if not succeeded then
    error(description, 0)
  elseif type(description) ~= "table" then
    expect.fail("%s must return a table with classes and stations", path)
  end
  return description
end

local function read_json(path)
  local document = bl.system.load_document(path, FORMAT, VERSION)
  return {classes = document.classes, stations = document.stations}
end

-- `name` is a path, or one of the examples.
function files.load(name)
  local path = name
  if name:find("^[%w_-]+$") and bl.system.path_kind(name) ~= "file" then
    path = bundled(expect.choice(name, files.examples(), "example network"))
  end
  local reader = path:lower():find("%.json$") and read_json or read_lua
  return read.within(path, network.new, reader(path))
end

local function as_lua(self)
  local lines = {"return {"}
  for _, part in ipairs {"classes", "stations"} do
    lines[#lines + 1] = ("  %s = {"):format(part)
    for _, member in ipairs(self[part]) do
      lines[#lines + 1] = ("    %s,"):format(literal.of(member))
    end
    lines[#lines + 1] = "  },"
  end
  return table.concat(lines, "\n") .. "\n}\n"
end

function network.methods:save(path, options)
  local suffix = expect.type(path, "string", "the path"):lower():match("%.(%w+)$")
  local format = expect.options(options, {"format"}).format or suffix
  if format == "json" then
    bl.system.save_document(path, FORMAT, VERSION,
      {classes = self.classes, stations = self.stations})
  elseif format == "lua" then
    bl.system.write_file(path, as_lua(self))
  else
    expect.fail("cannot tell a format from '%s'; end it in .lua or .json", path)
  end
end

return files
