% A polynomial of the kind that a libm uses for exp, after it has reduced the argument.
var r in [-0.011, 0.011]
def p(r) = 1 + r + r^2/2 + 0.166667*r^3 + 0.041667*r^4

bound error = exp(r) - p(r) with digits 3
prove accurate: abs(p(r) / exp(r) - 1) <= 2^-39
