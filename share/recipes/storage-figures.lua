-- Redraw Figures 3 to 7 of the mass storage paper.
-- Usage: recipe storage-figures [FIGURE|all [HOLDING [SUFFIX]]]
--
-- The figures come out with holding "none", the default here. A suffix such as svg or csv also
-- saves each chart, as figure-N.SUFFIX.
local bl = require "burstlab"

local wanted, holding, suffix = arg[1] or "all", arg[2] or "none", arg[3]

local function range(first, last)
  local values = {}
  for value = first, last do
    values[#values + 1] = value
  end
  return values
end

local function against(parameter, values, classes)
  return function(title)
    return bl.storage {hit_ratio = 0.3, population = 15}:plot {
      parameter = parameter, values = values, classes = classes, holding = holding, title = title,
    }
  end
end

-- Each class grows in turn, while the others keep one user each.
local function against_own_load(op)
  return function(title)
    local system = bl.storage {hit_ratio = 0.3, population = 1}
    local chart = {
      title = title, x = "load factor", y = {label = "transfer time", unit = "s", min = 0},
    }
    for place, name in ipairs(system:workload():filter {op = op}:column("class")) do
      local rows = system:sweep(name .. ".population", range(1, 25), {holding = holding})
      chart[place] = {y = rows:column(name), label = name}
    end
    return bl.plot(chart)
  end
end

local FIGURES = {
  [3] = {"gets against the hit ratio", against("hit_ratio", nil, "get")},
  [4] = {"puts against the hit ratio", against("hit_ratio", nil, "put")},
  [5] = {"gets against their load factor", against_own_load("get")},
  [6] = {"puts against their load factor", against_own_load("put")},
  [7] = {"gets against the number of disks", against("disks", range(1, 10), "get")},
}

-- The paper's percentages of the transfer time at disk and tape, for one disk and for two.
local QUOTED = {{g3 = {49, 46}, g4 = {66, 27}}, {g3 = {2, 64}, g4 = {3, 44}}}

local function quoted_shares()
  local rows = {}
  for disks, quoted in ipairs(QUOTED) do
    local result = bl.storage {hit_ratio = 0.3, population = 15, disks = disks}
      :solve {holding = holding}
    for _, name in ipairs {"g3", "g4"} do
      for place, device in ipairs {"na_disk", "na_tape"} do
        rows[#rows + 1] = {
          disks = disks, class = name, device = device, paper = quoted[name][place] / 100,
          here = result[name].residence[device] / result[name].transfer_time,
        }
      end
    end
  end
  return bl.table(rows, {"disks", "class", "device", "paper:percent", "here:percent"})
end

if wanted ~= "all" and not FIGURES[tonumber(wanted)] then
  error(("there is no figure '%s'; choose from 3 to 7, or all"):format(wanted), 0)
end
for _, number in ipairs(wanted == "all" and range(3, 7) or {math.tointeger(tonumber(wanted))}) do
  local caption, draw = table.unpack(FIGURES[number])
  local chart = draw(("Figure %d: %s"):format(number, caption))
  bl.show(chart)
  bl.say("")
  if suffix then
    chart:save(("figure-%d.%s"):format(number, suffix))
  end
  if number == 7 then
    bl.show(quoted_shares())
  end
end
