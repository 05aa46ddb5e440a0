-- Figures for papers, through gnuplot. They have the same ranges and ticks as the terminal's chart.
--
-- A user's text reaches the script only inside single quotes, where gnuplot expands nothing, and
-- never reaches a shell. The figure comes back through a pipe, so that no path enters the script.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"
local thin = require "burstlab.plot.thin"

local gnuplot = {}

-- Sizes are in inches. Each terminal counts its own dots to the inch, and scales the rest to suit.
local TERMINALS = {
  pdf = {dots = 1, setting = "pdfcairo noenhanced font 'sans,10' fontscale 0.6"},
  png = {dots = 300, setting = "pngcairo noenhanced font 'sans,10' fontscale 2.5 linewidth 3 \z
    pointscale 3"},
  svg = {dots = 96, setting = "svg noenhanced font 'sans-serif,12' background 'white'"},
}
local WIDTH, FIRST_HEIGHT, MORE_HEIGHT = 6, 3.7, 1.8

-- A grid with as much room for ticks as a figure has.
local COLUMNS_PER_INCH, ROWS_PER_INCH = 13, 6

-- Okabe and Ito's palette, which colour-blind readers can tell apart. Dashes do so in print.
local COLOURS = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
local POINTS = {7, 4, 9, 2, 13, 6, 1}
local DASHES = {"solid", "(5, 3)", "(1, 2)", "(8, 2, 1, 2)", "(2, 4)"}
local MANY_POINTS, NOT_FOUND = 500, 127

-- Where a quote opens a text, gnuplot would take the pair for an empty one; a space parts them.
local function quoted(text)
  return "'" .. bl.system.printable(text or ""):gsub("^'", " '"):gsub("'", "''") .. "'"
end

local function number(value)
  return math.abs(value) < math.huge and format.exact(value + 0.0):gsub("^%-?%d+$", "%0.") or "NaN"
end

local function add(script, template, ...)
  script[#script + 1] = template:format(...)
end

local function add_axis(script, name, axis, scale, labelled)
  local ticks = {}
  for place, tick in ipairs(scale) do
    -- gnuplot reads a tick's text as a format.
    local text = labelled and tick.text:gsub("%%", "%%%%") or ""
    ticks[place] = quoted(text) .. " " .. number(tick.value)
  end
  local margin = axis.log and (scale.max / scale.min) ^ 0.02 or (scale.max - scale.min) * 0.02
  local least = axis.log and scale.min / margin or scale.min == 0 and 0 or scale.min - margin
  local most = axis.log and scale.max * margin or scale.max + margin
  add(script, "set %srange [%s:%s]", name, number(axis.min and scale.min or least),
    number(axis.max and scale.max or most))
  add(script, "%s logscale %s", axis.log and "set" or "unset", name)
  add(script, #ticks > 0 and "set %stics nomirror out (%s)" or "unset %stics", name,
    table.concat(ticks, ", "))
  add(script, "set %slabel %s", name, quoted(labelled and scale.caption or ""))
end

local function add_mark(script, mark, frame)
  local value, scale = mark.x or mark.y, mark.x and frame.x or frame.y
  if value < scale.min or value > scale.max then
    return
  end
  local function at(along)
    return (mark.x and "first %s, graph %s" or "graph %s, first %s")
      :format(mark.x and number(value) or along, mark.x and along or number(value))
  end
  add(script, "set arrow from %s to %s nohead dashtype (3, 3) linecolor '#555555' front",
    at(0), at(1))
  if mark.label then
    add(script, "set label %s at %s right %s textcolor '#555555' front", quoted(mark.label),
      at(0.98), mark.x and "rotate offset -1, 0" or "offset 0, 0.6")
  end
end

local function clause_of(series, place, block, floor)
  local turn = (place - 1) % #COLOURS + 1
  local line = "linewidth 1.5 dashtype " .. DASHES[(place - 1) % #DASHES + 1]
  local styles = {
    line = "1:2 with lines " .. line,
    outline = "1:2 with lines " .. line,
    steps = "1:2 with steps " .. line,
    impulses = "1:2 with impulses",
    points = ("1:2 with points pointtype %d pointsize %s"):format(POINTS[turn],
      #series.y > MANY_POINTS and 0.15 or 0.45),
    bars = ("1:2:3:4:(%s):2 with boxxyerror fillstyle transparent solid 0.6"):format(number(floor)),
  }
  return ("%s using %s linecolor '%s' %s"):format(block, styles[series.style], COLOURS[turn],
    series.label and "title " .. quoted(series.label) or "notitle")
end

-- A blank line breaks a curve where a point cannot be shown.
local function add_block(script, block, series, panel, frame)
  add(script, "%s << END", block)
  for _, point in ipairs(thin(series, panel, frame)) do
    for place, value in ipairs(point) do
      point[place] = number(value)
    end
    script[#script + 1] = table.concat(point, " ")
  end
  add(script, "END")
end

local function add_plot(script, panel, frame, index)
  local clauses, labelled = {}, false
  for place, series in ipairs(panel.series) do
    local block = ("$series_%d_%d"):format(index, place)
    add_block(script, block, series, panel, frame)
    clauses[place] = clause_of(series, place, block, panel.y.log and frame.y.min / 2 or 0)
    labelled = labelled or series.label
  end
  add(script, labelled and "set key below Left reverse samplen 3" or "unset key")
  add(script, "plot %s", #clauses > 0 and table.concat(clauses, ", \\\n  ") or "NaN notitle")
end

local function add_panel(script, panel, frame, index)
  add(script, "unset arrow; unset label; unset logscale")
  add(script, "set title %s", quoted(panel.title))
  add_axis(script, "x", panel.x, frame.x, not frame.shares_x)
  add_axis(script, "y", panel.y, frame.y, true)
  if frame.remark ~= "" then
    add(script, "set label %s at graph 0.01, graph 1 offset 0, -0.6 font ',7' front",
      quoted(frame.remark))
  end
  for _, mark in ipairs(panel.marks) do
    add_mark(script, mark, frame)
  end
  add_plot(script, panel, frame, index)
end

-- Equal side margins align the panels of a stack.
local function add_stack(script, panels, frames)
  local total, widest, top = 0, 0, 1
  for index, panel in ipairs(panels) do
    total = total + (panel.weight or 1)
    for _, tick in ipairs(frames[index].y) do
      widest = math.max(widest, #tick.text)
    end
  end
  add(script, "set lmargin %d; set rmargin 4", widest + 7)
  add(script, "set multiplot")
  for index, panel in ipairs(panels) do
    local share = (panel.weight or 1) / total
    top = top - share
    add(script, "set size 1, %.4f; set origin 0, %.4f", share, math.max(top, 0))
    add_panel(script, panel, frames[index], index)
  end
  add(script, "unset multiplot")
end

local function inches(value, name)
  if not (expect.type(value, "number", name) >= 1 and value <= 40) then
    expect.fail("%s is in inches and must be from 1 to 40, not %s", name, value)
  end
  return value
end

local function script_of(panels, terminal, options)
  local width = inches(options.width or WIDTH, "a figure's width")
  local height = inches(options.height or FIRST_HEIGHT + MORE_HEIGHT * (#panels - 1),
    "a figure's height")
  local _, frames = bl.system.draw_charts(panels, math.floor(width * COLUMNS_PER_INCH),
    math.floor(height * ROWS_PER_INCH))
  local script = {"# A burstlab chart. Run it as: gnuplot FILE.gp > FIGURE.pdf"}
  add(script, "set encoding utf8")
  add(script, "set terminal %s size %g, %g", terminal.setting, width * terminal.dots,
    height * terminal.dots)
  add(script, "set border 3; set grid linetype 1 linecolor '#e4e4e4'; set clip two")
  add_stack(script, panels, frames)
  return table.concat(script, "\n") .. "\n"
end

local function temporary_file()
  return setmetatable({path = os.tmpname()}, {__close = function(self) os.remove(self.path) end})
end

local function run(script)
  local source <close> = temporary_file()
  local log <close> = temporary_file()
  bl.system.write_file(source.path, script)
  local pipe = assert(io.popen(("exec 2>'%s'; gnuplot --default-settings '%s' </dev/null")
    :format(log.path, source.path)))
  local figure = pipe:read("a")
  local succeeded, _, status = pipe:close()
  if status == NOT_FOUND then
    expect.fail("figures need gnuplot, which is not installed (Debian: gnuplot-nox); \z
      .csv, .txt and .gp work without it")
  elseif not succeeded or not figure or figure == "" then
    local file <close> = assert(io.open(log.path))
    expect.fail("gnuplot could not draw the chart: %s",
      file:read("a"):match("([^\n]*%S)%s*$") or "it gave no reason")
  end
  return figure
end

-- The bytes of an "svg", "png" or "pdf" figure, or for "gp" of the script that draws the PDF.
function gnuplot.figure(panels, kind, options)
  local script = script_of(panels, TERMINALS[kind] or TERMINALS.pdf, options)
  return kind == "gp" and script or run(script)
end

return gnuplot
