local bl = require "burstlab"
local check = require "support.check"

local function seed_only(_, seed)
  return seed
end

check.test("a sweep runs every point, the last name fastest", function()
  local rows = bl.sweep({b = {10, 20}, a = {1, 2, 3}, label = "x"},
    function(point) return {sum = point.a + point.b} end)
  check.equal(rows:column("sum"), {11, 21, 12, 22, 13, 23})
  check.equal(rows:column("label")[6], "x")
  check.contains(bl.render(rows, {output = "csv"}), "a,b,label,sum,seed\n1,10,x,11,")
end)

check.test("a run's seed follows from its point, and not from its place", function()
  local small = bl.sweep({a = {2, 3}}, seed_only):column("value")
  local grown = bl.sweep({a = {1, 3, 2}}, seed_only):column("value")
  check.equal({grown[3], grown[2]}, small)
  assert(small[1] ~= small[2] and bl.sweep({a = {2}}, seed_only, {seed = 2})[1].value ~= small[1])
  local common = bl.sweep({a = {1, 2}}, seed_only, {common = true, replications = 2, raw = true})
  check.equal({common[1].seed, common[2].seed}, {common[3].seed, common[4].seed})
  assert(common[1].seed ~= common[2].seed)
end)

check.test("replications are averaged with Student's interval", function()
  local calls = 0
  local rows = bl.sweep({a = {1}}, function()
    calls = calls + 1
    return bl.record({wait = calls, fixed = 7, kind = "x"}, {"wait:duration", "fixed", "kind"})
  end, {replications = 4})
  -- 1, 2, 3 and 4 have the deviation sqrt(5/3), and t is 3.182446 for 3 degrees of freedom.
  check.relative(rows[1],
    {a = 1, wait = 2.5, wait_ci95 = 3.182446 * math.sqrt(5 / 3) / 2, fixed = 7, kind = "x"}, 1e-6)
  check.contains(rows, "2.05s")
end)

check.test("a run may give several rows, and a grid may hold objects", function()
  local trace = bl.trace {files = {a = {0, 1, 3}, b = {0, 5}}}
  local rows = bl.sweep({file = trace:files()}, function(point) return point.file:merges() end,
    {columns = {"height:duration"}})
  check.equal(rows:column("height"), {1, 2, 5})
  check.equal(#rows:columns(), 3)
end)

check.test("a journal spares the runs that were finished", function()
  local calls, options = 0, {journal = check.scratch("journal.json")}
  local function measure(point)
    calls = calls + 1
    return calls ~= 3 and point.a or error("power cut")
  end
  check.fails("at a = 3; replication 1, seed", bl.sweep, {a = {1, 2, 3}}, measure, options)
  check.equal({bl.sweep({a = {1, 2, 3}}, measure, options):column("value"), calls}, {{1, 2, 3}, 4})
end)

check.test("a bad sweep is refused before it starts", function()
  local many = bl.johnson {family = "SN"}:sample(2000)
  check.fails("runs at most", bl.sweep, {a = many, b = many}, error)
  check.fails("has no values", bl.sweep, {a = {}}, error)
  check.fails("twice", bl.sweep, {a = {1, 1}}, error)
  check.fails("names its parameters", bl.sweep, {1, 2}, error)
  check.fails("replications must", bl.sweep, {a = {1}}, error, {replications = 0})
  check.fails("returned nothing", bl.sweep, {a = {1}}, function() end)
end)

check.test("a saved result comes back whole, with its origin", function()
  local rows = bl.sweep({a = {1, 2}}, function(point)
    return {wait = point.a == 1 and math.huge or 0.1 + 0.2, text = "\xff\n", ok = false}
  end, {seed = 9, columns = {"wait:duration", "text", "ok"}})
  rows = rows:sort("-a"):select("wait", "text", "ok")
  bl.save_result(rows, check.scratch("r.json"), {parameters = {trace = "t.csv"}})
  local again, about = bl.load_result(check.scratch("r.json"))
  check.equal({again:column("wait"), again:columns(), tostring(again)},
    {rows:column("wait"), rows:columns(), tostring(rows)})
  check.equal(about, {burstlab = bl.version, seed = 9,
    parameters = {grid = {a = {1, 2}}, replications = 1, common = false, trace = "t.csv"}})

  local solved = bl.mva("central")
  bl.save_result(solved, check.scratch("r.json"))
  check.equal(tostring(bl.load_result(check.scratch("r.json"))), tostring(solved))
end)

check.test("version 1 still loads; damaged and newer files do not", function()
  local path = check.source .. "/tests/data/result-1.json"
  local rows, about = bl.load_result(path)
  check.equal({rows:column("wait"), about.seed, about.parameters.grid.load},
    {{1, math.huge}, 7, {0.5, 1}})
  local text = check.read(path)
  for complaint, damaged in pairs {
    ["newer"] = text:gsub('"version": 1', '"version": 2'),
    ["cut short"] = text:sub(1, 200),
    ["malformed"] = text:gsub('"rows"', '"rose"'),
    ["missing"] = text:gsub('"kind": "duration"', '"kind": 5'),
  } do
    check.fails(complaint, bl.load_result, check.write("bad.json", damaged))
  end
end)

local ROWS =
  [[= bl.table({{job = "a", wait = 0.5, ok = true}, {job = "bb", wait = 0.1, ok = false},]]
  .. [[ {job = "ab", wait = 2, ok = true}}, {"job", "wait=mean wait:duration", "ok"})]] .. "\n"

local function jobs_after(line)
  check.commands(ROWS .. line .. "; columns job; result export out.csv")
  return (check.read(check.scratch("out.csv")):gsub("\n", " "))
end

check.test("commands sort, filter and cut the last table", function()
  check.equal(jobs_after("sort -wait; head 2"), "job ab a ")
  check.equal(jobs_after("where mean wait >= 500ms"), "job a ab ")
  check.equal(jobs_after("where wait<0.5"), "job bb ")
  check.equal(jobs_after("where ok = yes; where job ~ b"), "job ab ")
  check.contains(check.run {"-c", ROWS .. "sort jbo"}.err, "did you mean 'job'")
  check.contains(check.run {"-c", "head"}.err, "nothing has been shown")
  check.contains(check.run {"-c", "network central; mva; head"}.err, "'result stations'")
  check.contains(check.commands("network central; mva; result stations; head 1"), "utilization")
end)

check.test("the history replays them, and a saved result lists them", function()
  local printed = check.commands(
    ROWS .. "sort wait; where job != a; head 1; history --lua --out h.lua")
  check.equal(check.run {"h.lua"}.out, printed)
  check.commands("load example teaching; conflict bursty.db --mu 1 --method simulate --seed 7;"
    .. "columns mu; result save r.json")
  local _, about = bl.load_result(check.scratch("r.json"))
  check.equal({about.seed, about.parameters.commands[3]}, {7, "columns mu"})
end)

check.test("every bundled recipe states its summary and usage", function()
  local recipes = bl.recipe()
  assert(#recipes > 0)
  for _, row in ipairs(recipes) do
    assert(row.summary, row.recipe)
    check.contains(row.usage, "recipe " .. row.recipe)
  end
  check.fails("did you mean 'johnson-methods'", bl.recipe, "johnson-method")
end)

check.test("a recipe gets its arguments as typed, and cannot upset the sitting", function()
  check.write("mine.lua", [[
    trace = "spoilt"
    bl.show(bl.table {{word = arg[1]}, {word = select(2, ...)}})
    os.exit(0)]])
  local printed = check.commands(
    "load example teaching; recipe mine.lua --all 'b c'; sort -word; summary")
  check.contains(printed, "word\n--all\nb c\nword\nb c\n--all\n")
  check.write("broken.lua", "\nbl.johnson {}")
  check.contains(check.run {"-c", "recipe broken.lua"}.err, "broken.lua:2: a Johnson")
  check.fails("status 3", bl.recipe, check.write("exit.lua", "os.exit(3)"))
end)

check.test("the start-up file adds commands, which the history replays", function()
  check.shell("mkdir -p burstlab")
  check.write("burstlab/init.lua", [[
    local bl = require "burstlab"
    bl.command("hello", function(words) print("hello " .. (words[1] or "you")) end)
    bl.command("twice", "hello a; hello b")
    bl.command("loop", "loop")
    bl.command {name = "half", summary = "halves a time", arguments = {{"time", "duration"}},
      run = function(args) return bl.record({half = args.time / 2}, {"half:duration"}) end}]])
  local printed = check.commands("hello; twice; half 1min; history --lua --out h.lua")
  check.equal(printed, "hello you\nhello a\nhello b\nhalf  30s\n")
  check.equal(check.run {"h.lua"}.out, printed)
  check.contains(check.commands("help half"), "alves a time")
  check.contains(check.run {"-c", "loop"}.err, "calls itself")
  check.fails("already a command", bl.command, "files", print)
  check.fails("plain words", bl.command, "a;b", print)
  check.fails("kind of value", bl.command, {name = "x", run = print, options = {{"n", "nmber"}}})
end)
