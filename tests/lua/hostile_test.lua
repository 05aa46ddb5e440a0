-- Calls every function with wrong types, NaN, negative and huge values. Any error will do; a crash
-- or a sanitizer's report fails the file, and a call that ignores Ctrl-C never ends.
-- SEED and ROUNDS in the environment search further.
local bl = require "burstlab"
local calls = require "support.calls"
local check = require "support.check"
local expect = require "burstlab.expect"

check.adversely()
local adverse = require "adverse"

local PATIENCE = 0.03
local ROUNDS = tonumber(os.getenv("ROUNDS")) or 40

local all = calls.all()

local cycle = {}
cycle[1], cycle.x = cycle, cycle
local NUMBERS = {
  0 / 0, math.huge, -math.huge, -1, 0, -0.0, 1, 2, 0.5, 1e-300, 5e-324, 1e-9, 1e9, 1e18, 1e308,
  -1e308, 1 << 31, 1 << 32, 1 << 53, math.maxinteger, math.mininteger,
}
local OTHERS = {
  "", "x", "%s%n", "\0", "\xff", ("y"):rep(5000), true, false, type, io.stderr, {}, {{}}, {0 / 0},
  {1e308, -1e308}, {[1 << 40] = 1}, cycle, coroutine.create(type),
  bl.trace {files = {}}, bl.trace {files = {a = {}}}:file("a"), bl.trace {files = {a = {1, 1}}},
  bl.trace {files = {a = {0, 4e9}}}:file("a"),
}
local seen = {}
for _, call in ipairs(all) do
  local object = call.arguments[1]
  if type(object) == "userdata" and not seen[bl.type(object)] then
    OTHERS[#OTHERS + 1], seen[bl.type(object)] = object, true
  end
end

local function pick(list)
  return list[math.random(#list)]
end

local function hostile(original)
  local numeric = math.random() < (type(original) == "number" and 0.8 or 0.4)
  return calls.copy(pick(numeric and NUMBERS or OTHERS))
end

local function is_data(value)
  return type(value) == "table" and not getmetatable(value)
end

-- Spoils one value at some depth, or sets one option. Returns the way to it.
local function spoil(container, key, keys, depth)
  local value = container[key]
  if #keys > 0 and depth == 0 and (value == nil or is_data(value)) and math.random() < 0.6 then
    local option = pick(keys)
    container[key] = value or {}
    container[key][option] = hostile(container[key][option] or 0)
    return ("%s.%s = %s"):format(key, option, container[key][option])
  elseif is_data(value) and next(value) ~= nil and depth < 6 and math.random() < 0.85 then
    return key .. "." .. spoil(value, pick(expect.sorted_keys(value)), keys, depth + 1)
  end
  container[key] = math.random() > 0.05 and hostile(value) or nil
  return ("%s = %s"):format(key, type(container[key]) == "table" and "a table" or container[key])
end

local refused = 0
for _, call in ipairs(all) do
  check.test(call.name, function()
    math.randomseed(tonumber(os.getenv("SEED")) or 1, #call.name)
    for _ = 1, ROUNDS do
      local arguments = calls.copy(call.arguments)
      local count = arguments.n + 1
      local way = spoil(arguments, math.random(count), call.keys, 0)
      if os.getenv("VERBOSE_CALLS") then
        io.stderr:write(call.name, " ", way:sub(1, 100), "\n")
      end
      local succeeded, result = adverse.interrupt(PATIENCE, function()
        local value = call.action(table.unpack(arguments, 1, count))
        return type(value) == "userdata" and tostring(value)
      end)
      calls.settle()
      assert(succeeded or type(result) == "string" and result ~= "", way)
      refused = refused + (succeeded and 0 or 1)
    end
  end)
end

check.test("most of those calls were refused", function()
  assert(refused > #all * ROUNDS / 3, refused)
end)
