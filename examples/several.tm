% Models in several variables, and of a function that an integral defines.
var x, y, z in [-1/2, 1/2]
model wave = exp(x) * sin(y + z) with degree 6

var x in [-1, 1]
model gauss = integral(exp(-t^2), t, 0, x) with degree 15
prove erf: abs(2 / sqrt(pi) * gauss) <= 0.8428
