local bl = require "burstlab"
local check = require "support.check"
local Terminal = require "support.terminal"

local function play(command, replies)
  local result = check.run({"-c", command}, table.concat(replies, "\n") .. "\n")
  check.equal({result.status, result.err}, {0, ""}, command)
  return result.out
end

-- The key of a lesson: what a student would type at each question.
local function key_of(number, seed)
  local result = check.run {"-e", ([[
    local rows = require("burstlab").lesson(%d, {seed = %d, answers = true}).questions
    io.stderr:write(table.concat(rows:column("answer"), "\n"), "\n")]]):format(number, seed)}
  check.equal(result.status, 0, result.err)
  local key = {}
  for line in result.err:gmatch("[^\n]+") do
    key[#key + 1] = line
  end
  return key
end

check.equal(#bl.lesson(), 8)

for _, row in ipairs(bl.lesson()) do
  check.test(row.lesson .. ": right answers are accepted, for several seeds", function()
    for seed = 1, 3 do
      local key = key_of(row.number, seed)
      local printed = play(("lesson %s --seed %d"):format(row.lesson, seed), key)
      check.contains(printed,
        ("Lesson done: %d of %d right, %d at the first try"):format(#key, #key, #key))
      assert(#key >= 4 and not printed:find("{%a[%w_:]*}"), "a text has an unknown variable")
      for line in printed:gmatch("[^\n]+") do
        assert(utf8.len(line) <= 80 or line:find("^intra"), line)
      end
    end
  end)

  check.test(row.lesson .. ": wrong answers are refused, and the lesson goes on", function()
    local key, replies = key_of(row.number, 1), {}
    for _, right in ipairs(key) do
      -- A question takes one of these as a wrong answer. "b" or "a" is for the choices.
      local first_is_right = right == "yes" or right:find("^hardly") or right:find("^under")
      table.move({"hint", "987654", first_is_right and "b" or "a", "skip"},
        1, 4, #replies + 1, replies)
    end
    local printed = play("lesson " .. row.lesson, replies)
    check.contains(printed, ("Lesson done: 0 of %d right"):format(#key))
    check.contains(printed, "Try again")
    check.equal(select(2, printed:gsub("Hint: ", "")), #key)
  end)
end

check.test("the arithmetic of the MVA lesson is what a hand gets", function()
  local text = play("lesson mva", {}):gsub("\n", " ")
  local z, cpu, disk = text:match("Z = (%d)s.-D = (%d)s of the cpu and (%d)s")
  local replies, at_cpu, at_disk = {}, 0, 0
  for users = 1, 3 do
    local in_cpu, in_disk = cpu * (1 + at_cpu), disk * (1 + at_disk)
    local throughput = users / (z + in_cpu + in_disk)
    at_cpu, at_disk = throughput * in_cpu, throughput * in_disk
    replies[#replies + 1] = users == 2 and ("%.0fms"):format(1000 * in_disk) or nil
    replies[#replies + 1] = ("%d / (%s + %.2f + %.2f)"):format(users, z, in_cpu, in_disk)
    replies[#replies + 1] = users == 1 and ("%.0f%%"):format(100 * at_disk) or nil
  end
  check.contains(play("lesson mva", replies), "5 of 5 right, 5 at the first try")
end)

local OWN = [[
-- A lesson of one's own
local lesson = require("burstlab").lesson.begin(...)
lesson:set {secret = 0.25}
lesson:ask {"How long?", answer = 0.25, kind = "duration", hint = {"one", "two"},
  traps = {{4, "That is the rate."}}, explain = "It was {secret:duration}."}
lesson:ask {"Which?", choices = {"disk", "link"}, answer = "link"}
lesson:try {"Make x 3.", solution = "x = 3",
  check = function() return lesson.variables.x == 3, lesson.variables.x and "Not yet." end}
]]

check.test("hints, traps, commands, retries and tasks work in a teacher's own file", function()
  check.write("own.lua", OWN)
  local printed = play("lesson own.lua", {
    "hint", "hint", "4", "pardon", "= secret * 2", "summary", "0.1", "250 ms",
    "disk", "a", "d",
    "x = 2", "nonsense", "x = 3",
  })
  for _, part in ipairs {
    "Hint: two", "That is the rate.", "Answer with a time", "\n0.5\n", "no trace is loaded",
    "Too low.", "Right: 250ms.\nIt was 250ms.", "The answer is link.", "Not yet.",
    "unknown command", "That does it.", "2 of 3 right, 0 at the first try",
  } do
    check.contains(printed, part)
  end
  check.contains(check.run {"own.lua"}.err, "play it with the command 'lesson PATH'")
  check.write("own.lua", (OWN:gsub('"x = 3"', '"x = 4"')))
  check.contains(check.run {"-c", "lesson own.lua --answers"}.err,
    "own.lua:7: the lesson's own solution")
end)

check.test("quitting, or the end of input, leaves the sitting as it was", function()
  local result = check.run({},
    "load example teaching\nlesson 1\ngap notes 1s\nquit\nfiles\nlesson 2\n")
  check.equal(result.status, 0)
  check.contains(result.out, "heartbeat.log")
  check.equal(select(2, result.out:gsub("Lesson left: 0 of 0", "")), 2)
end)

check.test("a copy plays like the original, and overwrites nothing", function()
  check.commands("lesson bounds --copy copy.lua")
  check.equal(check.commands("lesson copy.lua --answers"), check.commands("lesson 7 --answers"))
  check.contains(check.run {"-c", "lesson 1 --copy copy.lua"}.err, "already exists")
end)

check.test("at a terminal a lesson waits before it scrolls, and Ctrl-C ends it", function()
  local terminal <close> = Terminal.open('"$BURSTLAB" --no-init')
  terminal:wait_for("burstlab>")
  terminal:enter("lesson stopping")
  check.contains(terminal:wait_for("(Enter to go on)"), "The stopping rule")
  terminal:enter("")
  terminal:wait_for("second derivative")
  terminal:press("C-c")
  terminal:wait_for(function(screen) return screen:find("burstlab>%s*$") end)
end)

check.test("the merges are those of single linkage done the slow way", function()
  math.randomseed(1)
  local times, clusters = {}, {}
  for place = 1, 25 do
    times[place] = (times[place - 1] or 0) + math.random(0, 12)
    clusters[place] = {first = place, last = place}
  end
  for _, merge in ipairs(bl.trace {files = {a = times}}:file("a"):merges()) do
    local nearest, height = nil, math.huge
    for place = 1, #clusters - 1 do
      local distance = times[clusters[place + 1].first] - times[clusters[place].last]
      if distance < height then
        nearest, height = place, distance
      end
    end
    clusters[nearest].last = table.remove(clusters, nearest + 1).last
    check.equal({merge.height, merge.first, merge.last, merge.clusters},
      {height, clusters[nearest].first, clusters[nearest].last, #clusters})
  end
end)

check.test("a dendrogram joins its branches at their middles, and copes with any file", function()
  local many = bl.johnson {family = "SL"}:sample(500)
  local trace = bl.trace {files = {a = {0, 1, 5}, one = {3}, tied = {2, 2, 2}, many = many}}
  local tree = trace:file("a"):plot_dendrogram():data():filter {series = "2"}
  check.equal({tree[1].x, tree[1].y, tree[3].x, tree[3].y}, {2.25, 4, 1.5, 1})
  check.contains(trace:file("one"):plot_dendrogram(), "1 cluster after 0 merges")
  check.contains(trace:file("tied"):plot_dendrogram {log = true}, "after 2 merges")
  check.contains(trace:file("many"):plot_dendrogram(), "468 merges are folded")
  check.contains(trace:file("many"):plot_dendrogram {merges = 490}, "10 clusters")
end)

check.test("in ASCII a dendrogram is drawn with rules, and its leaves' times differ", function()
  local file = bl.trace {files = {a = {100, 100.2, 130, 130.1}}, window = {0, 200}}:file("a")
  local drawn = bl.render(file:plot_dendrogram(), {ascii = true})
  assert(drawn:find("\n[^\n]*[|+] +%-%-%-%-%-+ *\n") and drawn:find("| +| +|"), drawn)
  assert(drawn:find("100.0s +100.2s +130.0s +130.1s") and not drawn:find("oo"), drawn)
end)
