-- What the outside world can do to a running program. Nothing saved earlier may be lost.
local bl = require "burstlab"
local check = require "support.check"

check.adversely()
local adverse = require "adverse"
local Sitting = require "burstlab.shell.sitting"

local PROGRAM = check.quote((check.program:gsub("%-adverse$", "")))

local function leftovers()
  return check.shell("ls -A | grep '\\.part$'").out
end

check.test("a write that fails leaves the earlier file, and nothing else", function()
  for command, path in pairs {
    ["save old.json"] = "old.json",
    ["export old.csv"] = "old.csv",
    ["export old.csv.gz"] = "old.csv.gz",
    ["fit; generate 10min --out old.csv"] = "old.csv",
    ["events --out old.json"] = "old.json",
  } do
    check.write(path, "earlier")
    local result = check.shell(("ulimit -f 8; %s -c 'load example; %s'"):format(PROGRAM, command))
    check.equal({result.status, check.read(check.scratch(path)), leftovers()}, {1, "earlier", ""})
    check.contains(result.err, "File too large")
  end
end)

check.test("a full disk is named", function()
  for _, command in ipairs {"save /dev/full", "export /dev/full --format csv"} do
    local result = check.shell(("%s -c 'load example; %s'"):format(PROGRAM, command))
    check.equal(result.status, 1)
    check.contains(result.err, "No space left on device")
  end
end)

check.test("a kill in the middle of a write leaves the earlier file, and nothing else", function()
  check.write("old.csv", "earlier")
  local result = check.shell(PROGRAM .. [[ -c 'load example; fit; generate 2d --out old.csv' &
    while [ "$(sed -n 's/^wchar: //p' /proc/$!/io)" -lt 100000 ]; do sleep 0.01; done
    kill -KILL $!; wait $!]])
  check.equal({result.status, check.read(check.scratch("old.csv")), leftovers()},
    {128 + 9, "earlier", ""})
end)

check.test("out of memory under ulimit -v is an error, and the sitting goes on", function()
  if check.shell("ulimit -v 400000; " .. PROGRAM .. " --version").status ~= 0 then
    check.skip("a sanitized program cannot start under ulimit -v")
  end
  check.write("starve.lua", [[
    local sitting = require("burstlab.shell.sitting").new()
    sitting:execute("load example teaching")
    print(pcall(sitting.execute, sitting, "load -"))
    print(#sitting.variables.trace)]])
  local result = check.shell(
    "(echo time,file,size; yes 1.5,a,1) | (ulimit -v 400000; " .. PROGRAM .. " starve.lua)")
  check.equal(result.status, 0)
  assert(result.out:find("^false\t.*out of memory.*\n398\n$"), result.out)
end)

check.test("Ctrl-C stops every long command and keeps the sitting", function()
  bl.settings.quiet = true
  local sitting = Sitting.new()
  sitting:execute("load example; fit")
  assert(os.execute("mkfifo silent.fifo"))
  local trace, workload = sitting.variables.trace, sitting.variables.workload
  for _, line in ipairs {
    "generate 1d --out never.csv",
    "generate 1d",
    "load silent.fifo",
    "raid --requests 1e8",
    "raid --requests 1e8 --engine speculative",
    "phold --duration 30d --engine timewarp",
    "spec load queue; spec run --set customers=1e9 --replications 4",
    "network central; network simulate --duration 30d",
    "storage simulate --duration 300d",
    "= bl.conflict(trace:files()[1], {method = 'simulate', mu = 1e12, max_events = 1e12})",
    "lua while true do end",
  } do
    local succeeded, problem = adverse.interrupt(0.1, function() sitting:execute(line) end)
    check.equal({succeeded, problem:match("interrupted") or problem}, {false, "interrupted"}, line)
    assert(sitting.variables.trace == trace and sitting.variables.workload == workload)
  end
  check.equal(bl.system.path_kind("never.csv"), nil)
end)
