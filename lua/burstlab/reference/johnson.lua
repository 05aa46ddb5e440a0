-- The Lua reference for Johnson distributions.
local MADE = 'local d = bl.johnson{family = "SU", gamma = -1, delta = 1.5, xi = 10, lambda = 2}\n'
local FITTED = MADE .. "local values = d:sample(200)\nlocal fit = bl.johnson.fit(values)\n"

return {
  title = "Johnson distributions",
  order = 35,
  {
    name = "bl.johnson",
    usage = "bl.johnson{family =, gamma = 0, delta = 1, xi = 0, lambda = 1, lower =, upper =}"
      .. " --> distribution",
    text = [[
The distribution for which gamma + delta g((X - xi) / lambda) is standard normal. The family names
g: "SN" the identity, "SL" log (mirrored if lambda is negative), "SB" logit, "SU" asinh. "ST" is xi
with chance Phi(gamma) and otherwise xi + lambda; "constant" is always xi. Whatever would fall
beyond `lower` or `upper` falls on it. The parameters can be read back as fields, as in d.delta.]],
    example = MADE .. "print(d)",
  },
  {
    name = "bl.johnson.fit",
    usage = 'bl.johnson.fit(values, {method = "dwls", family =, lower =, points = 512})'
      .. " --> distribution",
    text = [[
Fits by a method from bl.johnson.methods: dwls, ols, wls, l1, linf, moments or percentiles. The
family is chosen unless given. `lower` is 0 if no value is negative; -math.huge lifts it. At most
`points` order statistics are used. The result has the fields count and method, and where the method
could not do as asked, `fallback` ("constant", "two-valued", "tiny", "tied", "unmatched" or "heavy
tail") with a `note` that explains it.]],
    example = FITTED .. "print(fit)\nprint(bl.johnson.fit{4096, 4096, 65536}.fallback)",
  },
  {
    name = "bl.johnson.compare",
    usage = "bl.johnson.compare(values, {family =, lower =, unit =}) --> table",
    text = [[
Fits by every method: a row each, with the goodness of fit, the median and the mean, and the
distribution in `fit`. unit = "s" shows them as durations.]],
    example = FITTED .. "print(bl.johnson.compare(values))",
  },
  {
    name = "distribution:cdf",
    usage = "distribution:cdf(x) --> number",
    text = "The chance of a value at or below x.",
    example = MADE .. "print(d:cdf(12))",
  },
  {
    name = "distribution:sf",
    usage = "distribution:sf(x) --> number",
    text = "The chance of a value above x, exact far into the tail where 1 - cdf would be 0.",
    example = MADE .. "print(d:sf(1e6))",
  },
  {
    name = "distribution:pdf",
    usage = "distribution:pdf(x) --> number",
    text = "The density at x. Mass that sits on a single value, such as a bound, has none.",
    example = MADE .. "print(d:pdf(12))",
  },
  {
    name = "distribution:quantile",
    usage = "distribution:quantile(p) --> number",
    text = "The least value whose cdf reaches p. For 0 and 1, the ends of the support.",
    example = MADE .. "print(d:quantile(0.99))",
  },
  {
    name = "distribution:sample",
    usage = "distribution:sample(count, seed) --> list",
    text = "Random values, up to 100 million. The seed is 1 unless given.",
    example = MADE .. "print(d:sample(5, 7))",
  },
  {
    name = "distribution:moments",
    usage = "distribution:moments() --> record",
    text = [[
Gives mean, variance, skewness and kurtosis (3 for a normal, and for a constant), with the bounds
taken into account.]],
    example = MADE .. "print(d:moments())",
  },
  {
    name = "distribution:parameters",
    usage = "distribution:parameters() --> record",
    text = [[
Family, gamma, delta, xi, lambda and any bounds: what bl.johnson takes to make it again.]],
    example = FITTED .. "print(bl.johnson(fit:parameters()))",
  },
  {
    name = "distribution:goodness",
    usage = "distribution:goodness(values) --> record",
    text = [[
Gives count, ks (Kolmogorov-Smirnov), ad (Anderson-Darling) and cvm (Cramer-von Mises). ad is
infinite if a value lies where the distribution has none.]],
    example = FITTED .. "print(fit:goodness(values))",
  },
  {
    name = "distribution:plot_cdf",
    usage = "distribution:plot_cdf(values, {log =, unit =, title =}) --> chart",
    text = "The CDF against that of the values. The axis is logarithmic if they span decades.",
    example = FITTED .. "print(fit:plot_cdf(values))",
  },
  {
    name = "distribution:plot_qq",
    usage = "distribution:plot_qq(values, {log =, unit =, title =}) --> chart",
    text = "The sorted values against the distribution's quantiles, which shows the tails best.",
    example = FITTED .. "print(fit:plot_qq(values))",
  },
  {
    name = "distribution:data",
    usage = "distribution:data() --> record",
    text = "The parameters with count, method and fallback. CSV and JSON output use it.",
    example = FITTED .. "print(fit:data())",
  },
  {
    name = "distribution:render",
    usage = "distribution:render() --> string",
    text = "The text that print shows.",
    example = MADE .. "print(d:render())",
  },
}
