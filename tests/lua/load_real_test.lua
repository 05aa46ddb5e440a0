-- Real traces and others' spellings, against the counts that an independent reader found.
local bl = require "burstlab"
local check = require "support.check"

check.test("every real trace has its expected counts", function()
  for _, wanted in ipairs(dofile(check.shared("traces/expected.lua"))) do
    local found = bl.load(check.shared("traces/original/" .. wanted.path), wanted.options):summary()
    assert(found.events > 0 and found.skipped == 0)
    for _, key in ipairs {"events", "files", "span"} do
      if wanted[key] then
        check.relative(found[key], wanted[key], 1e-15, wanted.path .. " " .. key)
      end
    end
  end
end)

local function each_input(folder, action)
  local names = bl.system.list_directory(check.shared(folder))
  assert(#names > 0)
  for _, name in ipairs(names) do
    if name:sub(1, 1) ~= "." then
      action(check.shared(folder .. "/" .. name), name)
    end
  end
end

check.test("every ordinary spelling gives the same trace", function()
  each_input("inputs/same", function(path, name)
    local gaps = {}
    for _, file in ipairs(bl.load(path):files()) do
      gaps[file.name] = file:gaps()
    end
    check.equal(gaps, {["résumé.txt"] = {0.25, 9.25, 20.5}, ["index.db"] = {0.125, 12.625, 48.625},
      ["my notes"] = {17.251}}, name)
  end)
end)

check.test("every bad input is refused by name", function()
  each_input("inputs/bad", function(path, name)
    check.fails(name .. ": ", bl.load, path)
  end)
end)
