-- The finished runs of a study, kept in a file that is always whole.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local FORMAT, VERSION = "burstlab journal", 1
local DEEPEST = 12

-- Each save rewrites the file, so quick runs are saved in groups to keep its share of time small.
local WORK_PER_SAVE = 10

local UNWRITABLE = {inf = math.huge, ["-inf"] = -math.huge, nan = 0 / 0}

local journal = {}

local function pack_bytes(text)
  return (text:gsub(".", function(byte) return ("%02x"):format(byte:byte()) end))
end

local function unpack_bytes(digits)
  return (digits:gsub("%x%x", function(pair) return string.char(tonumber(pair, 16)) end))
end

local function pack(value, depth)
  local kind = type(value)
  if kind == "number" and not (math.abs(value + 0.0) < math.huge) then -- luacheck: ignore 581 (NaN)
    return {number = value ~= value and "nan" or value > 0 and "inf" or "-inf"}
  elseif kind == "string" and (not utf8.len(value) or value:find("\0", 1, true)) then
    return {bytes = pack_bytes(value)}
  elseif kind == "function" or kind == "userdata" or kind == "thread" then
    expect.fail("a %s cannot be kept in a journal or sent between ranks; return plain data",
      bl.type(value))
  elseif kind ~= "table" then
    return value
  elseif depth > DEEPEST then
    expect.fail("a result nests more than %d deep, or contains itself", DEEPEST)
  end
  local packed = {shape = bl.type(value), keys = {}, values = {}}
  for place, key in ipairs(expect.sorted_keys(value)) do
    packed.keys[place], packed.values[place] = pack(key, depth + 1), pack(value[key], depth + 1)
  end
  if packed.shape == "record" or packed.shape == "table" then
    packed.columns = getmetatable(value).columns
  end
  return packed
end

local function unpack(packed)
  if type(packed) ~= "table" then
    return packed
  elseif not packed.shape then
    return UNWRITABLE[packed.number] or unpack_bytes(packed.bytes)
  end
  local value = {}
  for place, key in ipairs(packed.keys) do
    value[unpack(key)] = unpack(packed.values[place])
  end
  local dress = ({list = bl.list, record = bl.record, table = bl.table})[packed.shape]
  return dress and dress(value, packed.columns) or value
end

-- A result as data that JSON can hold without loss, and back.
function journal.pack(value)
  return {result = pack(value, 0)}
end

function journal.unpack(packed)
  return unpack(packed.result)
end

local Book = {}
Book.__index = Book

local function read_runs(path)
  local runs = bl.system.load_document(path, FORMAT, VERSION).runs
  local sound = pcall(function()
    for key, packed in next, runs do
      assert(type(key) == "string" and type(packed) == "table")
      journal.unpack(packed)
    end
  end)
  if not sound then
    expect.fail("%s: the journal is damaged; remove it to start the study again", path)
  end
  return runs
end

-- Without a path nothing is kept. Closing the book saves it, also on the way out of an error.
function journal.open(path)
  local book = setmetatable({path = path, runs = {}, next_save = 0}, Book)
  if path and bl.system.path_kind(path) then
    book.runs = read_runs(path)
  elseif path then
    -- Better to learn now than after the first run that the file cannot be written.
    bl.system.save_document(path, FORMAT, VERSION, {runs = {}})
  end
  return book
end

function Book:find(key)
  return self.runs[key]
end

function Book:save()
  if self.unsaved then
    local start = bl.system.clock()
    bl.system.save_document(self.path, FORMAT, VERSION, {runs = self.runs})
    local now = bl.system.clock()
    self.unsaved, self.next_save = false, now + WORK_PER_SAVE * (now - start)
  end
end

function Book:save_if_due()
  if bl.system.clock() >= self.next_save then
    self:save()
  end
end

function Book:add(key, packed)
  if self.path then
    self.runs[key], self.unsaved = packed, true
    self:save_if_due()
  end
end

Book.__close = Book.save

return journal
