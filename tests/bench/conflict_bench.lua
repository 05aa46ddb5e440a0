-- The conflict curves of the bundled trace: the exact recursion beside the paper's simulation.
local bl = require "burstlab"
local measure = require "bench.measure"

local REQUIRED = 100

-- The simulation would take minutes on all the files, so both get every twentieth.
local STRIDE = 20

return function()
  local files = bl.example():files {min_events = 31}
  local function curves(method)
    return function()
      for place = STRIDE, #files, STRIDE do
        bl.conflict_curve(files[place], {method = method})
      end
    end
  end
  local ours, theirs = measure.best(5, curves("exact")), measure.best(1, curves("simulate"))
  local work = ("conflict curves of %d files"):format(#files // STRIDE)
  return {measure.faster(work, "our event simulation", ours, theirs, REQUIRED)}
end
