-- Tables 1 and 2 of Nance, Overstreet and Page (1996), beside the same measures of our models.
-- Usage: recipe redundancy [SEED]
local bl = require "burstlab"

local seed = arg[1] and assert(math.tointeger(tonumber(arg[1])), "SEED must be a whole number")
local MODELS = {"queue", "mvs", "harbor", "repair"}
local REPLICATIONS, TIMINGS = 20, 3

-- Each measure is {before, after, improvement in percent}. Its times are a SPARCstation 5's.
local PAPER = {
  queue = {edges = {12, 6}, tests = {12000, 6000, 50.0}, share = {17.7, 33.3, 88.1},
    time = {2.2, 1.6, 27.3}},
  mvs = {edges = {116, 25}, tests = {1121000, 263000, 76.5}, share = {8.7, 33.9, 289.7},
    time = {215.7, 68.8, 68.1}},
  harbor = {edges = {67, 26}, tests = {30000, 14000, 53.3}, share = {8.5, 19.3, 127.1},
    time = {4.6, 2.9, 37.0}},
  repair = {edges = {29, 10}, tests = {30000, 9000, 69.1}, share = {11.2, 35.9, 220.5},
    time = {6.2, 2.9, 53.2}},
}
local TITLES = {edges = "edges", tests = "tests", share = "% true", time = "seconds"}

-- As in the paper, the counts are those of one run, and the time that of twenty.
local function measure(name)
  local spec, digests = bl.spec.load(name), {}
  local graph = spec:graph()
  local ours = {edges = {graph.naive, graph.simplified}, tests = {}, share = {}, time = {}}
  for place, version in ipairs {"naive", "simplified"} do
    local run = spec:run {graph = version, seed = seed}
    digests[place], ours.tests[place] = run.digest, run.tests
    ours.share[place], ours.time[place] = 100 * run.true_tests / run.tests, math.huge
    for _ = 1, TIMINGS do
      local timed = spec:run {graph = version, seed = seed, replications = REPLICATIONS}
      ours.time[place] = math.min(ours.time[place], timed.seconds)
    end
  end
  assert(digests[1] == digests[2], "the two graphs gave different histories")
  return ours
end

local measures, improvements = {}, {}
for _, model in ipairs(MODELS) do
  local ours = measure(model)
  for _, key in ipairs {"edges", "tests", "share", "time"} do
    local paper, before, after = PAPER[model][key], table.unpack(ours[key])
    table.insert(measures, {model = model, measure = TITLES[key], paper_before = paper[1],
      paper_after = paper[2], before = before, after = after})
    if paper[3] then
      local gain = key == "share" and after - before or before - after
      table.insert(improvements, {model = model, measure = TITLES[key], paper = paper[3] / 100,
        ours = gain / before})
    end
  end
end

bl.say("Table 1: on the naive graph (before) and the simplified one (after)\n")
bl.show(bl.table(measures, {"model", "measure", "paper_before", "paper_after", "before", "after"}),
  {all = true})
bl.say("\nTable 2: improvement, as a share of the figure before\n")
bl.show(bl.table(improvements, {"model", "measure", "paper:percent", "ours:percent"}), {all = true})
bl.say("\nThe paper's listings are lost, so our models are reconstructions of its four.")
