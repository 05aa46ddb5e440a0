-- Keeping the rows of a table whose value in one column passes a comparison.
local expect = require "burstlab.expect"

local where = {}

-- Values of different types, and missing ones, are in no order.
local function ordered(test)
  return function(a, b)
    return type(a) == type(b) and (type(a) == "number" or type(a) == "string") and test(a, b)
  end
end

local TESTS = {
  ["="] = function(a, b) return a == b end,
  ["!="] = function(a, b) return a ~= b end,
  ["<"] = ordered(function(a, b) return a < b end),
  ["<="] = ordered(function(a, b) return a <= b end),
  [">"] = ordered(function(a, b) return a > b end),
  [">="] = ordered(function(a, b) return a >= b end),
  ["~"] = function(a, b) return a ~= nil and tostring(a):find(tostring(b), 1, true) ~= nil end,
}
local SYNONYMS = {["=="] = "=", ["~="] = "!="}

function where.filter(rows, key, comparison, value)
  rows:select(expect.type(key, "string", "the column"))
  local test = TESTS[SYNONYMS[comparison]
    or expect.choice(comparison, expect.sorted_keys(TESTS), "comparison")]
  return rows:filter(function(row) return test(row[key], value) end)
end

return where
