-- Runs every example that a user can read: in help, the Lua reference, the README and docs/.
local bl = require "burstlab"
local calls = require "support.calls"
local check = require "support.check"
local commands = require "burstlab.shell.commands"
local help = require "burstlab.shell.help"

local function succeeds(arguments)
  local result = check.run(arguments)
  assert(result.status == 0, result.err)
end

-- Each example starts in an empty directory, as its reader would.
local function example(name, body)
  check.test(name, function()
    check.clean_up()
    body()
  end)
end

-- Commands that need a terminal are tried in tests/terminal.
local function scriptable(lines)
  local kept = {}
  for _, line in ipairs(lines) do
    kept[#kept + 1] = not line:find("^browse") and line or nil
  end
  return table.concat(kept, "\n")
end

for _, command in ipairs(commands.all()) do
  example("help " .. command.name, function()
    check.contains(help.text(command.name), "Example:")
    check.contains(table.concat(command.examples, "\n"), command.name)
    succeeds {"-c", scriptable(command.examples)}
  end)
end

local documented = {}
for _, section in ipairs(help.reference()) do
  local script = {}
  for place, entry in ipairs(section) do
    documented[entry.name] = true
    script[place] = ("assert(load(%q, %q))()"):format(entry.example, "=" .. entry.name)
  end
  example("the reference: " .. section.title, function()
    succeeds {check.write("examples.lua", table.concat(script, "\n"))}
  end)
end

check.test("the reference has every public function", function()
  local missing = {}
  for name in pairs(calls.functions()) do
    local is_public = not name:find("^bl%.system%.")
    missing[#missing + 1] = is_public and not documented[name] and name or nil
  end
  table.sort(missing)
  check.equal(missing, {})
end)

local pages = {"README.md"}
for _, name in ipairs(bl.system.list_names(check.source .. "/docs", ".md")) do
  pages[#pages + 1] = "docs/" .. name .. ".md"
end

for _, page in ipairs(pages) do
  local lines = {}
  for language, block in check.read(check.source .. "/" .. page):gmatch("\n```(%a+)\n(.-\n)```") do
    if language == "lua" then
      lines[#lines + 1] = ("lua assert(load(%q))()"):format(block):gsub("\\\n", "\\n")
    end
    for line in (language == "console" and "\n" .. block or ""):gmatch("\nburstlab> ([^\n]*)") do
      lines[#lines + 1] = line
    end
  end
  if #lines > 0 then
    example(page, function()
      succeeds {"-c", scriptable(lines)}
    end)
  end
end

check.test("the manual pages are current; if not, run 'make manual'", function()
  local manual = check.source .. "/man"
  succeeds {manual .. "/update.lua", manual, check.scratch("")}
  for _, page in ipairs {"burstlab.1", "burstlab.3"} do
    assert(check.read(check.scratch(page)) == check.read(manual .. "/" .. page), page)
  end
end)
