-- The screen of the queueing network: its state, and what its keys do. network_view.lua draws it.
local bl = require "burstlab"
local current = require "burstlab.queueing.current"
local format = require "burstlab.format"
local sweep = require "burstlab.queueing.sweep"
local values = require "burstlab.shell.values"
local words = require "burstlab.shell.words"

local Network = {title = "Network", draw = require "burstlab.browser.network_view"}
Network.__index = Network

local EXAMPLE = "central"

-- About a tenth apart, so that stepping up and down again comes back to the same round value.
local RUNGS = {
  10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100,
}
local TYPED_AS = {count = "integer", duration = "duration", rate = "number", number = "number"}
local FIRST_RUNG = {duration = 0.001, rate = 0.1, number = 0.1}

-- The network as it stands is the `original` with every one of the `changes` made in turn.
function Network.new(app)
  local own = app.sitting.variables.network ~= nil
  local original = own and current.network(app.sitting) or bl.network(EXAMPLE)
  return setmetatable({
    app = app, is_example = not own, original = original, network = original, changes = {},
    unrecorded = {}, parameters = original:parameters(), place = 1, first = 1, class = 1,
    ranges = {}, results = {},
  }, Network)
end

function Network:status()
  return ("%s; class %s"):format(self.is_example and "the example '" .. EXAMPLE .. "'"
    or "the sitting's network", self.network.classes[self.class].name)
end

function Network:commit()
  for _, change in ipairs(self.unrecorded) do
    if self.is_example then
      self.app:record("network " .. EXAMPLE)
      self.is_example = false
    end
    self.app:record("network set "
      .. words.quote(("%s=%s"):format(change.parameter, format.exact(change.value))))
  end
  self.unrecorded = {}
end

-- The parameter along the x axis: the chosen one, or else the load of the class.
function Network:swept()
  local class = self.network.classes[self.class]
  local load = class.name .. (class.rate and ".rate" or ".population")
  for place, row in ipairs(self.parameters) do
    if self.sweeps_chosen and place == self.place
      or not self.sweeps_chosen and row.parameter == load then
      return row
    end
  end
end

local function attempt(action, ...)
  local succeeded, result = pcall(action, ...)
  if result == "interrupted" then
    error(result, 0)
  end
  return succeeded and result or {problem = result}
end

-- Values at which an open class would overload a station are left out.
local function curve_of(network, parameter, range, class)
  local curve = {x = {}, throughput = {}, response = {}}
  for _, value in ipairs(range) do
    local solution = attempt(function() return network:with {[parameter] = value}:solve() end)
    if not solution.problem then
      table.insert(curve.x, value)
      table.insert(curve.throughput, solution.throughput[class])
      table.insert(curve.response, solution.response[class])
    end
  end
  return curve
end

-- The range stays put while the value is within it, so that it is the curve that moves.
local function range_of(self, swept)
  local range = self.ranges[swept.parameter]
  if not range or swept.value > range[#range] or swept.value < range[#range] / 10 then
    range = sweep.around(swept.value, swept.kind)
    self.ranges[swept.parameter] = range
  end
  return range
end

-- The last results stay on the screen until newer ones are whole.
function Network:work()
  if self.results.network ~= self.network then
    self.results = {network = self.network, solution = attempt(self.network.solve, self.network)}
    return true
  end
  local swept, curves = self:swept(), self.curves or {}
  if curves.network == self.network and curves.swept == swept and curves.class == self.class then
    return false
  end
  local range = range_of(self, swept)
  self.curves = {
    network = self.network, swept = swept, class = self.class,
    now = curve_of(self.network, swept.parameter, range, self.class),
    original = self.network ~= self.original
      and curve_of(self.original, swept.parameter, range, self.class),
  }
  return true
end

local function become(self, network)
  self.network, self.parameters = network, network:parameters()
end

-- A run of changes to one parameter is one command, and none if it ends where it began.
local function note(self, parameter, value, before)
  local last = self.unrecorded[#self.unrecorded]
  if not last or last.parameter ~= parameter then
    last = {parameter = parameter, before = before}
    table.insert(self.unrecorded, last)
  end
  last.value = value
  if value == last.before then
    table.remove(self.unrecorded)
  end
end

local function set(self, value)
  local row = self.parameters[self.place]
  local changed = self.network:with {[row.parameter] = value}
  -- Refuses a change that overloads a station.
  changed:bounds()
  table.insert(self.changes, {network = self.network, place = self.place})
  note(self, row.parameter, value, row.value)
  become(self, changed)
end

local function undo(self)
  local last = table.remove(self.changes)
  if not last then
    return self.app:say("there is nothing to undo")
  end
  local row = self.parameters[last.place]
  become(self, last.network)
  self.place = last.place
  note(self, row.parameter, self.parameters[last.place].value, row.value)
end

local function next_rung(value, direction)
  local exponent = math.floor(math.log(value, 10) + direction * 1e-9) - 1
  for place = direction > 0 and 1 or #RUNGS, direction > 0 and #RUNGS or 1, direction do
    local rung = tonumber(("%de%d"):format(RUNGS[place], exponent))
    if (rung - value) * direction > value * 1e-9 then
      return rung
    end
  end
end

local function step(direction, far)
  return function(self)
    local row = self.parameters[self.place]
    if row.kind == "count" then
      local scaled = far and math.floor(row.value * 2 ^ direction)
      set(self, scaled and scaled ~= row.value and scaled or row.value + direction)
    elseif row.value > 0 then
      set(self, far and row.value * 2 ^ direction or next_rung(row.value, direction))
    elseif direction > 0 then
      set(self, FIRST_RUNG[row.kind])
    end
  end
end

local function ask_value(self)
  local place, row = self.place, self.parameters[self.place]
  local kind = TYPED_AS[row.kind]
  self.app:ask {row.parameter .. ":", accept = function(text)
    self.place = place
    set(self, values.parse(kind, text, row.parameter))
  end}
end

local function move(rows)
  return function(self) self.place = math.max(math.min(self.place + rows, #self.parameters), 1) end
end

local function switch_axis(self)
  self.sweeps_chosen = not self.sweeps_chosen
end

local function next_class(self)
  self.class = self.class % #self.network.classes + 1
end

Network.KEYS = {
  {"↑ ↓", "choose a parameter; also j k, PgUp, PgDn, Home and End", bar = "choose",
    up = move(-1), k = move(-1), down = move(1), j = move(1), ["page-up"] = move(-10),
    ["page-down"] = move(10), home = move(-math.huge), ["end"] = move(math.huge)},
  {"← →", "lower or raise it, by one or by about a tenth; also h l and - +", bar = "change",
    left = step(-1), h = step(-1), ["-"] = step(-1), right = step(1), l = step(1), ["+"] = step(1),
    ["="] = step(1)},
  {"< >", "halve or double it", ["<"] = step(-1, true), ["shift-left"] = step(-1, true),
    [">"] = step(1, true), ["shift-right"] = step(1, true)},
  {"Enter", "type its value", bar = "type", enter = ask_value},
  {"u", "undo the last change", bar = "undo", u = undo},
  {"v", "chart against the chosen parameter, or against the load again", bar = "x axis",
    v = switch_axis},
  {"c", "chart the next class", bar = "class", c = next_class},
}

Network.NOTES = [[
* marks a changed parameter, and the curve "at first" is the network unchanged.
The bars are utilizations. The bottleneck is the station with the highest.
'network NAME' at the prompt loads another network, and 'network new' makes one.]]

return Network
