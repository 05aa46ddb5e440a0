-- The formats with fixed layouts, each on rows written from its own documentation.
local bl = require "burstlab"
local check = require "support.check"

local function load_text(text, options)
  return bl.load(check.write("trace", text), options)
end

-- Each event as "time file op size offset site".
local function expect(format, text, wanted, options)
  local trace, lines = load_text(text, options), {}
  for place, row in ipairs(trace:events()) do
    lines[place] = ("%.9g %s %s %s %s %s"):format(row.time, row.file, row.op or "-",
      row.size or "-",
      row.offset or "-", row.site or "-")
  end
  check.equal({trace:summary().format, lines}, {format, wanted})
  return trace
end

check.test("MSR Cambridge keeps every tick, with or without a header", function()
  local rows = "128166372003061629,web,1,Read,2097152,512,90\n"
    .. "128166372003061630,web,2,Write,0,4096,7\n"
  local wanted = {"0 web_1:2 read 512 2097152 web", "1e-07 web_2:0 write 4096 0 web"}
  expect("msr", rows, wanted)
  expect("msr", "Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n" .. rows, wanted)
end)

check.test("SPC, Alibaba and DiskSim have their own units", function()
  expect("spc", "0,2048,3584,w,0.5\n1,8,512,R,0.75,optional\n",
    {"0 0:1 write 3584 1048576 -", "0.25 1:0 read 512 4096 -"})
  expect("spc", "0,2,512,r,1\n", {"0 0:2 read 512 8192 -"}, {block_size = 4096, extent = 4096})
  expect("alibaba", "3,R,1048576,4096,1577808000000046\n3,W,0,8192,1577808000000146\n",
    {"0 3:1 read 4096 1048576 -", "0.0001 3:0 write 8192 0 -"})
  expect("disksim", "0.5 0 4096 8 1\n2.0 1 0 16 0\n3 1 0 1 4b\n",
    {"0 0:2 read 4096 2097152 -", "0.0015 1:0 write 8192 0 -", "0.0025 1:0 read 512 0 -"})
  expect("csv", "time,op,lba,sectors\n1,2a,2048,8\n", {"0 disk:1 write 4096 1048576 -"})
end)

local BLKPARSE = [[
  8,0    3        1     0.000000000  7111  A  WM 2048 + 8 <- (8,5) 64
  8,0    3        2     0.000001000  7111  Q  WM 2048 + 8 [my program]
  8,0    3        0     0.000002000     0  m   N cfq7111 insert_request
  8,0    3        3     0.000003000  7111  Q FWS [jbd2/sda1-8]
  8,0    3        4     0.000004000  7111  D  WM 2048 + 8 [my program]
  8,16   0        1     0.500001000    12  Q  RA 0 + 16 [cat]
  8,16   0        2     1.000001000    12  Q  DS 0 + 1 [fstrim]
CPU0 (8,0):
 Reads Queued:           1,        8KiB  Writes Queued:           1,        4KiB
 IO unplugs:             0               Timer unplugs:           0

Throughput (R/W): 0KiB/s / 0KiB/s
Events (8,0): 7 entries
Skips: 0 forward (0 -   0.0%)
]]

check.test("blkparse gives each request once", function()
  local trace = expect("blkparse", BLKPARSE,
    {"0 8,0:1 write 4096 1048576 -", "0.5 8,16:0 read 8192 0 -", "1 8,16:0 discard 512 0 -"})
  check.contains(trace:assumed(),
    "rows of other actions (3), flushes and commands without sectors (1)")
  expect("blkparse", BLKPARSE, {"0 8,0:1 write 4096 1048576 -"}, {rows = "D"})
  check.equal(#load_text((BLKPARSE:gsub("[^\n]* Q [^\n]*\n", ""))), 1)
  check.fails("line 15: 'garbage' is not a row", load_text, BLKPARSE .. "garbage\n")
end)

check.test("fio's logs count microseconds, by waits or by stamps", function()
  expect("fio", "fio version 2 iolog\n/a add\n/a open\n/a read 0 512\n/a wait 250000 0\n"
    .. "/a wait 99 0\n/a write 512 1024\n/a close\n",
      {"0 /a read 512 0 -", "0.25 /a write 1024 512 -"})
  expect("fio",
    "fio version 3 iolog\n5 /dev/sdb add\n6 /dev/sdb open\n10 /dev/sdb read 1048576 512\n"
    .. "1010 /dev/sdb trim 0 4096\n",
      {"0 /dev/sdb:1 read 512 1048576 -", "0.001 /dev/sdb:0 trim 4096 0 -"})
  check.fails("line 2: '1 /a read 0' is not", load_text, "fio version 3 iolog\n1 /a read 0\n")
end)

check.test("DXT takes names from comments, and one module's rows", function()
  local text = [[
# darshan log version: 3.41
# start_time: 1000
# DXT, file_id: 12, file_name: /scratch/my file
# DXT, rank: 0, hostname: n1
 X_POSIX       0  write        0            4320        280      2.5000      2.6000  [ 58]
 X_POSIX       0   read        0               0         10      1.0000      1.1000
 X_MPIIO       0  write        0          280      2.4000      2.7000
]]
  local trace = expect("dxt", text,
    {"0 /scratch/my file read 10 0 n1", "1.5 /scratch/my file write 280 4320 n1"})
  check.equal(trace.origin, 1001)
  expect("dxt", text, {"0 /scratch/my file write 280 - n1"}, {rows = "mpiio"})
  check.fails("the option rows is one of: posix mpiio", load_text, text, {rows = "stdio"})
end)

check.test("Process Monitor is read in any locale", function()
  local text = [[
"Time of Day","Process Name","PID","Operation","Path","Result","Detail"
"%s","a.exe","1","ReadFile","C:\Ab","SUCCESS","Offset: 1%s024, Length: 4%s096, Priority: Normal"
"%s","a.exe","1","RegOpenKey","HKLM\x","SUCCESS",""
"%s","a.exe","1","TCP Send","a:1 -> b:2","SUCCESS","Length: 5"
"%s","a.exe","1","CloseFile","C:\AB","SUCCESS",""
]]
  for _, locale in ipairs {
    {"11:59:59.9999999 PM", ",", "12:00:00.0000001 AM"},
    {"23:59:59,9999999", ".", "00:00:00,0000001"},
    {"23.59.59,9999999", "\u{a0}", "0.00.00,0000001"},
    {"11:59:59,9999999 a. m.", "'", "12:00:00,0000001 p. m."},
    {"오전 11:59:59.9999999", ",", "오후 12:00:00.0000001"},
  } do
    local first, group, last = table.unpack(locale)
    expect("procmon", text:format(first, group, group, first, first, last),
      {"0 C:\\Ab read 4096 1024 -", "2e-07 C:\\Ab CloseFile - - -"})
  end
end)

check.test("web servers' logs are read in their zones", function()
  local trace = expect("clf", [[
a - frank [10/Oct/2000:13:55:36 -0700] "GET /x.gif HTTP/1.0" 200 2326
::1 - - [10/Oct/2000:20:55:37 +0000] "POST /a b?q=\"1\" HTTP/1.1" 404 - "http://r/" "Agent \" 200 1"
c - - [10/Oct/2000:20:55:38 +0000] "\x16\x03\x01" 400 0 "-" "-"
www:443 d - - [10/Oct/2000:22:55:39 +0200] "DELETE /x.gif" 204 0
]], {"0 /x.gif read 2326 - a", '1 /a b?q=\\"1\\" write - - ::1', "3 /x.gif DELETE 0 - d"})
  check.contains(trace:assumed(), "requests without a URL (1)")
end)

check.test("transfer logs give directions and names with spaces", function()
  expect("xferlog", [[
Mon Feb  5 12:52:13 2001 3 h1 1000 /pub/a b.txt a _ o a me@ ftp 0 * c
Mon Feb  5 12:52:15 2001 0 h2 20 /in/c b C i r bob ftp 1 bob i
Mon Feb  5 12:53:13 2001 0 h2 20 /in/c b _ d r bob ftp 0 *
]], {"0 /pub/a b.txt read 1000 - h1", "2 /in/c write 20 - h2", "60 /in/c delete 20 - h2"})
end)

local ONE, TWO = "\10\0\0\1", "\10\0\0\2"

local function ipv4(from, to)
  return "\x45" .. ("\0"):rep(11) .. from .. to
end

local function pcap(link, packets, order)
  local parts = {string.pack(order .. "I4I2I2I4I4I4I4", 0xa1b23c4d, 2, 4, 0, 0, 65535, link)}
  for place, packet in ipairs(packets) do
    parts[place + 1] = string.pack(order .. "I4I4I4I4", 1700000000, place, #packet, 99) .. packet
  end
  return table.concat(parts)
end

check.test("a pair of hosts is found under every link layer", function()
  local macs = ("\2"):rep(12)
  local wireless = "\x88\1" .. ("\0"):rep(24) .. "\xaa\xaa\3\0\0\0\8\0"
  for _, link in ipairs {
    {1, macs .. "\8\0"}, {1, macs .. "\x88\xa8\0\1\x81\0\0\2\8\0"},
      {1, macs .. "\x88\x47\0\0\1\64"},
    {1, macs .. "\x88\x64\x11\0\0\1\0\22\0\x21"}, {0, "\2\0\0\0"}, {101, ""}, {9, "\xff\3\0\x21"},
    {113, ("\0"):rep(14) .. "\8\0"}, {276, "\8\0" .. ("\0"):rep(18)}, {105, wireless},
    {127, "\0\0\8\0\0\0\0\0" .. wireless},
  } do
    local packets = {link[2] .. ipv4(TWO, ONE), link[2] .. ipv4(ONE, TWO), link[2] .. "\x45"}
    expect("pcap", pcap(link[1], packets, link[1] == 1 and ">" or "<"),
      {"0 10.0.0.1-10.0.0.2 - 99 - 10.0.0.2", "1e-09 10.0.0.1-10.0.0.2 - 99 - 10.0.0.1"})
  end
end)

check.test("pcapng and IPv6 are read, and a cut capture is refused", function()
  local function block(kind, body)
    return string.pack("<I4I4", kind, #body + 12) .. body .. string.pack("<I4", #body + 12)
  end
  local packet = "\x60" .. ("\0"):rep(22) .. "\2" .. ("\0"):rep(15) .. "\1"
  expect("pcap", block(0x0a0d0d0a, string.pack("<I4I2I2i8", 0x1a2b3c4d, 1, 0, -1))
    .. block(1, string.pack("<I2I2I4", 101, 0, 65535))
    .. block(6, string.pack("<I4I4I4I4I4", 0, 0, 5, 40, 40) .. packet), {"0 ::1-::2 - 40 - ::2"})

  local cut = pcap(101, {ipv4(ONE, TWO), ipv4(ONE, TWO)}, "<"):sub(1, -5)
  check.fails("record 2: libpcap cannot read it: truncated", load_text, cut)
  check.equal(load_text(cut, {skip_bad = true}):summary().skipped, 1)
  check.fails("IP hosts cannot be found in a capture of", load_text, pcap(187, {"x"}, "<"))
end)
