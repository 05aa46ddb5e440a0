-- The incidence graph as an object that draws itself, in the terminal and as Graphviz text.
local bl = require "burstlab.core"
local expect = require "burstlab.expect"
local format = require "burstlab.format"

local graph = {}

local Graph = {}
local meta = {__name = "graph", __index = Graph, __tostring = function(self)
  return bl.render(self, {output = "table"})
end}

bl.classes.graph = Graph

local COLUMNS = {"from", "to", "kind", "kept", "fired", "reason"}
local SHAPES = {start = "circle", time = "box", mixed = "hexagon", state = "ellipse"}

local function mark_fired(edges, run)
  if type(run) ~= "table" or bl.type(run.never_fired) ~= "table" then
    expect.fail("run must be a result of spec:run")
  end
  local idle = {}
  for _, edge in ipairs(run.never_fired) do
    idle[edge.from .. "\n" .. edge.to] = true
  end
  for _, edge in ipairs(edges) do
    if edge.kept then
      edge.fired = not idle[edge.from .. "\n" .. edge.to]
    end
  end
end

function graph.new(spec, options)
  options = expect.options(options, {"parameters", "run"})
  local analysis = {parameters = options.parameters}
  local edges = bl.table(spec:edges(analysis), COLUMNS)
  if options.run ~= nil then
    mark_fired(edges, options.run)
  end
  local kept = edges:filter {kept = true}
  return setmetatable({
    model = spec.name, naive = #edges, simplified = #kept, clusters = spec:clusters(analysis),
    edges = edges, kept = kept, removed = edges:filter {kept = false},
  }, meta)
end

local function checked(self)
  if getmetatable(self) ~= meta then
    expect.fail("expected a graph; call it as graph:method()")
  end
  return self
end

function Graph:data()
  return checked(self).edges
end

local function label(edge)
  if not edge.kept then
    return "not " .. edge.reason
  end
  return (edge.kind == "alarm" and "sets" or "tests") .. (edge.fired == false and " in vain" or "")
end

-- One cluster's successors, in a group for each label: the kept edges come first.
local function groups_of(edges)
  local groups, by_label = {}, {}
  for _, kept in ipairs {true, false} do
    for _, edge in ipairs(edges) do
      if edge.kept == kept then
        if not by_label[label(edge)] then
          groups[#groups + 1] = {edge = edge}
          by_label[label(edge)] = groups[#groups]
        end
        table.insert(by_label[label(edge)], edge.to)
      end
    end
  end
  return groups
end

local function draw_group(group, settings)
  local edge = group.edge
  local arrow = not edge.kept and " x " or edge.kind == "alarm" and "==>" or "-->"
  local note = not edge.kept and edge.reason or edge.fired == false and "never fired"
  local text = table.concat(group, ", ") .. (note and ("  (%s)"):format(note) or "")
  -- No-break marks keep each name, and the note, on one line.
  text = text:gsub("([^,]) ", "%1\1")
  local lines = format.wrap(text, settings.width, "      "):gsub("\1", " ")
  lines = ("  %s %s"):format(arrow, lines:sub(7))
  return settings.colour and not edge.kept and "\27[2m" .. lines .. "\27[0m" or lines
end

function Graph:render(settings)
  settings = bl.display(settings and {width = settings.width, colour = settings.colour})
  local lines, leaving = {}, {}
  for _, edge in ipairs(checked(self).edges) do
    leaving[edge.from] = leaving[edge.from] or {}
    table.insert(leaving[edge.from], edge)
  end
  for _, cluster in ipairs(self.clusters) do
    lines[#lines + 1] = ("%s [%s]"):format(cluster.cluster, cluster.kind)
    for _, group in ipairs(groups_of(leaving[cluster.cluster] or {})) do
      lines[#lines + 1] = draw_group(group, settings)
    end
  end
  lines[#lines + 1] = ("\n%s naive, %s simplified.  ==> alarm   --> test   x removed")
    :format(format.plural(self.naive, "edge"), format.count(self.simplified))
  return table.concat(lines, "\n")
end

local function dot_style(edge)
  if not edge.kept then
    return ('style=dotted, color=gray, fontcolor=gray, constraint=false, label="%s"')
      :format(edge.reason)
  end
  return (edge.kind == "alarm" and "style=dashed" or "style=solid")
    .. (edge.fired == false and ', color=red, label="never fired"' or "")
end

-- The names of clusters hold no quotes or backslashes, so they need no escaping.
function Graph:dot(options)
  options = expect.options(options, {"removed"})
  local lines = {"digraph model {", "  edge [fontsize=9];"}
  for _, cluster in ipairs(checked(self).clusters) do
    lines[#lines + 1] = ('  "%s" [shape=%s];'):format(cluster.cluster, SHAPES[cluster.kind])
  end
  for _, edge in ipairs(options.removed == false and self.kept or self.edges) do
    lines[#lines + 1] = ('  "%s" -> "%s" [%s];'):format(edge.from, edge.to, dot_style(edge))
  end
  return table.concat(lines, "\n") .. "\n}"
end

function Graph:save(path, options)
  local suffix = (expect.type(path, "string", "the path"):match("%.(%w+)$") or ""):lower()
  local chosen = expect.options(options, {"format"}).format
  if chosen == "dot" or (not chosen and (suffix == "dot" or suffix == "gv")) then
    bl.system.write_file(path, self:dot() .. "\n")
  else
    bl.export(self:data(), path, options)
  end
end

return graph
