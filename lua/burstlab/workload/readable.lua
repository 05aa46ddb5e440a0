-- A model in words: what each distribution is, why, and what the analyst or the fit changed.
local bl = require "burstlab.core"
local format = require "burstlab.format"

local MEANINGS = {
  sizes = "events in a burst",
  intra = "gaps within bursts",
  intra_pauses = "longer gaps within bursts",
  intra_runs = "gaps from one such pause to the next",
  inter = "idle gaps between bursts",
  inter_pauses = "longer gaps between bursts",
  inter_runs = "bursts from one such pause to the next",
}
local DRAWS = {
  dealt = "Values are dealt from shuffled decks, so each window has the same events in all.",
  independent = "Values are drawn independently.",
  overlapping = "Values are drawn independently, and bursts may overlap.",
}
local LISTED_MAX, INDENT = 16, "    "

local function size_text(value)
  return value < 100 and ("%.3g"):format(value) or format.count(math.floor(value + 0.5))
end

-- Fills lines with whole items, so that none is broken in two.
local function flow(items, width)
  local lines = {}
  for place = 1, math.min(#items, LISTED_MAX + 1) do
    local item = place > LISTED_MAX and ("and %d more"):format(#items - LISTED_MAX)
      or items[place] .. (place < #items and "," or "")
    if lines[1] and #lines[#lines] + 1 + #item <= width then
      lines[#lines] = lines[#lines] .. " " .. item
    else
      lines[#lines + 1] = INDENT .. item
    end
  end
  return table.concat(lines, "\n")
end

local function law_items(law, show)
  local items = {}
  for place, bin in ipairs(law.table or {}) do
    local low, high = show(bin[2]), show(bin[3])
    items[place] = ("%s x %s"):format(format.count(bin[1]),
      low == high and low or low .. ".." .. high)
  end
  local curve = law.johnson
  if curve and curve.family ~= "constant" then
    for _, key in ipairs {"gamma", "delta", "xi", "lambda"} do
      items[#items + 1] = key .. " " .. format.number(curve[key])
    end
    items[#items + 1] = ("held within %s..%s"):format(show(curve.lower), show(curve.upper))
  end
  return items
end

local function add_law(lines, row, stored, width)
  local law, show = stored[row.part], row.whole and size_text or format.duration
  local meaning = MEANINGS[row.part]
  if row.part == "inter" and (stored.draw == "overlapping" or stored.profile) then
    meaning = "from one burst's start to the next" .. (stored.profile and ", in even time" or "")
  end
  local constant = row.form == "constant"
  local form = constant and "always" or (law.johnson and "Johnson " or "") .. row.form
  local note = row.note and not (constant and law.table) and " (" .. row.note .. ")" or ""
  lines[#lines + 1] = ("%s, %s: %s"):format(row.part, meaning,
    constant and ("always %s%s"):format(show(row.mean), note)
      or ("%s%s, mean %s"):format(form, note, show(row.mean)))
  local items = constant and {} or law_items(law, show)
  lines[#lines + 1] = items[1] and flow(items, width)
end

local function cut_text(cut)
  return cut and "at gaps above " .. format.duration(cut) or "after every event"
end

local function add_origin(lines, model, stored)
  local fitted = stored.fitted
  if fitted then
    lines[#lines + 1] = ("Fitted to %s in %s: %s, cut %s."):format(
      format.plural(fitted.events, "event"), format.plural(fitted.bursts, "burst"), fitted.kind,
      cut_text(fitted.cut))
    lines[#lines + 1] = model.override and ("The override '%s' set the cut."):format(model.override)
    if fitted.cut ~= fitted.rule_cut then
      lines[#lines + 1] = ("The stopping rule cut %s; this cut %s.")
        :format(cut_text(fitted.rule_cut),
          stored.profile and "suits the profile" or "reproduces the file clearly better")
    end
    lines[#lines + 1] = fitted.restrained
      and "The recipe's bursts would have piled up without limit, so they were spaced evenly."
  end
  lines[#lines + 1] = DRAWS[stored.draw]
  lines[#lines + 1] = stored.profile and "Bursts start as the workload's profile over time says."
  lines[#lines + 1] = stored.load
    and ("Scaled to %s times as many bursts."):format(format.number(stored.load))
end

local function add_choice(lines, title, choice, width)
  local total, items = 0, {}
  for _, option in ipairs(choice.weights) do
    total = total + option[2]
  end
  for place, option in ipairs(choice.weights) do
    local name = option[1] == true and "any other" or option[1] or "none"
    items[place] = bl.system.printable(name) .. " " .. format.percent(option[2] / total)
  end
  if #items == 1 then
    lines[#lines + 1] = ("%s: %s"):format(title, items[1])
    return
  end
  lines[#lines + 1] = ("%s, kept with chance %s within a burst and %s between bursts:")
    :format(title, format.percent(choice.stay_within), format.percent(choice.stay_between))
  lines[#lines + 1] = flow(items, width)
end

local function add_marks(lines, stored, width)
  for _, key in ipairs {"ops", "sites"} do
    if stored[key] then
      add_choice(lines, key, stored[key], width)
    end
  end
  for _, class in ipairs {"read", "write", "other"} do
    local law = stored.bytes and stored.bytes[class]
    if law then
      lines[#lines + 1] = ("bytes, %s:%s"):format(class,
        law.exponential and " exponential, mean " .. format.bytes(law.exponential) or "")
      lines[#lines + 1] = not law.exponential and flow(law_items(law, format.bytes), width) or nil
    end
  end
  local offsets = stored.offsets
  lines[#lines + 1] = offsets and ("offsets: %s..%s, %s sequential"):format(
    format.bytes(offsets.least), format.bytes(offsets.most), format.percent(offsets.sequential))
end

function bl.classes.model:render(settings)
  local width, stored, lines = bl.display().width, self:description(), {}
  width = type(settings) == "table" and math.tointeger(settings.width) or width
  add_origin(lines, self, stored)
  lines[#lines + 1] = ""
  for _, row in ipairs(self:data()) do
    add_law(lines, row, stored, width)
  end
  add_marks(lines, stored, width)
  local heading = ("%s: %s events/s, in %d numbers")
    :format(self, format.number(self.rate), self.numbers)
  return bl.render(heading .. "\n" .. format.wrap(table.concat(lines, "\n"), width),
    {output = "table", ascii = type(settings) == "table" and settings.ascii or nil})
end
