-- A result on disk, with what it takes to make it again. Rows are plain JSON objects that any tool
-- can read; only what JSON has no word for, such as infinity, is packed as a journal packs it.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local grid = require "burstlab.render.grid"
local journal = require "burstlab.journal"
local points = require "burstlab.study.points"

local saved = {}

local FORMAT, VERSION = "burstlab result", 1
local DEEPEST = 12
local ABOUT = {"burstlab", "seed:text", "note", "parameters"}

local encode, decode

local function encode_fields(value, columns, depth)
  local fields = {}
  for _, column in ipairs(columns) do
    fields[tostring(column.key)] = encode(value[column.key], depth + 1)
  end
  return fields
end

local function encode_structure(value, depth)
  local shape, items = bl.type(value), {}
  local columns = (shape == "table" or shape == "record") and getmetatable(value).columns or nil
  if not grid.is_sequence(value) then
    return {columns = columns, fields = encode_fields(value, grid.fields(value), depth)}
  end
  for place, item in ipairs(value) do
    items[place] = columns and encode_fields(item, columns, depth) or encode(item, depth + 1)
  end
  return columns and {columns = columns, rows = items} or {items = items}
end

function encode(value, depth)
  if depth > DEEPEST then
    expect.fail("a result nests more than %d deep, or contains itself", DEEPEST)
  end
  value = grid.data_of(value)
  if type(value) == "table" then
    return encode_structure(value, depth)
  elseif type(value) == "userdata" or type(value) == "function" or type(value) == "thread" then
    value = tostring(value)
  end
  local packed = journal.pack(value)
  return type(packed.result) == "table" and packed or value
end

local function decode_each(map)
  local decoded = {}
  for key, value in pairs(map) do
    decoded[key] = decode(value)
  end
  return decoded
end

function decode(data)
  if type(data) ~= "table" then
    return data
  elseif data.rows then
    local rows = {}
    for place, row in ipairs(expect.type(data.rows, "table", "the rows")) do
      rows[place] = decode_each(row)
    end
    return bl.table(rows, data.columns)
  elseif data.fields then
    return data.columns and bl.record(decode_each(data.fields), data.columns)
      or decode_each(data.fields)
  end
  return data.items and bl.list(decode_each(data.items)) or assert(journal.unpack(data))
end

-- What a result knows of how it was made.
function saved.origin(value)
  local meta = getmetatable(value)
  return type(meta) == "table" and meta.origin
    or {seed = bl.type(value) == "record" and math.tointeger(value.seed) or nil}
end

function saved.save(value, path, options)
  options = expect.options(options, {"seed", "parameters", "note"})
  if value == nil then
    expect.fail("the result to save is missing")
  end
  local origin, parameters = saved.origin(value), {}
  local seed = options.seed or origin.seed
  for _, layer in ipairs {origin.parameters or {}, options.parameters or {}} do
    for key, parameter in pairs(expect.type(layer, "table", "the parameters")) do
      parameters[key] = parameter
    end
  end
  bl.system.save_document(expect.type(path, "string", "the path"), FORMAT, VERSION, {
    burstlab = origin.burstlab or bl.version,
    seed = seed and points.whole(seed, "seed"),
    note = options.note and expect.type(options.note, "string", "the note") or origin.note,
    parameters = encode(parameters, 0),
    result = encode(value, 0),
  })
end

function saved.load(path)
  local document = bl.system.load_document(path, FORMAT, VERSION)
  local sound, value, about = pcall(function()
    return decode(document.result), bl.record({
      burstlab = expect.type(document.burstlab, "string", "the version"),
      seed = document.seed and points.whole(document.seed, "seed"),
      note = document.note,
      parameters = expect.type(decode(document.parameters), "table", "the parameters"),
    }, ABOUT)
  end)
  if not sound or value == nil then
    expect.fail("%s: damaged: its result, seed or parameters are missing or malformed", path)
  elseif bl.type(value) == "table" or bl.type(value) == "record" then
    getmetatable(value).origin = about
  end
  return value, about
end

return saved
