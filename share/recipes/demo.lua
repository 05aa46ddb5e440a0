-- The main job on the bundled trace, showing each command as it runs.
-- Usage: recipe demo
local bl = require "burstlab"
local sitting = require("burstlab.shell.sitting").new()

for _, line in ipairs {
  "load example",
  "summary",
  "files --min-events 31 --limit 8",
  "plot heights @1",
  "plot clusters @1",
  "fit",
  "validate",
  "generate 10min --seed 7",
} do
  bl.say("\nburstlab> %s", line)
  sitting:execute(line)
end
