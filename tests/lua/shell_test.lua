local bl = require "burstlab"
local check = require "support.check"
local complete = require "burstlab.shell.complete"
local Sitting = require "burstlab.shell.sitting"

local CSV = "time,file\n0,a\n0.1,a\n0.2,a\n9,a\n9.1,a\n3,my notes\n4,logs/x.log\n5,logs/y.log\n"

check.test("the exit status tells success, failure and wrong usage apart", function()
  check.equal(check.run {"--version"},
    {out = "burstlab " .. bl.version .. "\n", err = "", status = 0})
  check.contains(check.run {"--help"}.out, "Usage: burstlab")
  for _, arguments in ipairs {{"--outptu"}, {"--output", "xml"}, {"-c"}, {"--threads", "0"}} do
    check.equal(check.run(arguments).status, 2)
  end
  local failed = check.run {"-c", "summary; = 'not reached'"}
  check.equal({failed.status, failed.out}, {1, ""})
  check.contains(failed.err, "no trace is loaded")
end)

check.test("commands come from standard input, and an error names its line", function()
  local result = check.run({}, "= 1 + 1\nfor i = 1, 2 do\nprint(i)\nend\nsumary\n= 5\n")
  check.equal({result.status, result.out}, {1, "2\n1\n2\n"})
  check.contains(result.err, "stdin:5: unknown command 'sumary'; did you mean 'summary'?")
end)

check.test("a piped trace gives clean CSV on standard output", function()
  local result = check.run({"--output", "csv", "-c", "load -; window 0 5; events --limit 2"}, CSV)
  check.equal(result.out, "time,file,op,size,offset,site\n0,a,,,,\n0.1,a,,,,\n")
end)

check.test("a recipe gets arg as in stock Lua, and its errors name its line", function()
  check.write("r.lua", "print(arg[0], arg[1], #arg, ...)\nrequire('burstlab').threads('x')\n")
  local result = check.run {"--ascii", "r.lua", "--seed", "7"}
  check.equal({result.status, result.out}, {1, "r.lua\t--seed\t2\t--seed\t7\n"})
  check.contains(result.err, "r.lua:2: threads must be a whole number")
end)

check.test("mistakes in a command say what would work", function()
  check.write("t.csv", CSV)
  for line, remedy in pairs {
    ["files --min-event 3"] = "did you mean '--min-events'?",
    ["plot hights a"] = "did you mean 'heights'?",
    ["stats x.log"] = "did you mean 'logs/x.log'?",
    ["gap a"] = "GAP is missing; usage: gap FILE GAP",
    ["gap a soon"] = "a duration such as 250ms",
    ["gap '*.txt' 1"] = "matches no file",
    ["stats @1"] = "there is none yet",
    ["files; stats @9"] = "the last list has 4",
    ["stats 'a"] = "never closes",
    ["files --output csv"] = "use 'set output FORMAT'",
    ["trace"] = "'= trace' shows the variable",
    ["= trace:sumary()"] = "did you mean 'summary'?",
    ["= bl.valdate()"] = "did you mean 'validate'?",
    ["save x.csv"] = "'export x.csv' writes",
    ["export x.json"] = "end the name in .csv",
    ["fit; generate --out x.xlsx"] = "end the name in .csv",
    ["fit; scale --load 1000; generate 10y"] = "to a file with --out",
    ["load *.gz"] = "no file matches *.gz",
    ["filter --name nothing"] = "no events would be left",
  } do
    check.contains(check.run {"t.csv", "-c", line}.err, remedy)
  end
end)

check.test("an override leaves the numbered list as it was", function()
  check.write("t.csv", CSV)
  local shown = check.commands("load t.csv; files; gap 'logs/*' 1; cluster @2")
  assert(shown:find("name +my notes"), shown)
end)

check.test("a full or closed output is a failure, not a silent loss", function()
  local full = check.shell(check.quote(check.program) .. " -c help >/dev/full")
  check.equal(full.status, 1)
  check.contains(full.err, "cannot write")
  local piped = check.shell(check.quote(check.program)
    .. " -c 'load example; events --limit 20000' 2>&1 | head -n 2 | wc -l")
  check.equal({piped.out, piped.err}, {"2\n", ""})
end)

check.test("Tab completes commands, options, choices, paths, trace names and Lua", function()
  local sitting = Sitting.new()
  sitting:quietly("load " .. check.write("t.csv", CSV))
  for typed, completed in pairs {
    ["summ"] = "summary ",
    ["summary; plot hei"] = "summary; plot heights ",
    ["files --min"] = "files --min-events ",
    ["files --kind p"] = "files --kind poisson ",
    ["gap my"] = "gap 'my notes' ",
    ["gap 'my n"] = "gap 'my notes' ",
    ["stats l"] = "stats logs/",
    ["stats logs/x"] = "stats logs/x.log ",
    ["load " .. check.scratch("t.c")] = "load " .. check.scratch("t.csv "),
    ["= trace:busi"] = "= trace:busiest",
  } do
    check.equal((complete(sitting, typed)), completed)
  end
  check.equal(select(2, complete(sitting, "stats logs/")), "x.log  y.log")
end)

local function json_of(commands)
  local out = check.run {"--output", "json", "-c", commands}.out
  local path = check.write("out.json", '{"format": "x", "version": 1, "result": ' .. out .. "}")
  return bl.system.load_document(path, "x", 1).result
end

check.test("a command gives a program one document, and the rest to standard error", function()
  local validation = json_of("load example teaching; fit; validate")
  check.equal({validation.within10, #validation.rates}, {1, 7})
  check.equal(json_of("network central; network set population=1; mva").method, "exact")
  check.equal(json_of("storage parameters")[1].parameter, "hit_ratio")
  check.equal(json_of("load example teaching; history"), {{text = "load example teaching"}})
  local csv = check.run {"--output", "csv", "-c", "load example teaching; fit; validate"}
  check.equal(select(2, csv.out:gsub("\n", "")), 1 + 7)
  check.contains(csv.err, "is a good stand-in")
end)

check.test("storage is solved with or without the word solve", function()
  check.equal(check.commands("storage solve population=1"), check.commands("storage population=1"))
end)

check.test("scripts, models and networks may be saved as Windows saves them", function()
  local function utf16(text)
    return (text:gsub(utf8.charpattern, function(one)
      local code = utf8.codepoint(one)
      return code < 0x10000 and ("<I2"):pack(code)
        or ("<I2I2"):pack(0xd7c0 + (code >> 10), 0xdc00 + (code & 0x3ff))
    end))
  end
  for command, text in pairs {
    ["source f.txt"] = "# greet\n= 'é😀'\n",
    ["recipe f.lua"] = "#!/usr/bin/env burstlab\nprint('é😀')\n",
    ["network f.lua"] = check.read(bl.paths.data .. "/networks/central.lua"),
    ["spec load f.lua; spec clusters"] = check.read(bl.paths.data .. "/models/queue.lua"),
  } do
    local name, marked = command:match("f%.%a+"), "\u{feff}" .. text:gsub("\n", "\r\n")
    check.write(name, text)
    local expected = check.commands(command)
    for _, saved in ipairs {marked, utf16(marked), (text:gsub("\n", "\r"))} do
      check.write(name, saved)
      check.equal(check.commands(command), expected, command)
    end
  end
  check.equal(check.run({}, "\u{feff}set ascii on\r\n= 1\r\n").out, "1\n")
end)

check.test("help answers to ? and to --help", function()
  check.equal(check.commands("plot heights a --help"), check.commands("help plot heights"))
  check.equal(check.commands("plot --help"), check.commands("? plot"))
end)

check.test("load takes a pattern, and opens what burstlab saved", function()
  check.write("day(1).log", CSV)
  check.write("day(2).log", CSV)
  check.write("day(2).log.old", CSV)
  check.equal(check.commands("load day(?)*.log; = #trace"), "16\n")
  check.commands("load day(1).log; fit; workload save w.json")
  check.contains(check.commands("load w.json"), "now a workload of 4 files")
  check.contains(check.commands("load day(1).log; files log"), "'*log*' matches any part")
end)

check.test("spec run takes a model to load first", function()
  check.contains(check.commands("spec load repair; spec run queue; = spec"), "model queue")
end)
