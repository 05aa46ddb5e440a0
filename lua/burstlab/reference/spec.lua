-- The Lua reference for condition specifications.
local QUEUE = 'local s = bl.spec.load("queue")\n'

return {
  title = "Condition specifications",
  order = 70,
  {
    name = "bl.spec.load",
    usage = "bl.spec.load(path_or_name) --> spec",
    text = [[
Loads a model from a file, or a bundled one: "queue", "repair", "harbor", "mvs" or "replica". A
mistake in it is an error with its file and line. A spec has the fields name, path, summary and
source. docs/spec-language.md says how to write one.]],
    example = 'print(bl.spec.load("repair"))',
  },
  {
    name = "bl.spec.parse",
    usage = "bl.spec.parse(text, name) --> spec",
    text = "Makes a model from its text. Errors give `name`, which is optional, as its file.",
    example = 'print(bl.spec.parse([[cluster "once" {on = "start", "stop()"}]], "brief"))',
  },
  {
    name = "bl.spec.list",
    usage = "bl.spec.list() --> table",
    text = "The bundled models, each with its summary.",
    example = "print(bl.spec.list())",
  },
  {
    name = "spec:run",
    usage = "spec:run{parameters =, graph =, seed =, replications =, warm_up =, duration =, "
      .. "arrivals =, loop =, step_limit =, instant_limit =} --> record",
    text = [[
Runs the model on its "simplified" graph, or on the "naive" one, with the same history. `arrivals`
is a trace, file, workload or model that replaces the model's own, or a table of such by name; a
trace is looped unless loop = false. The result has report (each statistic's mean by name),
half_width (likewise, of a 95% interval over the replications), statistics, ended, reason, time,
steps, tests, true_tests, digest, never_fired, output, clusters, outcomes and seconds.]],
    example = QUEUE .. "print(s:run{parameters = {customers = 200}, replications = 3, seed = 2})",
  },
  {
    name = "spec:log",
    usage = "spec:log{steps =, first =, tests =, parameters =, graph =, seed =, duration =, "
      .. "arrivals =, loop =, instant_limit =} --> table",
    text = [[
A run's steps from `first` on, 30 unless `steps` says otherwise, with a row for each thing that a
step did. tests = true adds a row for each test of a condition. If the model fails on the way, the
log ends there and its field `failure` has the message.]],
    example = QUEUE .. "print(s:log{steps = 4, tests = true})",
  },
  {
    name = "spec:diagnose",
    usage = "spec:diagnose{parameters =} --> table",
    text = [[
A row for each fault or redundancy that shows without a run: line, severity, kind, subject and
detail, and all of them as one message.]],
    example = QUEUE .. "print(#s:diagnose())",
  },
  {
    name = "spec:graph",
    usage = "spec:graph{parameters =, run =} --> graph",
    text = [[
The action cluster incidence graph. Its fields naive and simplified count the edges before and
after simplification; edges, kept, removed and clusters are tables. Given a result of spec:run for
the same parameters, each kept edge says whether it fired.]],
    example = QUEUE .. "print(s:graph().simplified)",
  },
  {
    name = "graph:dot",
    usage = "graph:dot{removed =} --> string",
    text = "The graph as Graphviz text. removed = false leaves out the edges that went.",
    example = QUEUE .. "print(s:graph():dot{removed = false})",
  },
  {
    name = "graph:data",
    usage = "graph:data() --> table",
    text = "The edges, as CSV and JSON show the graph.",
    example = QUEUE .. "print(#s:graph():data())",
  },
  {
    name = "graph:render",
    usage = "graph:render() --> string",
    text = "The graph as the terminal shows it.",
    example = QUEUE .. "print(s:graph():render())",
  },
  {
    name = "graph:save",
    usage = "graph:save(path, {format =})",
    text = "Writes Graphviz text to a .dot or .gv file, and otherwise the table of edges.",
    example = QUEUE .. 's:graph():save("queue.dot")',
  },
  {
    name = "spec:edges",
    usage = "spec:edges{parameters =} --> table",
    text = "Each edge of the naive graph: from, to, kind, whether it is kept, and the reason.",
    example = QUEUE .. "print(s:edges():filter{kept = true})",
  },
  {
    name = "spec:parameters",
    usage = "spec:parameters{parameters =} --> table",
    text = "The model's parameters, with their types and values.",
    example = QUEUE .. "print(s:parameters())",
  },
  {
    name = "spec:attributes",
    usage = "spec:attributes{parameters =} --> table",
    text = [[
Each attribute and length, with the clusters that set and read it, and its class: "control",
"working", "report" or "unused".]],
    example = QUEUE .. "print(s:attributes())",
  },
  {
    name = "spec:clusters",
    usage = "spec:clusters{parameters =} --> table",
    text = [[
Each cluster's line, kind, depth, follows, part and cohesion. A row also lists its controls (what
its condition reads), inputs, outputs and alarms.]],
    example = QUEUE .. "print(s:clusters())",
  },
  {
    name = "spec:save",
    usage = "spec:save(path)",
    text = "Writes the model's text to a file, to start another model from.",
    example = QUEUE .. 's:save("mine.lua")',
  },
}
