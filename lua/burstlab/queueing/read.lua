-- Checks on the numbers and lists of a model's description.
local expect = require "burstlab.expect"

local read = {}

local function shown(value)
  if type(value) == "string" then
    return ("the text '%s'"):format(value:sub(1, 80))
  end
  return type(value) == "number" and ("%.14g"):format(value)
    or value == nil and "missing" or "a " .. type(value)
end

-- Calls `action`, and puts `where` in front of its error.
function read.within(where, action, ...)
  local succeeded, result = pcall(action, ...)
  if not succeeded then
    error(result == "interrupted" and result or ("%s: %s"):format(where, result), 0)
  end
  return result
end

function read.amount(value, name)
  if not (type(value) == "number" and value >= 0 and value < math.huge) then
    expect.fail("%s must be a finite number from 0, not %s", name, shown(value))
  end
  return value
end

function read.between(value, name, least, most)
  if not (type(value) == "number" and value >= least and value <= most) then
    expect.fail("%s must be a number from %g up to %g, not %s", name, least, most, shown(value))
  end
  return value
end

function read.whole(value, name, least, most)
  local whole = type(value) == "number" and math.tointeger(value)
  if not (whole and whole >= least and whole <= most) then
    expect.fail("%s must be a whole number from %d up to %d, not %s", name, least, most,
      shown(value))
  end
  return whole
end

-- A sequence of 1 to `most` items, with no holes and nothing else in it.
function read.list(value, name, most)
  local count = 0
  for _ in pairs(expect.type(value, "table", name)) do
    count = count + 1
  end
  if count ~= #value or count < 1 or count > most then
    expect.fail("%s must be a list of 1 to %d items", name, most)
  end
  for place = 1, count do
    if value[place] == nil then
      expect.fail("%s has no item %d", name, place)
    end
  end
  return value
end

-- The place in `names` of a key that is a name or a place.
function read.place(key, names, noun)
  if type(key) == "number" then
    return read.whole(key, "the number of a " .. noun, 1, #names)
  end
  for place, name in ipairs(names) do
    if name == key then
      return place
    end
  end
  expect.choice(key, names, noun)
end

-- An amount for each name: from one number for all, a full list, or a table by name with 0 for
-- those left out.
function read.each(value, what, names, noun)
  local amounts, listed = {}, type(value) == "table"
  for place = 1, #names do
    amounts[place] = listed and 0 or read.amount(value, what)
  end
  if listed and value[1] ~= nil and #value ~= #names then
    expect.fail("%s must have one number for each %s, so %d, not %d", what, noun, #names, #value)
  end
  for key, amount in pairs(listed and value or {}) do
    local place = read.place(key, names, noun)
    amounts[place] = read.amount(amount, ("%s for %s '%s'"):format(what, noun, names[place]))
  end
  return amounts
end

-- The names of a list of classes or stations.
function read.names(members)
  local names = {}
  for place, member in ipairs(members) do
    names[place] = member.name
  end
  return names
end

return read
