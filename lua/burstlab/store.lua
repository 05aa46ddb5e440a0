-- Saved sittings: one JSON document that needs no other file. Opening one never runs code.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local store = {}

local FORMAT, VERSION = "burstlab sitting", 1

local function pack_trace(trace)
  local packed = bl.system.pack_trace(trace)
  packed.overrides = trace:overrides()
  return packed
end

local function unpack_trace(packed)
  local trace = bl.system.unpack_trace(packed)
  trace:set_overrides(packed.overrides)
  return trace
end

-- How each variable is stored. The commands of a topic say what else is worth keeping.
local function codecs()
  local trace = {pack = pack_trace, unpack = unpack_trace}
  local all = {trace = trace, loaded = trace, synthetic = trace}
  for name, codec in pairs(require("burstlab.shell.commands").kept()) do
    all[name] = codec
  end
  return all
end

function store.names()
  return expect.sorted_keys(codecs())
end

local function check_history(history)
  local entries = {}
  for place, entry in ipairs(expect.type(history, "table", "the history")) do
    entries[place] = {text = expect.type(entry.text, "string", "a command"), lua = {}}
    for line, source in ipairs(expect.type(entry.lua, "table", "a command's Lua")) do
      entries[place].lua[line] = expect.type(source, "string", "a line of Lua")
    end
  end
  return entries
end

-- JSON holds UTF-8 only. Other bytes get the escape that both commands and Lua read back.
local function as_utf8(history)
  local function mend(text)
    return utf8.len(text) and text or text:gsub("[\128-\255]", function(byte)
      return ("\\x%02x"):format(byte:byte())
    end)
  end
  for _, entry in ipairs(history) do
    entry.text = mend(entry.text)
    for line, source in ipairs(entry.lua) do
      entry.lua[line] = mend(source)
    end
  end
  return history
end

function bl.save_sitting(path, state)
  local all, variables, first_name = codecs(), {}, {}
  local names = store.names()
  state = expect.options(state, {"history", table.unpack(names)})
  for _, name in ipairs(names) do
    local value = state[name]
    if value ~= nil then
      variables[name] = first_name[value] and {same_as = first_name[value]}
        or {value = all[name].pack(value)}
      first_name[value] = first_name[value] or name
    end
  end
  bl.system.save_document(path, FORMAT, VERSION, {
    burstlab = bl.version, variables = variables,
    history = as_utf8(check_history(state.history or {})),
  })
end

local function restore(document)
  local all, state = codecs(), {history = check_history(document.history)}
  local variables = expect.type(document.variables, "table", "the variables")
  for _, name in ipairs(expect.sorted_keys(variables)) do
    local stored = expect.type(variables[name], "table", name)
    local codec = all[name] or expect.fail("it holds '%s', which this burstlab does not know", name)
    if stored.same_as then
      state[name] = all[stored.same_as] == codec and state[stored.same_as]
        or expect.fail("'%s' is missing", name)
    else
      state[name] = codec.unpack(stored.value)
    end
  end
  return state
end

function bl.load_sitting(path)
  local restored, state = pcall(restore, bl.system.load_document(path, FORMAT, VERSION))
  if not restored then
    error(state == "interrupted" and state or ("%s: cannot be opened: %s"):format(path, state), 0)
  end
  return state
end

-- What kind of saved file it is, such as "sitting" or "workload"; nil for any other file.
function store.kind_of(path)
  local file <close> = bl.system.path_kind(path) == "file" and io.open(path, "rb") or nil
  return file and (file:read(100) or ""):match('"format":%s*"burstlab (%l+)"')
end

return store
