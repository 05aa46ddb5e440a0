-- Loading traces: remembering what was assumed, and the bundled examples.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local EXAMPLES = {builds = "builds.csv.gz", teaching = "teaching.csv"}

local assumed = setmetatable({}, {__mode = "k"})

function bl.load(paths, options)
  local trace, line = bl.system.load_trace(paths, options)
  assumed[trace] = line
  return trace
end

function bl.classes.trace:assumed()
  return assumed[self]
end

function bl.example(name)
  name = expect.choice(name or "builds", expect.sorted_keys(EXAMPLES), "example")
  return bl.load(bl.paths.data .. "/traces/" .. EXAMPLES[name])
end
