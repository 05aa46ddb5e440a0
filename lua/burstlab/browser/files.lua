-- The screen of files: its state, and what its keys do. files_view.lua draws it.
local Listing = require "burstlab.browser.listing"
local Overrides = require "burstlab.browser.overrides"
local cuts = require "burstlab.browser.cuts"
local expect = require "burstlab.expect"
local facts = require "burstlab.browser.facts"
local file_charts = require "burstlab.browser.file_charts"
local format = require "burstlab.format"
local values = require "burstlab.shell.values"

local Files = {title = "Files", draw = require "burstlab.browser.files_view"}
Files.__index = Files

local ZOOM_MAX = 36

function Files.new(app, options)
  local trace = app.sitting.variables.trace
  local self = setmetatable({
    app = app, listing = Listing.new(trace), overrides = Overrides.new(app), wanted = {},
    method = options.method or "auto", view = 1, zoom = 0,
    log = true, first = 1, rows = 1, tour = {},
  }, Files)
  local asked = options.file and trace:file(options.file).name
  local place = 1
  while asked and self.listing.shown[place].name ~= asked do
    place = place + 1
  end
  self:choose(place)
  return self
end

function Files:choose(place)
  place = math.max(math.min(place, #self.listing.shown), 1)
  local entry = self.listing.shown[place]
  if entry ~= self.entry then
    self:commit()
    facts.forget_curves(self.entry or {})
    self.zoom, self.focus, self.merges = 0, nil, nil
  end
  self.place, self.entry = place, entry
end

function Files:commit()
  self.overrides:commit()
end

-- A fact, if it is known or the file has at most `quick` events; otherwise it is left to `work`.
function Files:get(entry, fact, quick)
  if entry[fact] or entry.events <= quick then
    return facts.find(entry, fact, self.method)
  end
  table.insert(self.wanted, {entry, fact})
end

-- What is on the screen comes first, then the goal, then the fits that a later goal will need.
function Files:work()
  for _, want in ipairs(self.wanted) do
    if not want[1][want[2]] then
      return facts.find(want[1], want[2], self.method)
    end
  end
  local fact = self.goal and self.goal.needs or "fit"
  local entry = self.listing:next_lacking(fact)
  return entry and facts.find(entry, fact, self.method)
end

-- Does `action` once every file has the fact `needs`.
local function pursue(self, needs, doing, action)
  self.goal = {needs = needs, doing = doing, action = action}
  self:settle()
end

-- Drawing calls this, and not `work`, which may be dropped halfway.
function Files:settle()
  local goal = self.goal
  if goal and not (goal.needs and self.listing:next_lacking(goal.needs)) then
    self.goal = nil
    goal.action()
  end
end

function Files:status()
  local listing = self.listing
  if self.goal then
    local _, share = listing:next_lacking(self.goal.needs)
    return ("%s %.0f%%; Esc stops"):format(self.goal.doing, 100 * (share or 1))
  end
  local found = listing.search ~= "" and (" with '%s'"):format(listing.search) or ""
  return ("%s of %s%s, by %s; method %s"):format(format.count(self.entry and self.place or 0),
    format.count(#listing.shown), found, listing.order.name, self.method)
end

local function chosen(self)
  return self.entry or expect.fail("no file is selected")
end

local function move(rows, pages)
  return function(self) self:choose(self.place + rows + (pages or 0) * self.rows) end
end

local function search(self, text)
  self.listing:find(text)
  self:choose(self.listing:place_of(self.entry) or 1)
end

local function ask_search(self)
  self.app:ask {
    "search:", text = self.listing.search,
    change = function(text) search(self, text) end,
    cancel = function() search(self, "") end,
  }
end

local function back_out(self)
  if self.goal then
    self.goal = nil
  else
    search(self, "")
  end
end

local function sort(self, order, reversed)
  pursue(self, order.needs, "sorting by " .. order.name, function()
    self.listing:sort(order, reversed)
    self:choose(1)
  end)
  if self.goal then
    self.goal.order = order
  end
end

local function next_order(step)
  return function(self)
    local present = self.goal and self.goal.order or self.listing.order
    for place, order in ipairs(Listing.ORDERS) do
      if order == present then
        sort(self, Listing.ORDERS[(place - 1 + step) % #Listing.ORDERS + 1])
      end
    end
  end
end

local function reverse(self)
  sort(self, self.listing.order, not self.listing.reversed)
end

local function show_entry(self, entry)
  if not self.listing:place_of(entry) then
    self.listing:find("")
  end
  self:choose(self.listing:place_of(entry))
end

-- The tour is the files visited so far, in order and as a set, so a mended one is not met again.
local function visit_worst(self)
  local worst = self.listing:worst(self.tour)
  if not worst then
    self.app:say(self.tour[1] and "that was the last fit; w starts again" or "no fit to judge")
    self.tour = {}
    return
  end
  self.tour[#self.tour + 1], self.tour[worst] = worst, true
  show_entry(self, worst)
  if self.listing:next_lacking("fit") then
    self.app:say("the worst so far, with files still to be fitted; w goes on, W goes back")
  else
    self.app:say("number %d among the worst fits; w goes on, W goes back", #self.tour)
  end
end

-- Waits for the other fits only if no known one is poor.
local function next_worst(self)
  local known = self.listing:worst(self.tour)
  if known and not known.fit.within10 then
    visit_worst(self)
  else
    pursue(self, "fit", "fitting every file", function() visit_worst(self) end)
  end
end

local function previous_worst(self)
  if #self.tour < 2 then
    return self.app:say("there is no worse fit to go back to; w finds the worst")
  end
  self.tour[table.remove(self.tour)] = nil
  show_entry(self, self.tour[#self.tour])
end

-- Knowing `merges` spares a held key from clustering a large file again and again.
local function override(self, new, merges)
  self.overrides:set(chosen(self), new)
  self.listing:forget_results(self.entry)
  self.merges = merges
end

local function move_cut(kind, direction, far)
  return function(self)
    local curves = facts.find(chosen(self), "curves")
    local merges = self.merges or facts.find(self.entry, "clusters", self.method).merges
    local new, moved
    if kind == "gap" then
      new, moved = cuts.move_gap(curves.heights, merges, direction, far)
    else
      new, moved = cuts.move_threshold(curves, merges, direction)
    end
    if new then
      override(self, new, moved)
    else
      self.app:say("no %s cuts any %s", kind, direction > 0 and "higher" or "lower")
    end
  end
end

local function ask_override(kind, label)
  return function(self)
    local entry = chosen(self)
    self.app:ask {label, accept = function(text)
      show_entry(self, entry)
      override(self, {kind = kind, value = values.parse("duration", text, "the " .. kind)})
    end}
  end
end

local function clear(self)
  if chosen(self).file:override() then
    override(self, nil)
  else
    self.app:say("this file has no override")
  end
end

local function undo(self)
  local entry = self.overrides:undo()
  if not entry then
    return self.app:say("there is nothing to undo")
  end
  self.listing:forget_results(entry)
  self.merges = nil
  show_entry(self, entry)
end

local function switch_method(self)
  self.method, self.merges, self.tour = self.method == "auto" and "paper" or "auto", nil, {}
  self.listing:forget_results()
end

local function switch_view(step)
  return function(self)
    local views = file_charts.VIEWS
    self.view = (self.view - 1 + step) % #views + 1
    self.app:say("chart %d of %d: %s", self.view, #views, views[self.view].name)
  end
end

local function zoom(step)
  return function(self)
    self.zoom = math.max(math.min(self.zoom + step, ZOOM_MAX), 0)
    self.app:say("zoom x%s; [ and ] move along the time line", format.count(1 << self.zoom))
  end
end

local function pan(direction)
  return function(self)
    self.zoom = math.max(self.zoom, 1)
    self.focus = file_charts.panned(self, facts.find(chosen(self), "curves").times, direction)
  end
end

local function toggle(field)
  return function(self) self[field] = not self[field] end
end

Files.KEYS = {
  {"↑ ↓", "choose a file; also j k, PgUp, PgDn, Home and End",
    up = move(-1), k = move(-1), down = move(1), j = move(1), ["page-up"] = move(0, -1),
    ["page-down"] = move(0, 1), home = move(-math.huge), ["end"] = move(math.huge)},
  {"← →", "move the cut by one gap, for more bursts or fewer; also h l", bar = "cut",
    left = move_cut("gap", -1), h = move_cut("gap", -1),
    right = move_cut("gap", 1), l = move_cut("gap", 1)},
  {"< >", "move the cut far: halve or double the longest gap in a burst",
    ["<"] = move_cut("gap", -1, true), ["shift-left"] = move_cut("gap", -1, true),
    [">"] = move_cut("gap", 1, true), ["shift-right"] = move_cut("gap", 1, true)},
  {"- +", "move the paper's threshold to where it cuts differently", bar = "threshold",
    ["-"] = move_cut("threshold", -1), ["+"] = move_cut("threshold", 1),
    ["="] = move_cut("threshold", 1)},
  {"g t", "type a gap or a threshold",
    g = ask_override("gap", "longest gap within a burst (such as 250ms):"),
    t = ask_override("threshold", "threshold (such as 2s):")},
  {"u", "undo the last change", bar = "undo", u = undo},
  {"c", "clear the file's override", c = clear},
  {"w", "go to the next worst-fitting file; W goes back", bar = "worst",
    w = next_worst, W = previous_worst},
  {"/", "search by part of a name, or by a pattern; Esc shows all again", bar = "find",
    ["/"] = ask_search, escape = back_out},
  {"s", "sort by the next column; S by the one before; r reverses", bar = "sort",
    s = next_order(1), S = next_order(-1), r = reverse},
  {"v", "show the next chart; V the one before", bar = "chart",
    v = switch_view(1), V = switch_view(-1)},
  {"z Z", "zoom in and out, about the cut and in time", bar = "zoom", z = zoom(1), Z = zoom(-1)},
  {"[ ]", "move along the time line", bar = "pan", ["["] = pan(-1), ["]"] = pan(1)},
  {"y", "switch the heights between a log and a linear scale", y = toggle("log")},
  {"f", "give the charts the full width, or bring the list back; also Enter", bar = "full",
    f = toggle("full"), enter = toggle("full")},
  {"m", "switch between the methods auto and paper", bar = "method", m = switch_method},
}

Files.NOTES = [[
* marks an override. The kinds are bursty, Poisson and regular (b, p, r).
The error is the model's in the conflict rate, as in 'validate'.]]

return Files
