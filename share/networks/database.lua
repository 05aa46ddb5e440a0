-- Queries and reports on four cores, a log, and a disk that does better with a longer queue.
return {
  classes = {
    {name = "queries", population = 40, think = 2},
    {name = "reports", population = 3, think = 10},
  },
  stations = {
    {name = "cores", demand = {queries = 0.1, reports = 4}, servers = 4},
    {name = "disk", demand = {queries = 0.06, reports = 2}, rates = {1, 1.3, 1.5, 1.6}},
    {name = "log", demand = {queries = 0.02}},
  },
}
