-- Terminals in front of a processor and two disks: the classic central server.
return {
  classes = {{name = "users", population = 20, think = 5}},
  stations = {
    {name = "cpu", service = 0.01, visits = 20},
    {name = "fast_disk", service = 0.015, visits = 12},
    {name = "slow_disk", service = 0.04, visits = 7},
  },
}
