-- Fails the allocations of a valid call of every function, one by one. Each must end in an error
-- about memory or in success, and the call must then work again. The sanitizers find any leak.
local calls = require "support.calls"
local check = require "support.check"

check.adversely()
local adverse = require "adverse"

-- Every one of the first allocations is tried, and then ever fewer.
local THINNING = tonumber(os.getenv("THINNING")) or 3

local starved = 0
for _, call in ipairs(calls.all()) do
  local function attempt(first, lasting)
    local arguments = calls.copy(call.arguments)
    return adverse.starve(first, lasting, function()
      call.action(table.unpack(arguments, 1, arguments.n))
    end)
  end
  -- Some calls cannot be repeated, such as one that defines a command.
  if select(2, attempt(0)) then
    check.test(call.name, function()
      for _, lasting in ipairs {false, true} do
        local first = 1
        repeat
          local reached, succeeded, problem = attempt(first, lasting)
          assert(succeeded or problem:find("memory"), ("allocation %d: %s"):format(first, problem))
          starved = starved + (succeeded and 0 or 1)
          first = first + 1 + first // THINNING
        until not reached
      end
      assert(select(2, attempt(0)))
    end)
  end
end

check.test("allocations did fail", function()
  assert(starved > 500, starved)
end)
