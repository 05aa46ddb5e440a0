local bl = require "burstlab"
local check = require "support.check"
local planted = require "support.planted"

local FIXTURE = check.source .. "/tests/data/workload-1.json"

local function text_of(workload)
  workload:generate {duration = 3000, seed = 3, out = check.scratch("out.csv")}
  return check.read(check.scratch("out.csv"))
end

check.test("a saved workload generates the very same events", function()
  for _, trace in ipairs {planted.trace(), bl.example("teaching")} do
    for _, options in ipairs {{}, {profile = true}, {method = "paper"}, {method = "resample"}} do
      local workload = trace:fit(options):scale {load = 1.5}
      workload:save(check.scratch("models.json"))
      local loaded = bl.load_workload(check.scratch("models.json"))
      assert(text_of(loaded) == text_of(workload))
      check.equal(loaded:description(), workload:description())
    end
  end
end)

check.test("version 1 still loads", function()
  local workload = bl.load_workload(FIXTURE)
  check.equal({#workload, workload.duration, workload.method}, {3, 100, "mixed"})
  check.equal(workload:model("dealt").override, "gap 1s")
  check.relative(workload:model("dealt").rate, 10 / 100, 1e-9)
  check.equal(#workload:generate {}:file("dealt"), 10)
  check.equal(workload:generate {}:file("dealt"):events()[1].size % 512, 0)
end)

check.test("an editor's byte-order mark is passed over, but not a part of one", function()
  check.equal(#bl.load_workload(check.write("marked.json", "\u{feff}" .. check.read(FIXTURE))), 3)
  check.fails("damaged", bl.load_workload, check.write("cut.json", "\xef" .. check.read(FIXTURE)))
end)

check.test("damage to any field is refused or harmless, never a crash", function()
  local description, refused = bl.load_workload(FIXTURE):description(), 0
  local function damage(holder)
    for key, value in pairs(holder) do
      for _, bad in ipairs {-1, 0, 0.5, 1e300, "x", true, {}} do
        holder[key] = bad
        local loaded, workload = pcall(bl.system.read_workload, description)
        refused = refused + (loaded and 0 or 1)
        if loaded then
          assert(#workload:generate {duration = 20} < 1e6)
          bl.render(workload:model(workload:models()[1].name))
        end
      end
      holder[key] = value
      if type(value) == "table" then
        damage(value)
      end
    end
  end
  damage(description)
  assert(refused > 500, refused)
end)

check.test("errors name the file, the model and the field", function()
  local text = check.read(FIXTURE)
  local function fails(part, from, to)
    check.fails(part, bl.load_workload, check.write("bad.json", (text:gsub(from, to, 1))))
  end
  fails("newer than this burstlab reads", '"version": 1', '"version": 2')
  fails("bad.json: dealt: sizes: a value must be a number from 1", "%[1, 6, 6%]", "[1, 0, 6]")
  fails("need 9 gaps within bursts", "%[1, 6, 6%]", "[1, 7, 7]")
  fails("two files have this name", '"name": "paper"', '"name": "dealt"')
  check.fails("cut short", bl.load_workload, check.write("cut.json", text:sub(1, 300)))
end)

check.test("a sitting keeps its workload", function()
  check.commands("load example teaching; fit; generate 10min --out a.csv; save s.json")
  check.commands("open s.json; generate 10min --out b.csv")
  assert(check.read(check.scratch("a.csv")) == check.read(check.scratch("b.csv")))
end)
