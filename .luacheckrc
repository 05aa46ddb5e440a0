std = "lua54"
max_line_length = 100
exclude_files = {"build*/"}

-- The words that a simulation model is written in.
files["share/models"] = {
  read_globals = {
    "parameters", "object", "pool", "queue", "alarm", "arrivals", "cluster", "report",
    "boolean", "integer", "real", "one_of", "tally", "average", "final",
  },
}
