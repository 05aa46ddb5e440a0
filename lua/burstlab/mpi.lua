-- What burstlab-mpi does with its command line, and how it spreads a study. Rank 0 hands out the
-- runs one at a time and keeps the journal; in the end every rank gets every result, so that the
-- script goes on in the same way on all of them.
local bl = require "burstlab"
local expect = require "burstlab.expect"
local journal = require "burstlab.journal"
local ranks = require "burstlab.ranks"
local spread = require "burstlab.spread"

local USAGE = [[
Usage: mpirun -n RANKS burstlab-mpi [OPTION...] RECIPE.lua [ARG...]
       mpirun -n RANKS burstlab-mpi [OPTION...] [TRACE...] -c COMMANDS
       mpirun -n RANKS burstlab-mpi [OPTION...] -e LUA

Runs a burstlab script on every rank. bl.sweep spreads its runs over the ranks,
and the timewarp and speculative engines use the ranks as their workers.
The options are those of burstlab; --threads counts for each rank (default 1).]]

local DEALER = 0

local function hand_out(keys, book)
  local results, wanted = {}, {}
  for place = #keys, 1, -1 do
    results[place] = book:find(keys[place])
    wanted[#wanted + 1] = not results[place] and place or nil
  end
  local missing = #wanted
  local function give_work(rank)
    local place = table.remove(wanted)
    if place then
      ranks.send(rank, {place = place, key = keys[place]})
    end
  end
  for rank = 1, ranks.size - 1 do
    give_work(rank)
  end
  while missing > 0 do
    local failure
    for _, answer in ipairs(ranks.receive()) do
      if answer.failure then
        failure = ("rank %d failed: %s"):format(answer.rank, journal.unpack(answer.failure))
      else
        give_work(answer.rank)
        results[answer.place], missing = answer.packed, missing - 1
        book:add(keys[answer.place], answer.packed)
      end
    end
    if failure then
      error(failure, 0)
    end
    book:save_if_due()
  end
  return results
end

local function deal(keys, _, path)
  local book <close> = journal.open(path)
  local results = hand_out(keys, book)
  book:save()
  for rank = 1, ranks.size - 1 do
    ranks.send(rank, {results = results})
  end
  return results
end

local function answer(order, keys, compute)
  local succeeded, packed = pcall(function()
    if keys[order.place] ~= order.key then
      expect.fail("its study differs from rank 0's; a script must do the same on every rank")
    end
    return journal.pack(compute(order.place))
  end)
  if succeeded then
    return {rank = ranks.rank, place = order.place, packed = packed}
  end
  return {rank = ranks.rank, failure = journal.pack(tostring(packed))}
end

local function serve(keys, compute)
  while true do
    for _, order in ipairs(ranks.receive()) do
      if order.results then
        return order.results
      end
      ranks.send(DEALER, answer(order, keys, compute))
    end
  end
end

-- An error cannot be left to the script: the other ranks would wait for this one for ever.
local function across_ranks(keys, compute, path)
  spread.across_ranks = nil
  ranks.begin_study()
  local succeeded, results = pcall(ranks.rank == DEALER and deal or serve, keys, compute, path)
  if not succeeded then
    ranks.abort(results)
  end
  ranks.end_study()
  spread.across_ranks = across_ranks
  for place = 1, #keys do
    results[place] = journal.unpack(results[place])
  end
  return results
end

local function has_word(argv, ...)
  for _, word in ipairs(argv) do
    for _, pattern in ipairs {...} do
      if word:find(pattern) then
        return true
      end
    end
  end
  return false
end

return function(argv)
  -- Only rank 0 has a standard input, so there is no prompt.
  if not has_word(argv, "^%-[ce]$", "%.lua$", "^%-%-version$") then
    local asked = has_word(argv, "^%-%-help$", "^%-h$")
    local stream = asked and io.stdout or io.stderr
    stream:write(USAGE, "\n")
    return asked and 0 or 2
  elseif ranks.size > 1 then
    bl.threads(1)
    -- Lua seeds itself by the clock, which would send the ranks different ways.
    math.randomseed(1)
    spread.across_ranks = across_ranks
  end
  return require("burstlab.shell.main")(argv)
end
