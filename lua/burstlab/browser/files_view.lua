-- Draws the screen of files: the list, and beside it the chosen file's results and charts.
local Page = require "burstlab.browser.page"
local facts = require "burstlab.browser.facts"
local file_charts = require "burstlab.browser.file_charts"
local format = require "burstlab.format"

-- Facts about files of up to so many events take a few milliseconds, and are not put off.
local QUICK = {row = 2000, curves = 50000, fit = 2000}
local LIST_SHARE, NARROWEST_LIST, WIDEST_LIST, NARROWEST_CHART = 0.4, 36, 72, 28
local ROOMY_LIST, ROOMY_DETAIL = 52, 70

local function is_poor(fit)
  return fit and fit.within10 == false
end

local function short_count(count)
  if count < 1e5 then
    return format.count(count)
  end
  return count < 1e6 and ("%dk"):format(count // 1000) or ("%.3gM"):format(count / 1e6)
end

local function signed_percent(fraction)
  if math.abs(fraction) >= 9.995 then
    return fraction > 0 and ">999%" or "<-999"
  end
  return (math.abs(fraction) < 0.0995 and "%+.1f%%" or "%+.0f%%"):format(100 * fraction)
end

local function row_of(page, area, cells)
  local kind = area.width >= ROOMY_LIST and ("%-7s"):format(cells.kind) or cells.kind:sub(1, 1)
  local numbers = (" %6s %s %6s "):format(cells.events, kind, cells.bursts)
  local room = area.width - #numbers - 7
  if room < 6 then
    numbers, room = "", math.max(area.width - 7, 0)
  end
  local name, width = page:clip_path(cells.name, room)
  return cells.mark .. name .. (" "):rep(room - width) .. numbers, ("%5s "):format(cells.error)
end

local function draw_entry(self, page, area, row, entry)
  local clusters = self:get(entry, "clusters", QUICK.row) or {}
  local fit = self:get(entry, "fit", facts.JUDGED_FROM - 1)
  local start, misfit = row_of(page, area, {
    mark = entry.file:override() and "*" or " ", name = entry.name,
    events = short_count(entry.events), kind = clusters.kind or ".",
    bursts = clusters.count and short_count(clusters.count) or ".",
    error = not fit and "." or fit.error and signed_percent(fit.error) or "-",
  })
  local ink = entry == self.entry and "chosen" or nil
  page:line(area, row, {{start, ink}, {misfit, ink or is_poor(fit) and "mark" or nil}})
end

local function draw_list(self, page, area)
  local shown = self.listing.shown
  if area.height > 2 then
    page:line(area, 0, {{table.concat {row_of(page, area, {
      mark = " ", name = "name", events = "events", kind = "kind", bursts = "bursts",
      error = "error",
    })}, "title"}})
    area = Page.below(area, 1)
  end
  self.rows, self.first = area.height, Page.scroll(self.first, self.place, area.height, #shown)
  for place = self.first, math.min(self.first + area.height - 1, #shown) do
    draw_entry(self, page, area, place - self.first, shown[place])
  end
end

local function clusters_line(self, clusters)
  local override = self.entry.file:override()
  local rule = override and ("%s %s"):format(override.kind, format.duration(override.value))
  if clusters.kind == "poisson" then
    return {{("Poisson (p = %.2g), so not cut"):format(clusters.p_value)}}
  end
  return {
    {format.plural(clusters.count, "burst"), "title"},
    {clusters.kind == "regular" and " (regular) by " or " by "},
    {rule or "method " .. self.method, rule and "key"},
  }
end

local function cut_line(clusters)
  local parts = {clusters.max_intra and "within <= " .. format.duration(clusters.max_intra)}
  parts[#parts + 1] = clusters.min_inter and "between >= " .. format.duration(clusters.min_inter)
  return {{parts[1] and clusters.kind ~= "poisson" and "gaps " .. table.concat(parts, ", ") or ""}}
end

-- Where there is room for only one, a hint at the cause says more than the other errors.
local function fit_line(fit, width)
  if not fit or fit.problem then
    return {{fit and fit.problem or "fitting...", "note"}}
  end
  local others = (", rate %s, queue %s"):format(signed_percent(fit.rate_error),
    signed_percent(fit.queue_error))
  return {
    {"error "}, {signed_percent(fit.error), is_poor(fit) and "warning" or "title"},
    {fit.hint and width < ROOMY_DETAIL and "" or others}, {fit.hint and "; " .. fit.hint or ""},
  }
end

local function draw_detail(self, page, area)
  local entry = self.entry
  page:line(area, 0, {{page:clip_path(entry.name, area.width), "title"}})
  local curves = self:get(entry, "curves", QUICK.curves)
  if not curves then
    return page:centre(Page.below(area, 1), ("reading %s..."):format(
      format.plural(entry.events, "event")))
  end
  local clusters = self:get(entry, "clusters", math.huge)
  local lines = {clusters_line(self, clusters), cut_line(clusters),
    fit_line(self:get(entry, "fit", QUICK.fit), area.width)}
  for row, runs in ipairs(lines) do
    page:line(area, row, runs)
  end
  local room = Page.below(area, #lines + 1)
  page:show(room, file_charts.VIEWS[self.view].make(self, room))
end

return function(self, page, area)
  self:settle()
  self.wanted = {}
  if not self.entry then
    return page:centre(area, #self.listing.all > 0 and "no name matches; Esc shows all"
      or "no trace is loaded; leave with q, then 'load PATH' or 'load example'")
  end
  local columns = math.max(math.min(math.floor(area.width * LIST_SHARE), WIDEST_LIST),
    NARROWEST_LIST)
  if self.full then
    draw_detail(self, page, area)
  elseif area.width - columns < NARROWEST_CHART then
    draw_list(self, page, area)
  else
    local list, detail = page:split(area, columns)
    draw_detail(self, page, detail)
    draw_list(self, page, list)
  end
end
