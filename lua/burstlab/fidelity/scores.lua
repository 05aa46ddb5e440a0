-- The measures that models are compared on, and the verdict that follows from them.
local format = require "burstlab.format"
local validate = require "burstlab.fidelity.validate"

local scores = {}

local FEW_FILES = 10

-- The median over the files, at each point of a measure, of value(synthetic, recorded).
function scores.medians(validation, measure, value)
  local medians = {}
  for point in ipairs(validate.POINTS[measure]) do
    local values = {}
    for place, row in ipairs(validation.files) do
      values[place] = value(row.synthetic[measure][point], row.recorded[measure][point])
    end
    medians[point] = validate.median(values)
  end
  return medians
end

local function worst_rate(key)
  return function(entrant)
    local worst = 0
    for _, row in ipairs(entrant:validation().rates) do
      worst = math.max(worst, math.abs(row[key]))
    end
    return worst
  end
end

local function worst_median(measure, value)
  return function(entrant)
    return math.max(table.unpack(scores.medians(entrant:validation(), measure, value)))
  end
end

-- An index of dispersion near 0 is no base for a ratio, so errors are against at least Poisson's.
local function dispersion_error(synthetic, recorded)
  return math.abs(synthetic - recorded) / math.max(recorded, 1)
end

local function distance(synthetic, recorded)
  return math.abs(synthetic - recorded)
end

local function sums_of_distance(synthetic, recorded)
  local apart, total = 0, 0
  for place, value in ipairs(recorded) do
    apart, total = apart + math.abs(synthetic[place] - value), total + value
  end
  return apart, total
end

local function activity_error(entrant, reference)
  local apart, total = sums_of_distance(entrant:survey().rates, reference.rates)
  return apart / total
end

local function cache_error(entrant, reference)
  return sums_of_distance(entrant:survey().hit_ratios, reference.hit_ratios) / #reference.hit_ratios
end

local function queue_row(place)
  return {
    key = "queue" .. place, topic = "queueing", limit = 0.15, fitted = "yes",
    title = ("queue at load %g"):format(validate.POINTS.queue[place]),
    score = function(entrant) return entrant:validation().queue[place].median end,
  }
end

-- Every score is an error, and `limit` the most that still counts as kept. `fitted` says whether
-- method auto looks at the measure while it fits.
scores.MEASURES = {
  {key = "beyond10", topic = "conflict rates", title = "conflict: files off >10%", limit = 0.05,
    fitted = "yes", score = function(entrant) return 1 - entrant:validation().within10 end},
  {key = "mean", topic = "conflict rates", title = "conflict: worst mean", limit = 0.02,
    fitted = "yes", score = worst_rate("mean")},
  {key = "sd", topic = "conflict rates", title = "conflict: worst sd", limit = 0.06,
    fitted = "yes", score = worst_rate("sd")},
  queue_row(1), queue_row(2), queue_row(3), queue_row(4),
  {key = "dispersion", topic = "dispersion", title = "index of dispersion", limit = 0.25,
    fitted = "no", score = worst_median("dispersion", dispersion_error)},
  {key = "autocorrelation", topic = "the autocorrelation of gaps",
    title = "autocorrelation of gaps", limit = 0.15, fitted = "no",
    score = worst_median("autocorrelation", distance)},
  {key = "activity", topic = "the rate over time", title = "rate over time", limit = 0.25,
    fitted = "profile", score = activity_error},
  {key = "cache", topic = "LRU hit ratios", title = "LRU hit ratio", limit = 0.05, fitted = "no",
    score = cache_error},
}

local function listed(words)
  return #words < 2 and words[1]
    or table.concat(words, ", ", 1, #words - 1) .. " and " .. words[#words]
end

-- The topics in order, each with the subject's worst score as a multiple of its limit, and the
-- rival that does clearly better where the subject fails.
local function judge_topics(rows, labels)
  local topics, by_name = {}, {}
  for place, measure in ipairs(scores.MEASURES) do
    local topic = by_name[measure.topic] or {name = measure.topic, excess = {}}
    topics[#topics + 1], by_name[measure.topic] = not by_name[measure.topic] and topic or nil, topic
    for _, label in ipairs(labels) do
      topic.excess[label] = math.max(topic.excess[label] or 0, rows[place][label] / measure.limit)
    end
  end
  for _, topic in ipairs(topics) do
    local best = topic.excess[labels[1]] * 0.8
    topic.kept = topic.excess[labels[1]] <= 1 + 1e-9
    for _, label in ipairs(labels) do
      if not topic.kept and topic.excess[label] < best then
        topic.rival, best = label, topic.excess[label]
      end
    end
  end
  return topics, by_name
end

local function opening(label, topics)
  local conflicts, queueing = topics["conflict rates"].kept, topics.queueing.kept
  return ("Model '%s' %s"):format(label,
    conflicts and queueing and "is a good stand-in for each file."
    or (conflicts or queueing) and "is only a partial stand-in." or "is a poor stand-in.")
end

-- One sentence for each rival that does better where the subject fails.
local function add_rivals(sentences, topics, labels, lost)
  for _, label in ipairs(labels) do
    local won = {}
    for _, topic in ipairs(topics) do
      won[#won + 1] = topic.rival == label and topic.name or nil
    end
    local where = #won < lost and won[1] and listed(won) or lost > 1 and "each of these" or "that"
    sentences[#sentences + 1] = won[1] and ("Model '%s' does better on %s."):format(label, where)
  end
end

-- `labels` starts with the model that is being judged.
function scores.verdict(rows, labels, context)
  local topics, by_name = judge_topics(rows, labels)
  local kept, lost, sentences = {}, {}, {opening(labels[1], by_name)}
  for _, topic in ipairs(topics) do
    table.insert(topic.kept and kept or lost, topic.name)
  end
  sentences[#sentences + 1] = kept[1] and ("It keeps %s."):format(listed(kept))
  sentences[#sentences + 1] = lost[1] and ("It misses %s."):format(listed(lost))
  add_rivals(sentences, topics, labels, #lost)
  if context.holdout and rows[1].replay > rows[1].limit then
    sentences[#sentences + 1] = ("The first half itself, replayed, is off by more than 10%% \z
      for %s of the files: the trace changes over time, and no model of one half can know \z
      the other."):format(format.percent(rows[1].replay))
  elseif not context.holdout and labels[1] == "auto" and not by_name["the rate over time"].kept then
    sentences[#sentences + 1] = "A fit with a profile (fit --profile) keeps the busy phases."
  end
  if context.files < FEW_FILES then
    sentences[#sentences + 1] = "With so few files, much of this may be chance."
  end
  return table.concat(sentences, " ")
end

return scores
