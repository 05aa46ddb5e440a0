local bl = require "burstlab"
local check = require "support.check"
local format = require "burstlab.format"
local literal = require "burstlab.literal"
local values = require "burstlab.shell.values"
local words = require "burstlab.shell.words"

local function sample()
  return bl.table({
    {name = "=1+1", wait = 0.25, size = 1234567},
    {name = 'a,"b"\27[2J', wait = 7200},
    {name = "c|d", wait = 0.25, size = 5},
  }, {"name", "wait:duration", "size=bytes read:count"})
end

check.test("a table is aligned, with units, and controls stay text", function()
  check.equal(tostring(sample()), [[
name           wait  bytes read
=1+1          250ms   1,234,567
a,"b"\x1b[2J     2h           -
c|d           250ms           5]])
end)

check.test("CSV, JSON and Markdown carry the same rows", function()
  check.equal(bl.render(sample(), {output = "csv"}), [[
name,wait,size
'=1+1,0.25,1234567
"a,""b""\x1b[2J",7200,
c|d,0.25,5]])
  local json = bl.render({format = "x", version = 1, rows = sample()}, {output = "json"})
  check.equal(bl.system.load_document(check.write("rows.json", json), "x", 1).rows, sample())
  check.contains(bl.render(sample(), {output = "markdown"}), "| c\\|d | 250ms | 5 |")
end)

check.test("a table is cut to a small terminal, and says what is hidden", function()
  local rows = {}
  for place = 1, 50 do
    rows[place] = {name = ("長い/"):rep(20) .. place, value = place}
  end
  local shown = bl.render(bl.table(rows), {all = false, width = 40, height = 12, ascii = false})
  check.contains(shown, "43 more rows")
  for line in shown:gmatch("([^\n]+)\n") do
    assert(select(2, bl.system.printable(line)) <= 40, line)
  end
end)

check.test("sorting is stable and puts missing values last", function()
  check.equal(sample():sort("wait"):column("name"), {"=1+1", "c|d", 'a,"b"\27[2J'})
  check.equal(sample():sort("-size"):column("wait"), {0.25, 0.25, 7200})
  check.equal(#sample():filter {wait = 0.25}, 2)
  check.fails("did you mean 'wait'", sample().sort, sample(), "wiat")
end)

check.test("any text survives as a Lua literal and as a word", function()
  math.randomseed(1)
  local pieces = {"a", " ", "'", '"', "\\", ";", "#", "\n", "\27", "é", "\xff",
    "]]", "$1", "%", "x41"}
  for _ = 1, 2000 do
    local text = ""
    for _ = 1, math.random(0, 6) do
      text = text .. pieces[math.random(#pieces)]
    end
    check.equal(load(literal.fill("return $1, $2", {[text] = text}, 1))(), {[text] = text})
    local found = words.next_command(words.quote(text) .. " next", 1)
    check.equal({#found, found[1].text}, {2, text})
  end
end)

check.test("numbers are written exactly", function()
  for _, value in ipairs {0.1, 1 / 3, 1e-320, 2 ^ 70, 1700000000.123456} do
    check.equal(tonumber(format.exact(value)), value)
  end
end)

check.test("durations, sizes and ranges are read with their units", function()
  check.equal(values.parse("duration", "250ms"), 0.25)
  check.equal(values.parse("duration", "1h30min"), 5400)
  check.equal(values.parse("bytes", "1.5KiB"), 1536)
  check.equal(values.parse("numbers", "0:0.3:0.1"), {0, 0.1, 0.2, 0.3})
  check.fails("such as 250ms", values.parse, "duration", "5 parsecs", "LENGTH")
end)

check.test("in CSV a record's tables are stacked, and its other fields repeated", function()
  local record = bl.record({
    k = 2, parts = bl.table({{k = 1, x = 5}, {k = 2, x = 6}}, {"k", "x"}),
    rest = bl.table({{x = 7, y = 8}}, {"x", "y"}), none = bl.table({}, {"x"}),
  }, {"k", "parts", "rest"})
  check.equal(bl.render(record, {output = "csv"}),
    "k,table,parts.k,x,y\n2,parts,1,5,\n2,parts,2,6,\n2,rest,,7,8")
  check.equal(bl.render(bl.record(record, {"k", "none"}), {output = "csv"}), "k,x\n2,")
end)
