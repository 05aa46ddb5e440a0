-- Changing overrides, with undo. A run of changes to one file takes effect at once, but reaches the
-- sitting's history as a single command when the run ends.
local cuts = require "burstlab.browser.cuts"
local words = require "burstlab.shell.words"

local Overrides = {}
Overrides.__index = Overrides

local UNITS = {{"s", 1000000000}, {"ms", 1000000}, {"us", 1000}, {"ns", 1}}

function Overrides.new(app)
  return setmetatable({app = app, changes = {}}, Overrides)
end

local function exact_duration(seconds)
  local nanoseconds = cuts.nanoseconds(seconds)
  for _, unit in ipairs(UNITS) do
    if nanoseconds % unit[2] == 0 then
      return nanoseconds // unit[2] .. unit[1]
    end
  end
end

local function command_for(file)
  local override, name = file:override(), words.quote(file.name)
  return override and ("%s %s %s"):format(override.kind, name, exact_duration(override.value))
    or "clear " .. name
end

-- The run is taken back first, so that the command alone makes the change, as it will on replay.
function Overrides:commit()
  local run = self.run
  if run then
    local command = command_for(run.entry.file)
    run.entry.file.trace:set_overrides(run.all_before)
    self.run = nil
    if command ~= run.command_before then
      self.app:record(command)
      self.app.has_overridden = true
    end
  end
end

local function apply(self, entry, override)
  local file = entry.file
  if not self.run or self.run.entry ~= entry then
    self:commit()
    self.run = {
      entry = entry, command_before = command_for(file), all_before = file.trace:overrides(),
    }
  end
  if override then
    file["set_" .. override.kind](file, override.value)
  else
    file:clear_override()
  end
end

-- `override` is {kind, value}, or nil to clear.
function Overrides:set(entry, override)
  local before = entry.file:override()
  apply(self, entry, override)
  table.insert(self.changes, {entry = entry, override = before})
end

-- Returns the entry that changed, if there was a change to undo.
function Overrides:undo()
  local last = table.remove(self.changes)
  if last then
    apply(self, last.entry, last.override)
    return last.entry
  end
end

return Overrides
