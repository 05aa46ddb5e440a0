-- Runs the independent pieces of a study: in a loop, or over the ranks of burstlab-mpi. Either way
-- a journal can keep the finished ones, so that a rerun does only the rest.
local expect = require "burstlab.expect"
local journal = require "burstlab.journal"

local spread = {}

-- The MPI program sets this to its own way of running the pieces, for the outermost study.
spread.across_ranks = nil

local function in_order(keys, compute, book)
  local results = {}
  for place, key in ipairs(keys) do
    local packed = book:find(key)
    if not packed then
      packed = journal.pack(compute(place))
      book:add(key, packed)
    end
    results[place] = journal.unpack(packed)
  end
  return results
end

-- Returns the list of compute(1), compute(2) and so on. `keys` has a text for each, by which a
-- journal knows it. Results that are kept or sent must be plain data, lists, records or tables.
function spread.map(keys, compute, options)
  local path = expect.options(options, {"journal"}).journal
  if path ~= nil then
    expect.type(path, "string", "journal")
  end
  if spread.across_ranks then
    return spread.across_ranks(keys, compute, path)
  elseif path then
    local book <close> = journal.open(path)
    return in_order(keys, compute, book)
  end
  local results = {}
  for place = 1, #keys do
    results[place] = compute(place)
  end
  return results
end

return spread
