-- Queueing networks. queueing/ has the network itself, and a file for each thing done to one.
local bl = require "burstlab.core"
local files = require "burstlab.queueing.files"
local network = require "burstlab.queueing.network"

for _, part in ipairs {"edit", "sweep", "steps", "simulate"} do
  require("burstlab.queueing." .. part)
end

function bl.network(description)
  return type(description) == "string" and files.load(description) or network.new(description)
end

function bl.mva(description, options)
  return bl.network(description):solve(options)
end
