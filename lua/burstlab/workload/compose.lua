-- Workloads from no trace, and from several. Both go through the stored form, which C checks.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"

local LAWS = {
  "sizes", "intra", "intra_pauses", "intra_runs", "inter", "inter_pauses", "inter_runs",
}
local SIZE_CLASSES = {"read", "write", "other"}
local COPIES_MAX = 1000000

local function law(given)
  return bl.type(given) == "distribution" and {johnson = expect.copy(given:parameters())} or given
end

-- "read", {read = 3, write = 1}, or either as the `weights` of the full form.
local function choice(given)
  local full = type(given) == "table" and given.weights and expect.copy(given) or {weights = given}
  local weights = type(full.weights) == "string" and {[full.weights] = 1} or full.weights
  if type(weights) == "table" and weights[1] == nil then
    full.weights = {}
    for place, name in ipairs(expect.sorted_keys(weights)) do
      full.weights[place] = {name, weights[name]}
    end
  end
  return full
end

-- One law for every operation, or one for each class.
local function bytes(given)
  local by_class = bl.type(given) == "plain table"
    and (given.read or given.write or given.other or given.block)
  local full = by_class and expect.copy(given) or {read = given, write = given, other = given}
  for _, class in ipairs(SIZE_CLASSES) do
    full[class] = law(full[class])
  end
  return full
end

local function expand(given, name, profile_number)
  local file = expect.copy(expect.type(given, "table", "each file"))
  file.name = file.name or name
  if file.rate ~= nil then
    if file.inter or not (type(file.rate) == "number" and file.rate > 1e-9) then
      expect.fail("%s: rate, the bursts a second, must be above 0 and takes the place of inter",
        file.name or "a file")
    end
    file.rate, file.inter = nil, {exponential = 1 / file.rate}
    -- Starts are then a Poisson stream, however long the bursts last.
    file.draw = file.draw or (file.intra and not file.profile and "overlapping" or nil)
  end
  file.sizes = file.sizes or 1
  for _, part in ipairs(LAWS) do
    file[part] = law(file[part])
  end
  file.ops, file.sites = file.ops and choice(file.ops), file.sites and choice(file.sites)
  file.bytes = file.bytes and bytes(file.bytes)
  file.profile = type(file.profile) == "table" and profile_number(file.profile) or file.profile
  return file
end

local function add_copies(files, file)
  local copies = file.copies == nil and 1 or math.tointeger(file.copies)
  if not (copies and copies >= 1 and #files + copies <= COPIES_MAX) then
    expect.fail("%s: copies must be a whole number from 1, and %d in all; 'scale' makes more",
      file.name or "a file", COPIES_MAX)
  end
  file.copies = nil
  files[#files + 1] = file
  for number = 2, copies do
    files[#files + 1] = expect.copy(file)
    files[#files].name = ("%s#%d"):format(file.name, number)
  end
end

function bl.workload(description)
  local full = expect.copy(expect.type(description, "table", "the description"))
  local given, numbers = expect.type(full.files, "table", "files"), {}
  full.files, full.profiles = {}, expect.copy(expect.type(full.profiles or {}, "table", "profiles"))
  local function profile_number(profile)
    if not numbers[profile] then
      table.insert(full.profiles, profile)
      numbers[profile] = #full.profiles
    end
    return numbers[profile]
  end
  for _, key in ipairs(expect.sorted_keys(given)) do
    add_copies(full.files, expand(given[key], type(key) == "string" and key or nil, profile_number))
  end
  return bl.system.read_workload(full)
end

local function free_name(name, taken)
  local candidate, number = name, 1
  while taken[candidate] do
    number = number + 1
    candidate = ("%s#%d"):format(name, number)
  end
  taken[candidate] = true
  return candidate
end

function bl.mix(workloads)
  local mixed, taken = {files = {}, sites = {}, profiles = {}, window = 0}, {}
  if #expect.type(workloads, "table", "the list of workloads") == 0 then
    expect.fail("give a list of at least one workload")
  end
  for place, workload in ipairs(workloads) do
    if bl.type(workload) ~= "workload" then
      expect.fail("item %d must be a workload, not a %s", place, bl.type(workload))
    end
    local part = workload:description()
    for _, file in ipairs(part.files) do
      file.name = free_name(file.name, taken)
      file.profile = file.profile and file.profile + #mixed.profiles
    end
    for _, list in ipairs {"files", "sites", "profiles"} do
      table.move(part[list], 1, #part[list], #mixed[list] + 1, mixed[list])
    end
    if part.window > mixed.window then
      mixed.window, mixed.origin_ns = part.window, part.origin_ns
    end
  end
  return bl.system.read_workload(mixed)
end
