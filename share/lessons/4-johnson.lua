-- Fitting a Johnson distribution
local bl = require "burstlab"
local lesson = bl.lesson.begin(...)

local gamma, xi = -math.random(1, 2), math.random(2, 5)
local d = bl.johnson {family = "SL", gamma = gamma, delta = 1, xi = xi, lambda = 1}
lesson:set {d = d, gamma = gamma, xi = xi}

lesson:say [[
Johnson's idea is to bend data until it is normal. For one of four functions g,

    Z = gamma + delta g((X - xi) / lambda)

is a standard normal variable. The function names the family:

    SN  g(y) = y                  the normal itself
    SL  g(y) = log y              bounded on one side
    SB  g(y) = log(y / (1 - y))   bounded on both
    SU  g(y) = asinh y            unbounded, with heavy tails

The variable d holds an SL with gamma = {gamma}, delta = 1, xi = {xi} and lambda = 1.]]

lesson:ask {
  "What is its median?",
  answer = d:quantile(0.5),
  traps = {
    {math.exp(-gamma), "Nearly: that is X - xi."},
    {xi + math.exp(gamma), "Mind gamma's sign."},
  },
  hint = {"The median of Z is 0. Solve for X.", "X = xi + exp(-gamma); try '= math.exp(1)'."},
  explain = [[
Turning a random Z into X in the same way is all that it takes to generate a workload.]],
}

-- Request sizes between two limits, skewed towards the lower.
local sizes = bl.johnson {family = "SB", gamma = 0.6, delta = 0.6, xi = 4, lambda = 60}
  :sample(400, lesson.seed)
lesson:set {sizes = sizes, fit = bl.johnson.fit(sizes, {family = "SN"})}
lesson:say "The list called sizes holds the sizes of 400 requests, in KiB."
lesson:show(bl.plot.histogram(sizes, {label = "size in KiB"}))
lesson:ask {
  "Predict: which family will fit them best?",
  choices = {"SN", "SL", "SB", "SU"}, answer = bl.johnson.fit(sizes).family,
  hint = "Does the histogram fade away at its ends, or stop short?",
}

local goal = 0.06
lesson:set {goal = goal, distance = lesson.variables.fit:goodness(sizes).ks}
lesson:show(lesson.variables.fit:plot_cdf(sizes, {title = "A normal curve does not fit"}))
lesson:try {
  [[The widest space between the two curves is the Kolmogorov-Smirnov distance, here {distance}.
Bring it below {goal}. This fit was made by typing:

    fit = bl.johnson.fit(sizes, {family = "SN"})]],
  check = function()
    local distance = lesson.variables.fit:goodness(sizes).ks
    return distance < goal, ("The distance is now %.3f."):format(distance)
  end,
  solution = "fit = bl.johnson.fit(sizes)",
  hint = [[
Name another family, or leave the choice to burstlab. '= fit:plot_cdf(sizes)' shows the result.]],
}

-- The gaps of a bursty file: mostly milliseconds, now and then a minute.
local gaps, total = {}, 0
for place = 1, 200 do
  gaps[place] = -math.log(1 - math.random()) * (place % 20 == 0 and 60 or 0.005)
  total = total + gaps[place]
end
local fit = bl.johnson.fit(gaps, {method = "ols", family = "SL"})
local ratio = fit:moments().mean / (total / #gaps)
lesson:set {
  gaps = gaps, mean = total / #gaps, fitted = fit:moments().mean, distance = fit:goodness(gaps).ks,
}
lesson:say [[
Now the gaps of a bursty file. Nineteen in twenty last milliseconds and the rest about a minute, so
their mean is {mean:duration}. An SL fitted by least squares is only {distance} away.]]
lesson:show(fit:plot_cdf(gaps, {unit = "s", title = "A close fit?"}))
local guesses = {"under a tenth of that", "about the same", "over ten times that"}
lesson:ask {
  "Predict: what is the mean of the fitted distribution?",
  choices = guesses, answer = guesses[ratio < 0.1 and 1 or ratio > 10 and 3 or 2],
  hint = "Which gaps make up the mean? Does the curve follow those?",
  explain = "It is {fitted:duration}. A workload drawn from this fit would be far too busy.",
}

lesson:say [[
A fit to the CDF counts every value alike, while the mean hangs on the largest few; and one smooth
curve cannot follow two humps. That is why the gaps are first split into those within bursts and
those between, and each kind gets a distribution of its own.]]
