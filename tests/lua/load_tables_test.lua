-- Delimited text and JSON Lines in their ordinary spellings, and what must be refused.
local bl = require "burstlab"
local check = require "support.check"

local function load_text(text, options)
  return bl.load(check.write("trace.txt", text), options)
end

local function utf16(text, order)
  return (text:gsub(utf8.charpattern, function(one)
    return string.pack(order .. "I2", utf8.codepoint(one))
  end))
end

local function spelled(what, text, options)
  check.test(what, function()
    local trace = load_text(text, options)
    check.equal(trace:events():column("time"), {0, 1.25, 61.5})
    check.equal(trace:events():column("file"), {"é", "my notes", "é"})
    check.equal(trace:summary().skipped, 0)
  end)
end

local CLEAN = "time,file\n0,é\n1.25,my notes\n61.5,é\n"

for _, case in ipairs {
  {"no last line end", CLEAN:sub(1, -2)},
  {"a byte-order mark, CRLF and Ctrl-Z", "\u{feff}" .. CLEAN:gsub("\n", "\r\n") .. "\26"},
  {"lone carriage returns", (CLEAN:gsub("\n", "\r"))},
  {"UTF-16 with a mark", utf16("\u{feff}" .. CLEAN, ">")},
  {"UTF-16 without one", utf16(CLEAN, "<")},
  {"Windows-1252", (CLEAN:gsub("é", "\xe9"))},
  {"a named encoding", CLEAN:gsub("é", "\x82"), {encoding = "CP850"}},
  {"tabs", (CLEAN:gsub(",", "\t"))},
  {"spaces", (CLEAN:gsub(",", "   "))},
  {"Excel's sep= line", "sep=~\n" .. CLEAN:gsub(",", "~")},
  {"semicolons and decimal commas", (CLEAN:gsub(",", ";"):gsub("%.", ","))},
  {"quoted decimal commas", '"time","file"\n"0","é"\n"1,25","my notes"\n"61,5","é"\n'},
  {"grouped thousands", 'time (ms),file\n"1,000.0",é\n"2,250.0",my notes\n"62,500.0",é\n'},
  {"a Markdown table",
    "| time | file |\n|---|---|\n| 0 | é |\n| 1.25 | my notes |\n| 61.5 | é |\n"},
  {"titles, comments and blank rows", "Time of each access\nExported,2024-03-30\n\n# a, b\n"
    .. CLEAN:gsub("61", "# later\n,\n61")},
  {"a header in a comment", "# " .. CLEAN},
  {"no header", (CLEAN:gsub("^.-\n", ""))},
  {"headings in another language", (CLEAN:gsub("time,file", "aika,tiedosto"))},
  {"columns in another order",
    "n,Path,latency,Start Time\n1,é,9,0\n2,my notes,9,1.25\n3,é,9,61.5\n"},
  {"R's row names", '"time","file"\n"1",0,"é"\n"2",1.25,"my notes"\n"3",61.5,"é"\n'},
  {"columns named by options", "a,b,c\n7,é,0\n8,my notes,1250\n9,é,61500\n",
    {time = "C", file = 2, time_unit = "ms"}},
  {"a W3C log", "#Software: IIS\n#Fields: date time cs-uri-stem\n2024-03-30 00:00:00 é\n"
    .. "2024-03-30 00:00:01.25 my notes\n2024-03-30 00:01:01.5 é\n"},
  {"date and time in columns", "Date,Time,File\n3/30/2024,11:59:59 PM,é\n"
    .. "3/31/2024,12:00:00.25 AM,my notes\n3/31/2024,12:01:00.5 AM,é\n"},
  {"nested JSON", '{"ts": 0, "req": {"path": "\\u00e9"}, "tags": [{"ts": 9}]}\n\n'
    .. '{"req": {"path": "my notes"}, "ts": "1.25"}\n{"ts": 6.15e1, "req": {"path": "é"}}'},
  {"an indented JSON array", '[\n  {\n    "time": 0,\n    "file": "é"\n  },\n  {\n    "time": 1.25,'
    .. '\n    "file": "my notes"\n  },\n  {\n    "time": 61.5,\n    "file": "é"\n  }\n]\n'},
} do
  spelled(table.unpack(case))
end

for _, times in ipairs {
  {"time_us", "0", "1250000", "61500000"},
  {"Time [min]", "1", "1.02083333333333333", "2.025"},
  {"time", "0s", "1250ms", "1.025 min"},
  {"time", "-1", "+0.25", "6.05E+01"},
  {"time", "1711843190000000", "1711843191250000", "1711843251500000"},
  {"time", "1711843190000000000", "1711843191250000000", "1711843251500000000"},
  {"time", "133563167900000000", "133563167912500000", "133563168515000000"},
  {"date", "45381.5", "45381.5000144676", "45381.5007118056"},
  {"time", "23:59:59", "00:00:00.25", "0:01:00.500"},
  {"time", "59:00.0", "59:01.25", "60:01.5"},
  {"time", "2024-03-31T00:59:59Z", "2024-03-31 03:00:00.25+02:00", "2024-03-30T21:01:00.5-0400"},
  {"time", "2024-02-29 23:59:59 UTC", "2024/03/01 01:00:00.25 CET", "1.3.2024 00:01:00,5"},
  {"time", "Dec 31, 2023 11:59:59 PM", "1-Jan-24 12:00:00.25 am", "Mon Jan  1 00:01:00.5 2024"},
  {"time", "Sat, 30 Mar 2024 10:00:00 GMT", "30. März 2024 10:00:01,25", "30/Mar/2024:10:01:01.5"},
  {"time", "20240330T100000Z", "20240330100001.25", "2024年3月30日 10:01:01.5"},
  {"time", "01/12/2024 23:59:59", "01/13/2024 00:00:00.25", "01/13/2024 00:01:00.5"},
  {"time", "31/01/2024 23:59:59", "01/02/2024 00:00:00.25", "01/02/2024 00:01:00.5"},
  {"time", "01/02/2024 10:00:00", "01/02/2024 10:00:01.25", "01/02/2024 10:01:01.5"},
} do
  spelled(("%s such as %s"):format(times[1], times[3]),
    ('%s,file\n"%s",é\n"%s",my notes\n"%s",é\n'):format(table.unpack(times)))
end

check.test("dates agree with the C library's calendar", function()
  math.randomseed(4)
  for _ = 1, 40 do
    local instant = math.random(-2000000000, 4000000000)
    local trace = load_text(os.date("!time,file\n%Y-%m-%d %H:%M:%S,a\n%d %b %Y %I:%M:%S %p,a\n",
      instant))
    check.equal({trace.origin, trace.duration}, {instant, 0})
  end
  check.equal(load_text("date,file\n20240330,a\n20240401,a\n").duration, 2 * 86400)
  check.equal(load_text("1970-01-01 02:00:00,a", {zone = "+02:00"}).origin, 0)
end)

check.test("a date far down the file settles whether the month is first", function()
  local rows = {"time,file"}
  for minute = 0, 13 * 1440 do
    rows[#rows + 1] = os.date("!%m/%d/%Y %H:%M,some/file", 1709251200 + minute * 60)
  end
  local statistics = load_text(table.concat(rows, "\n")):file("some/file"):gaps()
  check.equal({math.min(table.unpack(statistics)), math.max(table.unpack(statistics))}, {60, 60})
end)

check.test("times of day pass midnight in either direction, unless told not to", function()
  check.equal(load_text("00:00:30,a\n00:00:10,a\n23:59:50,a\n"):file("a"):gaps(), {20, 20})
  check.equal(load_text("23:59:50,a\n00:00:10,a\n", {same_day = true}).duration, 86380)
  check.fails("the option same_day", load_text, "20:00,a\n21:00,a\n22:00,a\n02:00,a\n00:10,a\n")
end)

check.test("a bare column of times is one file", function()
  for _, text in ipairs {"0.5\n1.505\n", "time\n0,5\n1,505\n", "0,05\n1,055\n",
    "2024-03-30 10:00:00\n2024-03-30 10:00:01.005\n"} do
    local trace = load_text(text)
    check.equal({trace:summary().format, trace:file("trace.txt"):gaps()}, {"times", {1.005}}, text)
  end
end)

check.test("operations, sizes, offsets and sites are read in their spellings", function()
  local events = load_text("time;file;RW;Size;Offset;Host\n1;a;R;4.096;0x10;x\n2;a;Write;2 KiB;-;\n"
    .. "3;a;fsync;NA;7.0;y\n4;a\n", {decimal = "point"}):events()
  check.equal(events:column("op"), {"read", "write", "fsync", "other"})
  check.equal(events:column("size"), {4096, 2048})
  check.equal(events:column("offset"), {16, nil, 7})
  check.equal(events:column("site"), {"x", nil, "y"})
  check.equal(load_text("time,file,size (KiB)\n1,a,1.5\n"):summary().bytes, 1536)
  check.equal(load_text("time,file,size\n1,a,5\n", {size = false}):summary().bytes, nil)
end)

check.test("bytes that are no text are escaped, and names that look like comments are kept",
  function()
  check.equal(load_text("file,time\n#a#,1\nb\0\x81,2\n"):names(), {"#a#", "b\\x00\\x81"})
end)

for _, case in ipairs {
  {"time,file\n0.2,a\nnan,a\n", "line 3: 'nan' is no time; the option skip_bad"},
  {"time,file\n0.2,a\n0.3x,a\n", "line 3: '0.3x' is no time"},
  {"time,file\n0.2,a\n#DIV/0!,a\n", "line 3: '#DIV/0!' is no time"},
  {"time,file\n0.2,a\n,a\n", "line 3: the time is missing"},
  {"time,file\n0.2,a\n0.3,\n", "line 3: the file's name is missing"},
  {"time,file\n0.2,a\n0.3,a,b\n", "line 3: 3 fields where there should be 2"},
  {"time,file,size\n1,a,5\n2,a,6\n3,a,-7\n", "line 4: '-7' is no size"},
  {"time,file,size\n1,a,5\n2,/cut/sh", "line 3: the input ends in the middle of this row"},
  {'time,file\n0.2,a\n0.4,"b\n0.5,"c"\n', "line 3: the quote opened here never closes"},
  {"time,file\n2024-02-28,a\n2024-02-30,a\n", "line 3: '2024-02-30' is no time"},
  {"time,file\n2024-02-28 10:00,a\n10:01,a\n", "line 3: '10:01' has no date"},
  {"time,file\n1711843190000,a\n1711843190001,a\n1711843191,a\n",
    "line 4: the time 1711843191 is no"},
  {"time,file\n5633898368802,a\n", "no plausible date in any unit; set the option time_unit"},
  {"time,file\n01/02/2024,a\n02/02/2024,a\n",
    "day first or month first; set the option date_order"},
  {"time,file\n13/02/2024,a\n02/14/2024,a\n", "line 3: this date has the month first"},
  {"time\tfile\n1,250\ta\n2,500\ta\n",
    "could be decimal or group thousands; set the option decimal"},
  {"time,file\n24-03-30 10:00,a\n", "could be first or last; set the option date_order"},
  {"Mar 30 23:59:50 host sshd: closed\n", "its format is not recognised"},
  {'{"events": [{"time": 1}]}', "each event must be an object of its own"},
  {"colour,shape\nred,round\n",
    "no time column among 'colour', 'shape'; name one with the option time"},
  {'{"time": 1, "file": "a"}\n{"time": 2, "file": "a"\n', "line 2: the JSON ends where it needs"},
  {CLEAN, "the option file names no column: 'path' is not among 'time', 'file'", {file = "path"}},
  {CLEAN, "the option extent needs a column of offsets", {extent = 4096}},
} do
  check.test("refused: " .. case[2], function()
    check.fails(case[2], load_text, case[1], case[3])
  end)
end

check.test("the options that the refusals name do help", function()
  check.equal(load_text("01/02/2024,a\n02/02/2024,a\n", {date_order = "dmy"}).duration, 86400)
  check.equal(load_text("01/02/2024,a\n02/02/2024,a\n", {date_order = "mdy"}).duration, 31 * 86400)
  check.equal(load_text("1,250\ta\n2,500\ta\n", {decimal = "comma"}).duration, 1.25)
  check.equal(load_text('1\t"a" b\n', {no_quotes = true}):names(), {'"a" b'})
  check.equal(#load_text("9,x\n1,a\n", {skip_lines = 1}), 1)
  check.equal(#load_text("9,x\n1,a\n", {header = true, time = 1}), 1)
  local trace = load_text('time,file\n0.2,a\n0.4,"b\n0.5,c\n', {skip_bad = true})
  check.equal({trace:names(), trace:summary().skipped}, {{"a", "c"}, 1})
end)

check.test("a heading that ends in bytes or size is a size, never a file or an offset", function()
  for _, headings in ipairs {
    "time,BlobBytes,AnonBlobName,offset_bytes", "time,file_size,path,offset",
    "time,sc-bytes,cs-uri-stem,offset", "time,content_length,request_url,offset",
  } do
    local event = load_text(headings .. "\n1,30,a,512\n"):events()[1]
    check.equal({event.file, event.size, event.offset}, {"a", 30, 512}, headings)
  end
  local event = load_text("time,offset_bytes,block_size,op_name\n1,512,9,PUT\n"):events()[1]
  check.equal({event.op, event.offset}, {"write", 512})
end)
