-- The full-screen browser. Its changes enter the history as commands; looking around does not.
local bl = require "burstlab"
local commands = require "burstlab.shell.commands"
local shared = require "burstlab.shell.parameters"

local function browse(sitting, options)
  local app = require "burstlab.browser.run"(function()
    return require("burstlab.browser.app").new(sitting, options)
  end)
  if #app.commands > 0 then
    bl.say("added to the history:\n  %s", table.concat(app.commands, "\n  "))
  end
  if app.has_overridden and sitting.variables.workload then
    bl.say("the workload was fitted before this; 'fit' brings it up to date")
  end
end

commands.define {
  name = "browse",
  group = "Bursts",
  summary = "explore the files on a full screen, and move their cuts with the keys",
  description = [[
Lists the files beside the chosen one's heights, second derivative and bursts. Left and Right move
the cut, - and + the threshold, and the fit's error follows; ? lists every key. The overrides made
are the sitting's own, and appear in its history as commands.]],
  arguments = {shared.OPTIONAL_FILE},
  options = {{"method", {"auto", "paper"}, "how to cluster and fit at first (default: auto)"}},
  unrecorded = true,
  examples = {"load example", "browse"},
  run = function(sitting, args, options)
    if args.file or not sitting.variables.network then
      sitting:need("trace")
    end
    browse(sitting, {
      screen = sitting.variables.trace and "files" or "network", file = args.file,
      method = options.method,
    })
  end,
}

commands.define {
  name = "browse network",
  group = "Queueing",
  summary = "change a network with the keys, and watch its curves and bottleneck move",
  description = [[
Shows the sitting's network, or else the example 'central'. The changes appear in the history as
'network set' commands.]],
  unrecorded = true,
  examples = {"network database", "browse network"},
  run = function(sitting)
    browse(sitting, {screen = "network"})
  end,
}
