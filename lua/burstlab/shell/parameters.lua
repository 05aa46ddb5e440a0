-- Arguments and options that several commands share.
local expect = require "burstlab.expect"

local parameters = {}

local FILE_HELP = "a file of the trace, or @N from the last list"

parameters.FILE = {"file", "file", FILE_HELP}
parameters.OPTIONAL_FILE = {"file", "file", FILE_HELP, optional = true}

-- A command's own options, followed by those of clustering.
function parameters.clustering(own)
  return table.move({
    {"method", {"auto", "paper"}, "the stopping rule (default: auto)"},
    {"threshold", "duration", "of the paper's rule, which it implies (default 2)"},
    {"no-poisson-test", "flag", "cluster even a file that passes for Poisson"},
  }, 1, 3, #own + 1, own)
end

-- Those options as the Lua interface spells them.
function parameters.cluster_options(options)
  if options.no_poisson_test then
    options.no_poisson_test, options.poisson_test = nil, false
  end
  return options
end

local FOREIGN_SUFFIXES = {json = true, jsonl = true, xls = true, xlsx = true, parquet = true}

-- A trace is written as CSV under any unknown suffix, which must not promise something else.
function parameters.check_trace_path(path, format)
  local suffix = path:lower():match("%.(%w+)$")
  if FOREIGN_SUFFIXES[suffix] and not format then
    expect.fail("a trace cannot be written as .%s; end the name in .csv, .tsv or .fio", suffix)
  end
end

return parameters
