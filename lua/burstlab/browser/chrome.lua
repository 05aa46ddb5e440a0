-- What surrounds every screen: the title bar, the key bar or a message, and the help.
local Page = require "burstlab.browser.page"

local chrome = {}

local ARROWS = {["←"] = "Left", ["→"] = "Right", ["↑"] = "Up", ["↓"] = "Down"}
local ROWS_FOR_KEY_BAR, ROWS_FOR_TITLE, KEY_COLUMNS = 3, 6, 14

local function key_name(page, row)
  return page.ascii and row[1]:gsub(utf8.charpattern, ARROWS) or row[1]
end

local function draw_title(app, page)
  page:write(0, 0, (" "):rep(page.width), "bar")
  local column = 0
  for place, kind in ipairs(app.kinds) do
    local current = place == app.place
    column = page:write(0, column, (current and " [%s] " or " Tab: %s "):format(kind.title),
      current and "title" or "bar")
  end
  local status, width = page:clip(app.screen:status(), math.max(page.width - column - 2, 0))
  page:write(0, page.width - width - 1, status, "bar")
end

local function add_keys(runs, page, keys, room)
  for _, row in ipairs(keys) do
    local name = key_name(page, row):gsub(" ", page.ascii and "/" or "")
    local width = row.bar and utf8.len(name) + #row.bar + 3
    if width and width <= room then
      table.move({{name, "key"}, {" " .. row.bar .. "  "}}, 1, 2, #runs + 1, runs)
      room = room - width
    end
  end
  return room
end

-- Help and quit are given room first, and come last.
local function key_bar(app, page)
  local runs, last = {}, {}
  add_keys(runs, page, app.screen.KEYS, add_keys(last, page, app.KEYS, page.width + 2))
  last[#last] = last[1] and {(last[#last][1]:gsub(" +$", ""))}
  return table.move(last, 1, #last, #runs + 1, runs)
end

local function foot(app, page)
  if app.help then
    return {{"Up and Down scroll; any other key goes back", "note"}}
  elseif app.question then
    local typed = page:clip_path(app.question.text, math.max(page.width - #app.question[1] - 2, 4))
    return {{app.question[1] .. " ", "key"}, {typed}, {" ", "bar"}}
  end
  return app.message and {app.message} or key_bar(app, page)
end

local function help_lines(app, page)
  local lines = {}
  for _, keys in ipairs {app.screen.KEYS, app.KEYS} do
    for _, row in ipairs(keys) do
      local name = " " .. key_name(page, row)
      lines[#lines + 1] = {{name .. (" "):rep(KEY_COLUMNS - utf8.len(name)), "key"}, {row[2]}}
    end
  end
  for line in ("\n" .. app.screen.NOTES):gmatch("[^\n]*") do
    lines[#lines + 1] = {{" " .. line}}
  end
  return lines
end

local function draw_help(app, page, area)
  local lines = help_lines(app, page)
  app.help.first = Page.scroll(app.help.first, app.help.first, area.height, #lines)
  for place = app.help.first, #lines do
    page:line(area, place - app.help.first, lines[place])
  end
end

-- In a window of very few rows, the bars give way to the screen itself.
function chrome.draw(app, page)
  local whole = {left = 0, top = 0, width = page.width, height = page.height}
  local body = Page.below(whole, page.height >= ROWS_FOR_TITLE and 1 or 0)
  if page.height >= ROWS_FOR_KEY_BAR or app.question or app.message then
    body.height = body.height - 1
    page:line(whole, page.height - 1, foot(app, page))
  end
  if app.help then
    draw_help(app, page, body)
  elseif body.height > 0 then
    app.screen:draw(page, body)
  end
  if body.top > 0 then
    draw_title(app, page)
  end
end

return chrome
