-- The browser on a real terminal. Keys always come first: slow work is done only while none is
-- waiting, and is dropped when one arrives.
local bl = require "burstlab"
local expect = require "burstlab.expect"

local terminal = package.loaded["burstlab.terminal"]

local IDLE_WAIT_MS, SECONDS_BETWEEN_PICTURES = 250, 0.1

local function show(app, screen, ascii)
  local width, height = screen:size()
  for _, run in ipairs(app:draw(width, height, ascii).runs) do
    screen:write(table.unpack(run))
  end
  screen:show()
end

-- Returns false if there was nothing to do.
local function work_a_while(app, screen)
  local deadline, worked = bl.system.clock() + SECONDS_BETWEEN_PICTURES, true
  screen:until_key(function()
    worked = app:work()
    local more = worked
    while more and bl.system.clock() < deadline do
      more = app:work()
    end
  end)
  return worked
end

local function converse(app, colour, ascii)
  local screen <close> = terminal.open_screen(colour, ascii)
  local stale, busy = true, true
  while not app.finished do
    local key = screen:key((stale or busy) and 0 or IDLE_WAIT_MS)
    if key then
      app:press(key)
      stale, busy = true, true
    elseif stale then
      show(app, screen, ascii)
      stale, busy = false, true
    elseif busy then
      stale = work_a_while(app, screen)
      busy = stale
    end
  end
end

-- `start` makes the app, once it is known that there is a terminal to show it on.
return function(start)
  local device, settings = bl.system.terminal(), bl.display()
  if not (terminal and device.input and device.output) then
    expect.fail("this needs a terminal; in a script, use 'files', 'plot heights' and 'threshold'")
  end
  local app = start()
  terminal.show_progress(false)
  -- Curses needs the locale to be installed, where the prompt's charts go by its name.
  local ascii = settings.ascii or not device.utf8
  local succeeded, problem = pcall(converse, app, settings.colour, ascii)
  terminal.take_interrupt()
  terminal.show_progress(true)
  app:commit()
  if not succeeded and problem ~= "interrupted" then
    error(problem, 0)
  end
  return app
end
