local bl = require "burstlab"
local check = require "support.check"

local NAMES = {
  "=1+2", "+a", "-b", "@c", " =d", "'=e", "'", "", " ", "'plain", " both ", 'say "hi"', '"', "a,b",
  "a;b", "two\nlines", "cr\r", "tab\t", "\27[31m", "#note", "time", "file", "007", "é€😀", "NA", "-",
}

check.test("awkward names load back the same, in every format and compression", function()
  local events = {}
  for place, name in ipairs(NAMES) do
    events[place] = {time = place, file = name, site = place % 3 > 0 and name or nil,
      op = place % 2 == 0 and "=op" or "read",
        size = place % 4 > 0 and 10 ^ (place % 19) // 1 or nil}
  end
  local trace = bl.trace {events = events}
  for _, name in ipairs {"t.csv", "t.tsv", "t.csv.gz", "t.csv.bz2", "t.tsv.xz", "t.csv.zst"} do
    trace:save(check.scratch(name))
    check.equal(bl.load(check.scratch(name)):events(), trace:events(), name)
  end
  check.equal(check.shell("gzip -dc t.csv.gz").out, check.read(check.scratch("t.csv")))
  assert(not check.read(check.scratch("t.csv")):find(',"?%s*[=+@-]'))
end)

check.test("each name loads back when it is the only one", function()
  for _, name in ipairs(NAMES) do
    bl.trace {files = {[name] = {1, 2}}}:save(check.scratch("one.csv"))
    check.equal(bl.load(check.scratch("one.csv")):names(), {name})
  end
end)

check.test("a name made of control bytes does not pass for a binary file", function()
  local name = "/dev/sd" .. ("\3"):rep(100)
  bl.trace {files = {[name] = {1}}}:save(check.scratch("controls.csv"))
  check.equal(bl.load(check.scratch("controls.csv")):names(), {name})
end)

check.test("times are saved to the nanosecond, on the source's clock", function()
  for _, times in ipairs {
    {"0.000000", "0.000000001"}, {"-3.000000001", "0.125000"},
    {"1700000000.000000001", "1700000000.000000002"}, {"9000000000.000000", "9000000000.999999999"},
  } do
    local text = ("time,file\n%s,a\n%s,a\n"):format(table.unpack(times))
    bl.load(check.write("in.csv", text)):save(check.scratch("out.csv"))
    check.equal(check.read(check.scratch("out.csv")), text)
  end
end)

check.test("a failed save leaves the earlier file", function()
  local trace, path = bl.trace {files = {a = {1}}}, check.write("kept.fio", "earlier")
  check.fails("cannot read a path with spaces", trace.save, trace, path,
    {scratch = check.scratch("a b")})
  check.equal(check.read(path), "earlier")
  check.fails("only for the format fio", trace.save, trace, check.scratch("x.csv"), {scratch = "s"})
  check.fails("No space left", trace.save, trace, "/dev/full")
end)

check.test("a log for fio never leads to the user's own files", function()
  local precious = check.write("precious", "data")
  local trace = bl.trace {events = {{time = 0, file = precious, op = "write", size = 4}}}
  trace:save(check.scratch("safe.log"), {format = "fio"})
  local log = check.read(check.scratch("safe.log"))
  assert(not log:find("precious"))
  check.contains(log, "safe.log.scratch/burstlab-scratch-0 write 0 4\n")

  check.shell("mkdir linked && ln -s ../precious linked/burstlab-scratch-0")
  check.fails("is no scratch file", trace.save, trace, check.scratch("x.fio"),
    {scratch = check.scratch("linked")})
end)

-- More files than a process may have open, and most of the time in a gap after the first event.
-- The rest come in batches, since fio does not keep time across gaps of under a millisecond.
local function to_replay()
  local events = {{time = 0, file = "first", op = "stat"}}
  for place = 1, 1200 do
    events[place + 1] = {time = 0.6 + place // 300 * 0.06, file = "f" .. place % 1100,
      op = place % 3 == 0 and "write" or "read", size = 512, offset = place * 4096}
  end
  return bl.trace {events = events}
end

check.test("a log for fio loads back with the same gaps", function()
  local trace = to_replay()
  trace:save(check.scratch("back.fio"))
  local back = bl.load(check.scratch("back.fio"))
  check.equal(back:events():column("time"), trace:events():column("time"))
  check.equal(back:summary().files, 1101)
end)

check.test("the real fio replays every request, in the trace's time", function()
  check.tool("fio")
  local trace = to_replay()
  trace:save(check.scratch("replay.fio"), {scratch = check.scratch("stage")})
  local result = check.shell("ulimit -n 1024; "
    .. "fio --name=replay --read_iolog=replay.fio --output-format=json")
  check.equal({result.status, result.err}, {0, ""})
  local counts = {}
  for kind, bytes,
    requests in result.out:gmatch('"(%a+)" : {%s*"io_bytes" : (%d+).-"total_ios" : (%d+)') do
    counts[kind] = {tonumber(requests), tonumber(bytes)}
  end
  check.equal({counts.read, counts.write}, {{801, 800 * 512 + 4096}, {400, 400 * 512}})
  -- A busy machine may make it late by any amount, but a wrong unit would be a factor of 1000.
  local seconds = tonumber(result.out:match('"job_runtime" : (%d+)')) / 1000
  assert(seconds > 0.95 * trace.duration and seconds < 30 * trace.duration, seconds)
end)
