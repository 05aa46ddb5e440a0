local bl = require "burstlab"
local check = require "support.check"

local STUDY = [[
load example teaching
window busiest 8min
files --min-events 31
threshold nested.log 20
gap '*.db' 250ms
plot clusters @3
local unused = 1
= trace:file("bursty.db"):cluster().sizes
fit
validate
generate 1h --seed 7 --out synthetic.csv
]]

-- The lines of a recipe's output, which leaves out the remarks made to a person.
local function assert_among(lines, whole)
  local from = 1
  for line in lines:gmatch("[^\n]+") do
    from = select(2, whole:find(line, from, true)) or error("not in the sitting: " .. line)
  end
end

check.test("history --lua is a recipe that gives the same results", function()
  local shown = check.commands(STUDY .. "history --lua --out study.lua")
  local synthetic = check.read(check.scratch("synthetic.csv"))
  os.remove(check.scratch("synthetic.csv"))
  local replayed = check.run {"study.lua"}
  check.equal(replayed.status, 0)
  assert(#replayed.out > 0.8 * #shown)
  assert_among(replayed.out, shown)
  check.equal(check.read(check.scratch("synthetic.csv")), synthetic)
end)

check.test("a hostile name stays text in a recipe", function()
  local name = '"]] os.exit(9) --\n os.exit(9) \27[2J'
  bl.trace {files = {[name] = {1, 2, 3}}}:save(check.scratch("odd.csv"))
  local shown = check.commands("load odd.csv; files; gap @1 1; history --out odd.lua")
  local replayed = check.run {"odd.lua"}
  check.equal({replayed.status, replayed.out}, {0, shown})
  assert(not shown:find("\27") and not check.read(check.scratch("odd.lua")):find("\27"))
end)

check.test("a saved sitting opens whole, without its trace's file", function()
  local look = "overrides; events; generate 10min --seed 2; = synthetic:summary()\n"
    .. "window all; summary"
  check.write("own.csv", check.read(bl.paths.data .. "/traces/teaching.csv"))
  check.commands(STUDY:gsub("example teaching", "own.csv") .. "save study.json")
  local before = check.commands(STUDY .. "= 'MARK'\n" .. look):match("MARK\n(.*)")
  os.remove(check.scratch("own.csv"))
  check.equal(check.run {"study.json", "-c", look}.out, before)
  check.contains(check.commands("open study.json; history"), "threshold nested.log 20\n")
end)

check.test("random traces survive packing to the nanosecond", function()
  math.randomseed(1)
  for round = 1, 20 do
    local events = {}
    for place = 1, round * 10 - 10 do
      events[place] = {time = math.random() * 1e6, file = "é" .. math.random(9),
        op = round % 2 == 0 and "op" .. math.random(5) or nil,
        size = place % 3 > 0 and math.maxinteger >> math.random(0, 63) or nil,
        offset = round % 3 == 0 and place or nil, site = place % 2 == 0 and "s" or nil}
    end
    local trace = bl.trace {events = events, window = {-5, 2e6}}
    bl.save_sitting(check.scratch("packed.json"), {trace = trace})
    local opened = bl.load_sitting(check.scratch("packed.json")).trace
    check.equal({opened:events(), opened:summary(), opened.origin},
      {trace:events(), trace:summary(), -5})
  end
end)

check.test("a sitting of version 1 opens", function()
  local state = bl.load_sitting(check.source .. "/tests/data/sitting-1.json")
  check.equal({#state.loaded, #state.trace, state.trace.duration}, {398, 251, 300})
  check.equal(state.trace:file("nested.log"):override(), {kind = "gap", value = 0.25})
  check.equal(state.history[2].text, "window 0 5min")
  assert(#state.workload:generate {duration = 300} > 0)
end)

check.test("a damaged, cut or newer sitting is refused, and the present one stays", function()
  local good = check.read(check.source .. "/tests/data/sitting-1.json")
  for reason, text in pairs {
    ["cut short"] = good:sub(1, #good // 2),
    ["is newer"] = good:gsub('"version": 1', '"version": 2', 1),
    ["holds a something else"] = good:gsub("burstlab sitting", "something else"),
    ["damaged in its 'time'"] = good:gsub('"time": "', '"time": "!'),
    ["damaged in its 'file'"] = good:gsub('"file": ".', '"file": "v'),
  } do
    check.fails(reason, bl.load_sitting, check.write("bad.json", text))
  end
  local sitting = require("burstlab.shell.sitting").new()
  sitting:quietly("load example teaching")
  check.fails("bad.json", sitting.execute, sitting, "open " .. check.scratch("bad.json"))
  check.equal(#sitting.variables.trace, 398)
end)

check.test("no single wrong byte in a sitting does worse than an error", function()
  local good = check.read(check.source .. "/tests/data/sitting-1.json")
  local refused = 0
  math.randomseed(2)
  for _ = 1, 300 do
    local at = math.random(#good)
    local wrong = ("09-e_\"{["):sub(math.random(8)):sub(1, 1)
    local text = good:sub(1, at - 1) .. wrong .. good:sub(at + 1)
    local file <close> = assert(io.open(check.scratch("changed.json"), "wb"))
    assert(file:write(text):flush())
    local opened, problem = pcall(bl.load_sitting, check.scratch("changed.json"))
    assert(opened or problem:find("changed.json", 1, true), problem)
    refused = refused + (opened and 0 or 1)
  end
  assert(refused > 100)
end)

check.test("opening a sitting runs none of its Lua", function()
  bl.save_sitting(check.scratch("trap.json"), {history = {{text = "x", lua = {"os.exit(9)"}}}})
  check.equal(check.run {"trap.json", "-c", "history"}.out, "x\n")
end)
