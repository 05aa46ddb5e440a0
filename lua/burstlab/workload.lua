-- The Lua half of workloads: writing and mixing them, showing them, and judging them.
for _, part in ipairs {
  "workload.compose", "workload.readable", "workload.charts", "fidelity.validate",
  "fidelity.compare",
} do
  require("burstlab." .. part)
end
