local bl = require "burstlab"
local check = require "support.check"

local function load_text(text, options)
  return bl.load(check.write("strace.txt", text), options)
end

-- Each event as "op file size".
local function calls(trace)
  local lines = {}
  for place, row in ipairs(trace:events()) do
    lines[place] = row.op .. " " .. row.file .. (row.size and " " .. row.size or "")
  end
  return lines
end

check.test("descriptors are followed through dup, fork, threads and chdir", function()
  check.equal(calls(load_text([[
1 10:00:00 chdir("/home/me") = 0
1 10:00:00 openat(AT_FDCWD, "x/../a", O_RDONLY) = 3
1 10:00:00 fcntl(3, F_DUPFD_CLOEXEC, 10) = 10
1 10:00:00 clone(child_stack=NULL, flags=SIGCHLD <unfinished ...>
2 10:00:01 read(10, "a, b) = 9", 99) = 1
1 10:00:01 <... clone resumed>, child_tidptr=0x7f) = 2
2 10:00:01 open("/b", O_WRONLY) = 4
2 10:00:01 dup2(4, 3) = 3
2 10:00:01 write(3, "", 2) = 2
1 10:00:02 read(3, "", 99) = 3
1 10:00:02 clone3({flags=CLONE_VM|CLONE_FILES, stack=0x1} => {parent_tid=[5]}, 88) = 5
5 10:00:03 creat("c", 0666) = 3
1 10:00:03 sendfile(3, 10, NULL, 4) = 4
1 10:00:04 pipe2([3, 4], 0) = 0
1 10:00:04 write(3, "", 5) = 5
]], {rows = "data"})), {"read /home/me/a 1", "write /b 2", "read /home/me/a 3",
    "read /home/me/a 4", "write /home/me/c 4"})
end)

check.test("a split call is one event, at its start", function()
  local trace = load_text([[
7  1700000000.000001 pread64(3</a>,  <unfinished ...>
8  1700000000.000002 write(4</b>, "x", 1) = 1 <0.000011>
8  1700000000.000003 read(4</b>,  <unfinished ...>
7  1700000000.000009 <... pread64 resumed>"abc", 3, 4096) = 3
]])
  check.equal(calls(trace), {"read /a 3", "write /b 1"})
  check.equal({trace:events()[1].offset, trace.duration}, {4096, 1e-6})
  check.contains(trace:assumed(), "calls that never returned (1)")
end)

check.test("annotations are decoded, and only files are kept", function()
  local text = [[
23:59:59.5 openat(AT_FDCWD</w>, "link", O_RDONLY) = 3</w/r\303\251, \76 (x)>
23:59:59.6 read(3</w/r\303\251, \76 (x) (deleted)>, "", 1) = 0
23:59:59.7 write(4<TCP:[1.2.3.4:80->5.6.7.8:9]>, "x", 1) = 1
23:59:59.8 stat("gone", 0x7ff) = -1 ENOENT (No such file or directory)
23:59:59.9 --- SIGCHLD {si_signo=SIGCHLD} ---
00:00:00.5 write(1</dev/null<char 1:3>>, "x", 1) = 1
00:00:00.6 +++ exited with 0 +++
]]
  local trace = load_text(text)
  check.equal(calls(trace), {"open /w/ré, > (x)", "read /w/ré, > (x) 0", "write /dev/null 1"})
  check.equal(trace.duration, 1)
  check.contains(trace:assumed(), "calls on pipes and sockets (1), failed calls (1)")
  assert(load_text(text, {rows = "all"}):has("/w/gone"))
end)

check.test("a terminal's output is read with the program's own mixed in", function()
  check.equal(calls(load_text([[
10:00:00 open("/log", O_WRONLY) = 3
10:00:00 write(3, "hi\n", 3hi
)  = 3
10:00:01 clone(child_stack=NULL, flags=SIGCHLDstrace: Process 12 attached
, child_tidptr=0x7f) = 12
[pid    11] 10:00:02 write(3, "", 4) = 4
[pid    12] 10:00:02 write(3, "", 5) = 5
]])), {"open /log", "write /log 3", "write /log 4", "write /log 5"})
end)

check.test("relative times add up, an attached process has numbered files", function()
  local trace = load_text('     0.000000 read(5, "", 1) = 1\n     0.250000 getpid() = 1\n'
    .. '     0.500000 read(5, "", 1) = 1\n')
  check.equal(trace:file("fd 5"):gaps(), {0.75})
  check.fails("no times; record it with strace -f -y -ttt", load_text, 'close(3) = 0\n')
end)

check.test("the real strace gives the same reads and writes with any options", function()
  check.tool("strace")
  if check.shell("strace -o /dev/null true").status ~= 0 then
    check.skip("strace may not trace here")
  end
  local job = " sh -c 'cd \"$PWD\"; exec 5>\"a b\"; (echo one >&5); echo three >&5; head \"a b\"'"
  for _, flags in ipairs {"-f -t -o log", "-f -ttt -y -o log", "-f -tt -yy -T -o log",
    "-f -r -xx -y -o log", "-f -tt 2>log"} do
    check.shell("strace " .. flags .. job)
    local totals = bl.load(check.scratch("log")):filter {name = "/*/a b"}:summary()
    check.equal({totals.files, totals.writes, totals.bytes}, {1, 2, 20}, flags)
  end
end)
