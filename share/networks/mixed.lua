-- A file server with open traffic from its clients, and two backup jobs that never rest.
return {
  classes = {
    {name = "clients", rate = 30},
    {name = "backups", population = 2},
  },
  stations = {
    {name = "cpu", demand = {clients = 0.005, backups = 0.1}},
    {name = "disks", demand = {clients = 0.06, backups = 0.8}, copies = 4},
    {name = "link", demand = {clients = 0.002, backups = 0.3}, delay = true},
  },
}
