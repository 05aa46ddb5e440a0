-- Argument checks for the Lua half, with the same messages as the C half's.
local system = require("burstlab.core").system

local expect = {}

-- Raises without a position, since the message is for the user.
function expect.fail(message, ...)
  error(message:format(...), 0)
end

-- "did you mean 'x'?" where a candidate is close; otherwise the candidates.
function expect.hint(word, candidates)
  local closest = system.suggest(word, candidates)
  if closest then
    return ("did you mean '%s'?"):format(closest)
  end
  return #candidates > 0 and "choose from " .. table.concat(candidates, ", ") or "there are none"
end

function expect.type(value, wanted, name)
  if type(value) ~= wanted then
    expect.fail("%s must be a %s, not %s", name, wanted,
      value == nil and "missing" or "a " .. type(value))
  end
  return value
end

function expect.choice(value, choices, name)
  for _, choice in ipairs(choices) do
    if value == choice then
      return value
    end
  end
  expect.fail("unknown %s '%s'; %s", name, value, expect.hint(tostring(value), choices))
end

-- Returns the options, or an empty table for none. A key outside `keys` is an error.
function expect.options(options, keys)
  if options == nil then
    return {}
  end
  for key in pairs(expect.type(options, "table", "the options")) do
    expect.choice(key, keys, "option")
  end
  return options
end

-- Copies a table's fields into a new table, or over those of `into`.
function expect.copy(map, into)
  into = into or {}
  for key, value in pairs(map) do
    into[key] = value
  end
  return into
end

-- A table's keys in a fixed order: numbers first, then the rest by their text.
function expect.sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    local a_counts, b_counts = type(a) == "number", type(b) == "number"
    if a_counts and b_counts then
      return a < b
    elseif a_counts or b_counts then
      return a_counts
    end
    return tostring(a) < tostring(b)
  end)
  return keys
end

return expect
