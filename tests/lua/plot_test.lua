local bl = require "burstlab"
local check = require "support.check"

local function text(chart, settings)
  settings = settings or {}
  return chart:render {
    ascii = settings.ascii or false, colour = settings.colour or false,
    width = settings.width or 80, height = settings.height or 24,
  }
end

local function lines_of(shown)
  local lines = {}
  for line in (shown .. "\n"):gmatch("(.-)\n") do
    lines[#lines + 1] = line
  end
  return lines
end

local function points_of(chart)
  return {chart:data():column("x"), chart:data():column("y")}
end

check.test("a small chart is exactly this", function()
  local chart = bl.plot {
    title = "Waits", x = {label = "time", unit = "s"}, y = {unit = "%"}, width = 28, height = 9,
    {x = {0, 60, 120}, y = {0, 1, 0.5}, style = "points"}, marks = {{x = 30, label = "cut"}},
  }
  check.equal(lines_of(text(chart, {ascii = true})), {
    "Waits",
    "100% +     :cut  *",
    "     |     :",
    " 50% +     :               *",
    "     |     :",
    "  0% +*    :",
    "     ++----------+---------+",
    "      0        1min     2min",
    "               time",
  })
end)

check.test("every way of writing a series gives the same points", function()
  local y = {1, 4, 9}
  for _, description in ipairs {
    y, {y}, {y = y}, {x = {1, 2, 3}, y = y}, {{y = y}}, {series = {{x = {1, 2, 3}, y = y}}},
    {{1, 1}, {2, 4}, {3, 9}}, {x = {1, 2, 3}, y}, {{1, 4, 9, label = "a"}}, bl.list {1, 4, 9},
    bl.table({{n = 1, v = 1}, {n = 2, v = 4}, {n = 3, v = 9}}, {"n", "v"}),
  } do
    check.equal(points_of(bl.plot(description)), {{1, 2, 3}, y})
  end
  check.equal(points_of(bl.plot({2, 4, 6}, y)), {{2, 4, 6}, y})
end)

check.test("mistakes are named when the chart is made", function()
  check.fails("did you mean 'title'", bl.plot, {1, titel = "x"})
  check.fails("did you mean 'label'", bl.plot, {{y = {1}, lable = "x"}})
  check.fails("2 values of x but 3 of y", bl.plot, {x = {1, 2}, y = {1, 2, 3}})
  check.fails("y[2] must be a number", bl.plot, {1, "two"})
  check.fails("2 bars need 3 edges", bl.plot, {{y = {1, 2}, edges = {0, 1}}})
  check.fails("min must be", bl.plot, {1, y = {log = true, min = 0}})
  check.fails("must not be above its max", bl.plot, {1, x = {min = 2, max = 1}})
  check.fails("either x or y", bl.plot, {1, marks = {{label = "a"}}})
  check.fails("the width must be from 1", bl.plot, {1, width = 1e9})
  check.fails("not from nothing", bl.plot)
  check.fails("must be a chart", bl.plot.stack, {{1, 2}})
  local cyclic = {}
  cyclic[1] = cyclic
  check.fails("must be a number", bl.plot, cyclic)
end)

check.test("what cannot be drawn is counted", function()
  local shown = text(bl.plot {1, 0, -2, 0 / 0, math.huge, 5, log = true})
  check.contains(shown, "2 points at or below 0 on a log axis, 2 points missing or infinite")
  check.contains(text(bl.plot {}), "nothing to plot")
  check.contains(text(bl.plot.cdf({0, 0, 1, 2}, {log = true})), "2 values at or below 0")
end)

check.test("any data fits any window", function()
  math.randomseed(1)
  local extremes = {0, 1, -1, 3, 1e-320, 1e-9, 1.7e308, -1.7e308, 1e15, 1e15 + 1, 0 / 0, math.huge}
  local function any(list)
    return list[math.random(#list)]
  end
  local function axis()
    return {log = math.random(3) == 1, unit = any {"s", "B", "%", "1/s"}, label = "日本\27[2J",
      max = any {false, false, 3, 1e300} or nil}
  end
  for _ = 1, 600 do
    local x, y, width, height = {}, {}, any {1, 2, 9, 30, 80}, any {1, 2, 3, 7, 24}
    for place = 1, math.random(0, 4) do
      x[place], y[place] = any(extremes), any(extremes)
    end
    local style = any {"line", "points", "steps", "bars", "impulses"}
    local chart = bl.plot {x = axis(), y = axis(), title = "a\nb", style = style,
      {x = x, y = y, label = "一二三"}, {x = y, y = x, label = "e\u{301}"},
      marks = {{x = any(extremes), label = "日本"}, {y = any(extremes), label = "m"}}}
    local other = any {bl.plot.histogram, bl.plot.cdf}(x, {log = math.random(2) == 1})
    local ascii = math.random(2) == 1
    local lines = lines_of(text(bl.plot.stack {chart, other, width = width, height = height},
      {ascii = ascii}))
    check.equal(#lines, height)
    for _, line in ipairs(lines) do
      local harmless, columns = bl.system.printable(line, ascii)
      check.equal(harmless, line)
      assert(columns <= width and not line:find("nan") and not line:find("inf%f[%A]"), line)
    end
  end
end)

check.test("one spike among many points shows in every style", function()
  local y = {}
  for place = 1, 100000 do
    y[place] = place == 50001 and 10 or 1
  end
  for _, style in ipairs {"line", "points", "steps", "bars", "impulses", "outline"} do
    local chart = bl.plot {{y = y, style = style}, y = {min = 0, max = 10}, width = 47}
    assert(lines_of(text(chart, {ascii = true}))[1]:find("^10 %+" .. (" "):rep(21) .. " ?[*#|]$"))
  end
end)

check.test("series that coincide are told apart without colour", function()
  local chart = bl.plot {{1, 2, 3, label = "trace"}, {1, 2, 3, label = "model"}}
  for ascii, symbols in pairs {[true] = {"*", "o"}, [false] = {"•", "o"}} do
    local legend, body = text(chart, {ascii = ascii}):match("^(.-)\n(.*)$")
    check.contains(legend, ("%s trace   %s model"):format(table.unpack(symbols)))
    check.contains(body, symbols[1])
    check.contains(body, symbols[2])
  end
  assert(text(chart, {colour = true}):find("\27%[36m") and not text(chart):find("\27"))
end)

check.test("a stack fits the terminal and aligns its axes", function()
  local stack = bl.plot.stack {bl.plot {1, 2, 3}, bl.plot {1e-3, 2e-3, 5e-3, 1e-3, 0}}
  local lines, axes = lines_of(text(stack, {ascii = true, height = 20})), {}
  assert(#lines <= 18)
  for _, line in ipairs(lines) do
    axes[#axes + 1] = line:match("^ *%+[-+]+$")
  end
  check.equal(axes, {axes[1], axes[1]})
end)

check.test("a histogram counts what a search of its bins finds", function()
  math.randomseed(2)
  for round = 1, 40 do
    local values, total = {}, 0
    for place = 1, math.random(200) do
      values[place] = round % 3 == 0 and math.random(9) / 10 or math.exp(20 * math.random() - 10)
    end
    local bins = bl.plot.histogram(values, {log = round % 2 == 0}):data()
    for place, bin in ipairs(bins) do
      local found = 0
      for _, value in ipairs(values) do
        local within = value >= bin.from and (value < bin.to or place == #bins and value == bin.to)
        found = found + (within and 1 or 0)
      end
      check.equal(bin.y, found)
      total = total + found
    end
    check.equal(total, #values)
  end
  check.equal(bl.plot.histogram({1, 2, 2, 4}):data():column("y"), {1, 2, 0, 1})
  check.equal(bl.plot.histogram({0, 1, 5, 10}, {bins = 2}):data():column("y"), {2, 2})
end)

check.test("a distribution rises at each distinct value", function()
  check.equal(points_of(bl.plot.cdf {3, 1, 3, 2}), {{1, 1, 2, 3}, {0, 0.25, 0.5, 1}})
  check.equal(points_of(bl.plot.cdf({0, 0, 1, 2}, {log = true})), {{1, 1, 2}, {0.5, 0.75, 1}})
end)

check.test("a table plots by group, in its own units", function()
  local rows = bl.table({
    {n = 1, disks = 1, wait = 0.002}, {n = 1, disks = 2, wait = 0.001},
    {n = 2, disks = 1, wait = 0.004}, {n = 2, disks = 2},
  }, {"n", "disks", "wait:duration"})
  local chart = rows:plot {x = "n", y = "wait", by = "disks"}
  check.equal(chart:data():column("series"), {"disks 1", "disks 1", "disks 2", "disks 2"})
  check.contains(text(chart), "4ms")
  check.contains(text(chart), "1 point missing")
  check.fails("did you mean 'wait'", rows.plot, rows, {y = "wiat"})
end)

check.test("data and text are saved by suffix", function()
  local chart = bl.plot {x = {"=a", "b"}, y = {0.1, 2}, label = "s"}
  chart:save(check.scratch("c.csv"))
  check.equal(check.read(check.scratch("c.csv")), "series,x,y\ns,'=a,0.1\ns,b,2\n")
  bl.export(chart, check.scratch("c.txt"))
  check.contains(check.read(check.scratch("c.txt")), "=a")
  check.fails("the formats are .svg", chart.save, chart, check.scratch("c.jpg"))
end)

check.test("figures show labels literally", function()
  check.tool("gnuplot")
  local witness = check.scratch("ran")
  local label = ("it's `touch %s` @a \\'; system('touch %s') #"):format(witness, witness)
  local chart = bl.plot.stack {
    bl.plot {title = label, x = {"100%s", "b\nEND"}, {1, 2, label = "'" .. label},
      marks = {{x = 1, label = label}}},
    bl.plot {0, 1, 10, log = true}, bl.plot {},
  }
  for suffix, start in pairs {svg = "<?xml", png = "\x89PNG", pdf = "%PDF"} do
    chart:save(check.scratch("f." .. suffix))
    check.equal(check.read(check.scratch("f." .. suffix)):sub(1, #start), start)
  end
  check.contains(check.read(check.scratch("f.svg")), label)
  check.contains(check.read(check.scratch("f.svg")), "100%s")
  check.equal(bl.system.path_kind(witness), nil)
end)

check.test("a figure of many points is small and keeps the extremes", function()
  local y = {}
  for place = 1, 60000 do
    y[place] = place == 777 and 12345 or place % 7
  end
  bl.plot {y}:save(check.scratch("f.gp"))
  local script = check.read(check.scratch("f.gp"))
  check.contains(script, "\n777. 12345.\n")
  assert(#lines_of(script) < 9000)
end)

check.test("without gnuplot a figure is refused and nothing is written", function()
  local result = check.shell(("PATH=nowhere %s -e %s")
    :format(check.quote(check.program), check.quote("require'burstlab'.plot{1}:save('none.png')")))
  check.contains(result.err, "gnuplot, which is not installed")
  check.equal(bl.system.path_kind(check.scratch("none.png")), nil)
end)

check.test("plot series takes its expression as typed", function()
  local out = check.commands [[plot series {x = {"a b", 'c'}, y = {1, 2}} --out -]]
  check.equal(out, "series,x,y\n1,a b,1\n1,c,2\n")
  check.contains(check.commands [[plot series --as cdf '{#"ab", 4}' --out -]], "2,0.5")
  check.contains(check.run {"-c", "plot series {1,"}.err, "the expression:1:")
end)
