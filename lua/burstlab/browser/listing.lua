-- The list of files: their order, the search, and the work of finding a fact for all of them.
local facts = require "burstlab.browser.facts"

local Listing = {}
Listing.__index = Listing

local KIND_RANKS = {bursty = 1, poisson = 2, regular = 3}

local function misfit(entry)
  return entry.fit and entry.fit.error and math.abs(entry.fit.error)
end

-- Smaller keys come first, and files without a key last. `needs` is a fact that the key reads.
Listing.ORDERS = {
  {name = "events", key = function(entry) return -entry.events end},
  {name = "kind", needs = "clusters", key = function(entry)
    return KIND_RANKS[entry.clusters.kind]
  end},
  {name = "bursts", needs = "clusters", key = function(entry) return -entry.clusters.count end},
  {name = "error", needs = "fit", key = function(entry)
    return misfit(entry) and -misfit(entry)
  end},
  {name = "override", key = function(entry) return entry.file:override() and 1 end},
  {name = "name", key = function(entry) return entry.name end},
}

-- `all` stays busiest first; `sorted` is in the chosen order, and `shown` passes the search too.
function Listing.new(trace)
  local all = {}
  for place, file in ipairs(trace and trace:files() or {}) do
    all[place] = {file = file, name = file.name, events = #file}
  end
  return setmetatable({
    trace = trace, all = all, sorted = all, shown = all, order = Listing.ORDERS[1], search = "",
    surveyed = {},
  }, Listing)
end

-- Part of a name, in either case unless it has capitals; or a pattern, as commands take it.
local function matcher(trace, search)
  if search:find("[*?]") then
    local matched = {}
    for _, name in ipairs(trace:names {name = search}) do
      matched[name] = true
    end
    return function(name) return matched[name] end
  end
  local fold = search:find("%u") and tostring or string.lower
  return function(name) return fold(name):find(search, 1, true) end
end

local function matching(self, entries, search)
  if search == "" or #entries == 0 then
    return entries
  end
  local matches, kept = matcher(self.trace, search), {}
  for _, entry in ipairs(entries) do
    kept[#kept + 1] = matches(entry.name) and entry or nil
  end
  return kept
end

function Listing:find(search)
  self.shown, self.search = matching(self, self.sorted, search), search
end

-- Sorts the distinct keys, which are few for every order but that by name. Ties stay busiest first.
local function arranged(entries, key_of, reversed)
  local groups, keys, keyless, sorted = {}, {}, {}, {}
  for _, entry in ipairs(entries) do
    local key = key_of(entry)
    if key and not groups[key] then
      groups[key], keys[#keys + 1] = {}, key
    end
    table.insert(key and groups[key] or keyless, entry)
  end
  table.sort(keys)
  for place = 1, #keys do
    local group = groups[keys[reversed and #keys + 1 - place or place]]
    table.move(group, 1, #group, #sorted + 1, sorted)
  end
  return table.move(keyless, 1, #keyless, #sorted + 1, sorted)
end

-- The fact that the order needs must have been surveyed.
function Listing:sort(order, reversed)
  local sorted = arranged(self.all, order.key, reversed)
  local shown = matching(self, sorted, self.search)
  self.sorted, self.shown, self.order, self.reversed = sorted, shown, order, reversed
end

function Listing:place_of(wanted)
  for place, entry in ipairs(self.shown) do
    if entry == wanted then
      return place
    end
  end
end

local function lacks(entry, fact)
  return not entry[fact] and (fact ~= "fit" or entry.events >= facts.JUDGED_FROM)
end

-- The next file that lacks a fact, and the share of the files before it; nil if none does.
function Listing:next_lacking(fact)
  for place = self.surveyed[fact] or 1, #self.all do
    if lacks(self.all[place], fact) then
      self.surveyed[fact] = place
      return self.all[place], (place - 1) / #self.all
    end
  end
  self.surveyed[fact] = #self.all + 1
end

-- For one entry, or without one for all.
function Listing:forget_results(entry)
  for _, each in ipairs(entry and {entry} or self.all) do
    facts.forget_results(each)
  end
  self.surveyed = {}
end

-- The worst-fitting file that is shown and not in the set `seen`.
function Listing:worst(seen)
  local worst
  for _, entry in ipairs(self.shown) do
    if misfit(entry) and not seen[entry] and (not worst or misfit(entry) > misfit(worst)) then
      worst = entry
    end
  end
  return worst
end

return Listing
