-- Draws the screen of the network: parameters and stations, beside the curves.
local Page = require "burstlab.browser.page"
local bl = require "burstlab"
local format = require "burstlab.format"
local sweep = require "burstlab.queueing.sweep"

local PANEL_SHARE, NARROWEST_PANEL, WIDEST_PANEL, NARROWEST_CHART = 0.3, 32, 48, 28
local ROWS_FOR_STATIONS, ROWS_FOR_TWO = 8, 12
local EIGHTHS = {[0] = "", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}

local function padded(page, name, room)
  local shown, width = page:clip(name, math.max(room, 0))
  return shown .. (" "):rep(room - width)
end

local function draw_parameters(self, page, area)
  local originals = self.original:parameters()
  self.first = Page.scroll(self.first, self.place, area.height, #self.parameters)
  for place = self.first, math.min(self.first + area.height - 1, #self.parameters) do
    local row = self.parameters[place]
    local value = " " .. format[row.kind](row.value) .. " "
    page:line(area, place - self.first, {{
      (row.value == originals[place].value and " " or "*")
        .. padded(page, row.parameter, area.width - #value - 1) .. value,
      place == self.place and "chosen" or nil,
    }})
  end
end

local function bar(page, share, room)
  local eighths = math.floor(math.min(share, 1) * room * 8 + 0.5)
  return page.ascii and ("#"):rep((eighths + 4) // 8)
    or ("█"):rep(eighths // 8) .. EIGHTHS[eighths % 8]
end

-- The stations that can saturate. If they do not all fit, the busiest.
local function busy_stations(solution, room)
  local stations = solution.stations:filter(function(row) return row.utilization end)
  return #stations > room and stations:sort("-utilization"):head(room) or stations
end

local function draw_stations(solution, stations, page, area)
  local names = area.width // 3
  page:line(area, 0, {{" bottleneck: ", "title"}, {solution.bottleneck or "none", "warning"}})
  for place, row in ipairs(stations) do
    page:line(area, place, {
      {" " .. padded(page, row.station, names) .. ("%4.0f%% "):format(100 * row.utilization)},
      {bar(page, row.utilization, area.width - names - 8),
        row.station == solution.bottleneck and "mark" or "series1"},
    })
  end
end

local function draw_panel(self, page, area)
  local solution = self.results.solution
  if area.height < ROWS_FOR_STATIONS or not solution or solution.problem then
    return draw_parameters(self, page, area)
  end
  local stations = busy_stations(solution, area.height // 2 - 2)
  local above = area.height - #stations - 2
  draw_parameters(self, page,
    {left = area.left, top = area.top, width = area.width, height = above})
  draw_stations(solution, stations, page,
    Page.below(area, math.min(above, #self.parameters) + 1))
end

local function curve_chart(curves, measure, unit)
  local swept, original = curves.swept, curves.original
  local chart = {
    x = {label = swept.parameter, unit = sweep.UNITS[swept.kind]},
    y = {label = measure, unit = unit, min = 0},
    marks = {{x = swept.value, label = format[swept.kind](swept.value)}},
    {x = curves.now.x, y = curves.now[measure], label = original and "now" or nil},
  }
  chart[2] = original and {x = original.x, y = original[measure], label = "at first"} or nil
  return bl.plot(chart)
end

local function draw_curves(self, page, area)
  local solution = self.results.solution
  if not self.curves or solution.problem then
    return page:centre(area, solution and solution.problem or "solving...")
  end
  page:line(area, 0, {
    {"throughput "}, {format.rate(solution.throughput[self.class]), "title"},
    {", response "}, {format.duration(solution.response[self.class]), "title"},
    {self.curves.network == self.network and " (" .. solution.method .. ")" or " ...", "note"},
  })
  page:chart(Page.below(area, 1), bl.plot.stack {
    curve_chart(self.curves, "throughput", "1/s"),
    area.height >= ROWS_FOR_TWO and curve_chart(self.curves, "response", "s") or nil,
  })
end

return function(self, page, area)
  local columns = math.max(math.min(math.floor(area.width * PANEL_SHARE), WIDEST_PANEL),
    NARROWEST_PANEL)
  if area.width - columns < NARROWEST_CHART then
    return draw_panel(self, page, area)
  end
  local panel, charts = page:split(area, columns)
  draw_panel(self, page, panel)
  draw_curves(self, page, charts)
end
