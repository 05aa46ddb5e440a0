-- Loading as a whole: sources, merging, threads, limits, the command and readers in Lua.
local bl = require "burstlab"
local check = require "support.check"

local function load_text(text, options)
  return bl.load(check.write("trace.csv", text), options)
end

-- Rows over many blocks, with names that hold quotes and line ends.
local function many_rows(count)
  local rows = {"time,file,size"}
  for place = 1, count do
    local name = place % 7 == 0 and '"two\nlines, ""%d"""' or "/srv/file%d"
    rows[place + 1] = ("%d.5," .. name .. ",%d"):format(place, place * 31 % 101, place)
  end
  return table.concat(rows, "\n") .. "\n"
end

check.test("every compression and archive gives the same trace", function()
  check.write("a.csv", "time,file\n1,a\n2,b\n4,a\n")
  for _, tool in ipairs {"gzip", "bzip2", "xz", "zstd", "tar cz"} do
    if check.shell("command -v " .. tool:match("%S+")).status == 0 then
      check.shell(tool == "tar cz" and "tar cz a.csv >packed" or tool .. " <a.csv >packed")
      check.equal(bl.load(check.scratch("packed")):file("a"):gaps(), {3}, tool)
    end
  end
end)

check.test("a compressed stream that ends early is refused, or loaded as far as it goes", function()
  check.write("long.csv", many_rows(60000))
  check.shell("gzip <long.csv | head -c 250000 >cut.gz")
  check.fails("cut.gz: the compressed stream ends early", bl.load, check.scratch("cut.gz"))
  local trace = bl.load(check.scratch("cut.gz"), {skip_bad = true})
  assert(#trace > 20000 and #trace < 60000 and trace:summary().skipped >= 1)
  check.equal(trace:events {first = #trace}[1].size, #trace)
end)

check.test("gzip's checksum is verified, and joined streams are read", function()
  check.write("sum.csv", "time,file\n1,a\n2,a\n")
  local packed = check.shell("gzip <sum.csv").out
  check.equal(#bl.load(check.write("twice.gz", packed .. packed)), 4)
  check.fails("its checksum is wrong", bl.load,
    check.write("wrong.gz", packed:sub(1, -9) .. "oops" .. packed:sub(-4)), {skip_bad = true})
end)

check.test("standard input and a named pipe are read", function()
  local result = check.run({"-c", "load -; = #trace"}, "time,file\n1,a\n2,b\n")
  check.equal({result.status, result.out}, {0, "2\n"})
  check.contains(result.err, "loaded a trace of 2 events in 2 files over 1s: csv; columns time")
  result = check.shell(("mkfifo pipe; (sleep 0.1; printf '1,a\\n2,a\\n3,a' >pipe) & %s -c %s")
    :format(check.quote(check.program), "'load pipe; = #trace'"))
  check.equal(result.out, "3\n")
end)

check.test("inputs are merged by time, whatever their formats and columns", function()
  local trace = bl.load {
    check.write("a.csv", "time,file\n1,a\n5,b\n"),
    check.write("b.jsonl", '{"time": 3, "file": "a", "size": 7, "op": "write"}\n'),
  }
  local events = trace:events()
  check.equal(events:column("time"), {0, 2, 4})
  check.equal({events[1].size, events[2].size, events[2].op, events[3].op},
    {nil, 7, "write", "other"})
  check.equal(trace:summary().format, "mixed")
  check.contains(trace:assumed(), "2 inputs merged by time")
end)

check.test("any number of threads gives the same trace and the same first fault", function()
  local text = many_rows(70000)
  check.write("many.csv", text)
  check.write("bad.csv", text .. "oops,a\n" .. text .. "again,b\n")
  for _, threads in ipairs {"1", "2", "5"} do
    local result = check.run {"--threads", threads, "-c",
      "load many.csv; export copy.csv"}
    check.equal(result.status, 0)
    assert(check.read(check.scratch("copy.csv")) == text:gsub("%.5,", ".500000,"))
    check.contains(check.run {"--threads", threads, "-c", "load bad.csv"}.err,
      "bad.csv: line 80002: 'oops' is no time")
  end
  local trace = bl.load(check.scratch("bad.csv"), {skip_bad = true})
  check.equal({#trace, trace:summary().skipped}, {140000, 2})
  check.contains(trace:assumed(),
    "repeated headers (1); skipped 2 bad rows, the first at line 80002")
end)

check.test("what is beyond a limit is refused", function()
  check.fails("line 3: a line holds at most 16 MiB", load_text,
    "time,file\n1,a\n2," .. ("x"):rep(17 << 20))
  check.fails("at most 1024 fields", load_text, "time,file\n1,a\n2" .. (",x"):rep(2000) .. "\n")
  check.fails("nests at most 64 deep", load_text, '{"time": 1, "a": ' .. ("["):rep(100000) .. "\n")
  check.fails("at most 126 years", load_text, "time,file\n1800-01-01,a\n2024-01-01,a\n")
  check.fails("line 3: the time 1e300 is out of range", load_text, "time,file\n1,a\n1e300,a\n")
end)

check.test("what is no trace is refused by name", function()
  check.fails("nowhere.csv: cannot open it: No such file", bl.load, check.scratch("nowhere.csv"))
  check.fails("is a directory", bl.load, check.scratch(""))
  check.fails("trace.csv: no events", load_text, "")
  check.fails("trace.csv: no events", load_text, "time,file\n\n")
  check.fails("neither text nor a packet capture", load_text, "\127ELF\2\1\1" .. ("\0\1"):rep(99))
  check.fails("at least one file", bl.load, {})
  check.fails("did you mean 'time_unit'?", load_text, "1,a", {time_units = "s"})
  check.fails("did you mean 'strace'?", load_text, "1,a", {format = "strac"})
  check.fails("unknown encoding", load_text, "1,a", {encoding = "runes"})
end)

check.test("a failed load leaves the sitting alone, and a good one starts afresh", function()
  check.write("good.csv", "time,file\n1,a\n2,b\n")
  check.write("bad.csv", "time,file\n1,a\nx,b\n")
  local sitting = require("burstlab.shell.sitting").new()
  sitting:execute("load " .. check.quote(check.scratch("good.csv")))
  local before = sitting.variables.trace
  sitting.variables.workload = "stale"
  check.fails("line 3: 'x' is no time; --skip-bad loads the other rows", sitting.execute, sitting,
    "load " .. check.quote(check.scratch("bad.csv")))
  assert(sitting.variables.trace == before and sitting.variables.workload == "stale")
  sitting:execute("load --skip-bad " .. check.quote(check.scratch("bad.csv")))
  assert(#sitting.variables.loaded == 1 and sitting.variables.workload == nil)
end)

check.test("a real file named example wins over the bundled one", function()
  check.equal(check.commands("load example; = #trace == #bl.example()"), "true\n")
  check.write("example", "time,file\n1,a\n")
  check.equal(check.commands("load example; = #trace"), "1\n")
  os.remove(check.scratch("example"))
  check.fails("did you mean 'teaching'?", bl.example, "teachng")
end)

check.test("a reader in Lua makes events of lines", function()
  local function reader(line)
    local file, time, size = line:match("^(%a+) at (%S+) for (%d+)$")
    return file and {time = time, file = file, size = size, op = "W"}
  end
  local text = "start\na at 1700000000.000000001 for 5\na at 1700000000.000000002 for 6\n"
  local trace = load_text(text, {reader = reader})
  check.equal(trace:file("a"):gaps(), {1e-9})
  check.equal({trace:summary().format, trace:summary().writes, trace:summary().bytes},
    {"lua", 2, 11})
  check.contains(trace:assumed(), "lines that the reader passed over (1)")
  check.fails("line 2: 'soon' is no time", load_text, "\na at soon for 1", {reader = reader})
  check.fails("line 1: broken", load_text, "x", {reader = function() error("broken", 0) end})
  check.fails("needs a time and a file", load_text, "x", {reader = function() return {} end})

  check.write("reader.lua", "return function(line) return {time = #line / 4, file = 'f'} end")
  check.write("own.txt", "x\nxxx\n")
  check.equal(check.commands("load own.txt --reader reader.lua; = trace.duration"), "0.5\n")
end)
