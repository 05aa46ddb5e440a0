# The peer of load_bench.lua: reads a trace, and clusters every file by the paper's rule.
# Prints the seconds that this took and the number of clusters.
library(data.table)
setDTthreads(2)

clusters <- function(times) {
  heights <- sort(diff(times))
  bend <- which(diff(heights, differences = 2) > 2)
  if (length(bend) == 0) 1L else 1L + sum(heights > heights[bend[1] + 1])
}

start <- proc.time()[["elapsed"]]
trace <- fread(commandArgs(trailingOnly = TRUE)[1], showProgress = FALSE)
counts <- trace[, .(count = clusters(sort(time))), by = file]
cat(proc.time()[["elapsed"]] - start, sum(counts$count), "\n")
