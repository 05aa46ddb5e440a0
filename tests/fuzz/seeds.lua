-- Runs the tests of the readers, and keeps each small input that they write in the folder arg[1].
local bl = require "burstlab"

local tests = arg[0]:match("^(.*)/fuzz/[^/]*$")
package.path = tests .. "/?.lua;" .. package.path
local check = require "support.check"

local write, count = check.write, 0
function check.write(name, bytes)
  if #bytes > 0 and #bytes <= 2048 then
    count = count + 1
    bl.system.write_file(("%s/%d"):format(arg[1], count), bytes)
  end
  return write(name, bytes)
end

for _, name in ipairs {"tables", "formats", "strace"} do
  dofile(("%s/lua/load_%s_test.lua"):format(tests, name))
end
check.clean_up()
