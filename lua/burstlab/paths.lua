-- Where the bundled files are. Everything is relative to this file, so an installation can move.
local bl = require "burstlab.core"

local here = select(2, ...):match("^(.*)/[^/]*$")
local installed = here:match("^(.*)/lua/5%.4/burstlab$")

bl.paths = {
  modules = here,
  data = installed and installed .. "/burstlab" or (here:match("^(.*)lua/burstlab$") .. "share"),
}

-- The sorted names, less the suffix, of a directory's files that end in `suffix`.
function bl.system.list_names(directory, suffix)
  local names = {}
  for _, entry in ipairs(bl.system.list_directory(directory)) do
    if entry:sub(#entry - #suffix + 1) == suffix and entry:sub(1, 1) ~= "." then
      names[#names + 1] = entry:sub(1, -#suffix - 1)
    end
  end
  table.sort(names)
  return names
end
