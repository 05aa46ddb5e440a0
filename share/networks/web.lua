-- An open network given by its routing: three requests in ten go on to the application.
return {
  classes = {
    {
      name = "requests",
      rate = 50,
      routing = {front = {app = 0.3}, app = {store = 0.6}, store = {app = 1}},
    },
  },
  stations = {
    {name = "front", service = 0.008},
    {name = "app", service = 0.03, servers = 2},
    {name = "store", service = 0.03},
  },
}
