-- Random models, for comparing the two graphs. Small values and whole delays make for many ties,
-- and for conditions that flip often; some of the models fail or loop, which both must do alike.
local function pick(choices)
  local choice = choices[math.random(#choices)]
  return type(choice) == "function" and choice() or choice
end

local integer, real, test

local function index()
  return pick {"1", "2", "3", "s.at", "s.at", "1 + s.a % 3"}
end

local function counter()
  return pick {"s.a", "s.b", "s.c", function() return ("m[%s].n"):format(index()) end}
end

local function line()
  return pick {"q[1]", "q[2]", "q[1 + s.b % 2]"}
end

local function small()
  return tostring(math.random(-1, 3))
end

local function joined(make, ...)
  local operators = {...}
  return function()
    return ("(%s %s %s)"):format(make(), pick(operators), make())
  end
end

function integer()
  return pick {
    counter, counter, counter, counter, small, small, "k", "#p",
    function() return "#" .. line() end,
    joined(integer, "+", "-", "+", "-", "*"),
    function()
      local shape = pick {"min(%s, %s)", "max(%s, %s)", "(%s // 2 - %s)", "(%s %% 3 + %s)"}
      return shape:format(integer(), integer())
    end,
  }
end

function real()
  return pick {"s.x", "s.x", "s.y", "s.y", "0.1", "0.5", "1e16", integer, joined(real, "+", "-"),
    joined(real, "*", "/")}
end

local function flag()
  return pick {"s.f", "s.g", function() return ("m[%s].up"):format(index()) end}
end

function test()
  local comparisons = {"<", "<=", ">", ">=", "==", "~="}
  return pick {
    flag, function() return "not " .. flag() end,
    function() return ("(%s %s %s)"):format(counter(), pick(comparisons), small()) end,
    joined(integer, table.unpack(comparisons)), joined(real, table.unpack(comparisons)),
    joined(test, "and", "or"),
    function() return ("(s.w %s '%s')"):format(pick {"==", "~="}, pick {"u", "v", "w"}) end,
    "(#q[1] > 0 and first(q[1]).v > 0)", "any(i = 1, 3, m[i].up)",
  }
end

local actions

local function action()
  return pick {
    function() return ("%s %s 1"):format(counter(), pick {"+=", "-="}) end,
    function() return ("%s = %s"):format(counter(), pick {small, integer, "random(0, 2)"}) end,
    function() return ("%s = %s"):format(flag(), pick {"true", "false", test, "chance(0.5)"}) end,
    function()
      return ("s.%s %s %s"):format(pick {"x", "y"}, pick {"=", "+=", "-="},
        pick {"0.1", "0.5", "1e16", "s.y / 2", "exponential(1)", "normal(0, 1)", counter})
    end,
    function() return ("s.w = '%s'"):format(pick {"u", "v", "w"}) end,
    function() return pick {"s.at = random(1, 3)", "s.at = 1 + s.at % 3", "s.a = s.a % 4"} end,
    function() return ("push(%s, {v = %s}, %s)"):format(line(), integer(), small()) end,
    function() return (("if #Q > 0 then pop(Q) end"):gsub("Q", {Q = line()})) end,
    function() return ("if %s then %s else %s end"):format(test(), actions(1), actions(1)) end,
    function()
      return pick {"for i = 1, 3 do m[i].n -= 1 end", "for i = 1, s.at do m[i].up = s.f end",
        "if #p < 3 then create(p) end", "if p[1].alive then destroy(p[1]) end",
        "set(bell, random(0, 2), {v = s.a})", "cancel(bell, {v = s.a})"}
    end,
  }
end

function actions(most)
  local list = {}
  for place = 1, math.random(most) do
    list[place] = action()
  end
  return table.concat(list, "; ")
end

-- A condition, and an action that tends to end it, so that most models do not loop.
local function guarded()
  local subject, switch = counter(), flag()
  return table.unpack(pick {
    {subject .. " > " .. small(), subject .. " -= 1"},
    {subject .. " < " .. small(), subject .. " += 1"},
    {"s.a > s.b", "s.a -= 1"},
    {switch, switch .. " = false"},
    {"not " .. switch, switch .. " = true"},
    {"#q[1] > 0", "pop(q[1])"},
    {"s.x > 0.5", "s.x = s.x / 4"},
    {"s.w == 'v'", "s.w = 'w'"},
    {"s.fuel > 0", "s.fuel -= 1"},
    {"s.fuel > 0", "s.fuel -= 1"},
  })
end

local function state_cluster(name)
  local condition, undo = guarded()
  return ('cluster "%s" {%swhen = "%s and %s", "%s; %s"}'):format(name,
    pick {"", "", "", "", 'after = "bell", '}, condition, pick {test, test, "true"}, actions(2),
    undo)
end

local function timed_cluster(name)
  return ('cluster "%s" {on = "%s", %s"%s"}'):format(name, pick {"tick", "tick", "bell"},
    pick {"", "", ('when = "%s", '):format(test())}, actions(3))
end

local PRELUDE = [[
parameters {k = 1}
object "s" {a = 0, b = 1, c = 0, at = 1, fuel = 2, f = false, g = true, x = 0.0, y = 1.0,
  w = one_of("u", "v", "w")}
object "m[3]" {n = 0, up = false}
pool "p[3]"
queue "q[2]" {v = integer}
alarm "bell" {v = integer}
arrivals "tick" {gap = "random(0, 2)"}
report {level = average "s.a + #q[1]"}
cluster "refuel" {on = "tick", "if chance(0.3) then s.fuel = 2 end"}
]]

return function(seed)
  math.randomseed(seed)
  local lines = {PRELUDE, ('cluster "init" {on = "start", "%s"}'):format(actions(2))}
  for place = 1, math.random(4, 9) do
    lines[#lines + 1] = (place % 2 == 0 and state_cluster or timed_cluster)("c" .. place)
  end
  return table.concat(lines, "\n")
end
