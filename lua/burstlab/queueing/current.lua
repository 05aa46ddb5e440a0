-- The sitting's network, for the commands that work on it.
local bl = require "burstlab"

local current = {}

-- A description that inline Lua left in the variable becomes a network here.
function current.network(sitting)
  local network = sitting:need("network",
    "there is no network yet; use 'network new', 'network PATH', or 'network central' to try one")
  if bl.type(network) ~= "network" then
    sitting:run("network = bl.network(network)")
  end
  return sitting.variables.network
end

function current.parameters(sitting)
  local network = sitting.variables.network
  return bl.type(network) == "network" and network:parameters():column("parameter") or {}
end

return current
