-- Showing and exporting results, under the settings of the terminal and the command line.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
require "burstlab.table"

local OUTPUTS = {"table", "csv", "json", "markdown"}
local SETTINGS = {
  "output", "ascii", "colour", "width", "height", "all", "numbered", "more", "quiet",
}
local SUFFIXES = {csv = "csv", json = "json", md = "markdown", txt = "table"}

-- Lines kept free for a table's heading, its last line and the next prompt.
local MARGIN, FEWEST_ROWS = 5, 5

-- What is not set here follows the terminal.
bl.settings = {output = "table"}

local function locale_is_utf8(terminal)
  for _, variable in ipairs {"LC_ALL", "LC_CTYPE", "LANG"} do
    local name = os.getenv(variable)
    if name and name ~= "" then
      return terminal.utf8 or name:lower():find("utf%-?8") ~= nil
    end
  end
  return terminal.utf8
end

-- The settings in force: `options` over bl.settings over the terminal's own.
function bl.display(options)
  local terminal = bl.system.terminal()
  local settings = {
    ascii = not locale_is_utf8(terminal),
    colour = terminal.output and (os.getenv("NO_COLOR") or "") == ""
      and (os.getenv("TERM") or "dumb") ~= "dumb",
    width = terminal.width or 80,
    height = terminal.height or 24,
    all = not terminal.output,
    more = "bl.show(value, {all = true}) shows everything",
  }
  for _, layer in ipairs {bl.settings, options or {}} do
    expect.copy(expect.options(layer, SETTINGS), settings)
  end
  expect.choice(settings.output, OUTPUTS, "output")
  settings.cut = not settings.all
  settings.rows = settings.cut and math.max(settings.height - MARGIN, FEWEST_ROWS) or nil
  return settings
end

function bl.render(value, options)
  local settings = bl.display(options)
  if settings.output == "table" then
    return require("burstlab.render.text").render(value, settings)
  end
  return require("burstlab.render.data")[settings.output](value)
end

local function write_line(stream, line)
  if bl.settings.quiet then
    return
  end
  bl.system.end_progress()
  local written, cause = stream:write(line, "\n")
  if written then
    written, cause = stream:flush()
  end
  if not written then
    expect.fail("cannot write the result: %s", cause)
  end
end

function bl.show(value, options)
  write_line(io.stdout, bl.render(value, options))
end

local function prose(message, ...)
  local filled = select("#", ...) > 0 and message:format(...) or message
  return bl.render(filled, {output = "table"})
end

-- A remark for a person. It moves to standard error where it would spoil CSV or JSON.
function bl.say(message, ...)
  local for_programs = bl.settings.output == "csv" or bl.settings.output == "json"
  write_line(for_programs and io.stderr or io.stdout, prose(message, ...))
end

function bl.warn(message, ...)
  if not bl.settings.quiet then
    bl.system.end_progress()
    io.stderr:write(prose(message, ...), "\n")
  end
end

-- Writes a result in the format that the path's suffix names. Objects save themselves.
function bl.export(value, path, options)
  options = expect.options(options, {"format"})
  local suffix = (expect.type(path, "string", "the path"):match("%.(%w+)$") or ""):lower()
  local methods = bl.classes[bl.type(value)]
  if bl.type(value) ~= "table" and methods and methods.save then
    return value:save(path, next(options) and options or nil)
  end
  local output = options.format or SUFFIXES[suffix] or (path == "-" and "csv")
  if not output then
    expect.fail("cannot tell a format from '%s'; end it in .csv, .json, .md or .txt", path)
  end
  local rendered = bl.render(value, {output = output, all = true, colour = false, ascii = false})
  bl.system.write_file(path, rendered .. "\n")
end
