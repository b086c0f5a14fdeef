% Words that format 1 did not know, as names. Each is defined unlike the built-in of its name.
var inf, or in [1, 2]
var if, then, else, endif in [0, 1]
var where, exists, not, implies, iff in [2, 3]
def log2(x) = x + 10
def log10(x) = 2*x
def floor(x) = x/2
def ceil(x) = -x
def sign(x) = 3*x
def cbrt(x) = x + 1
def asinh(x) = x - 1
def acosh(x) = 4*x
def atanh(x) = 5*x
def atan2(y, x) = y - 2*x
def ode = inf + 1
bound roots = ode + or
bound functions = log2(inf) + log10(inf) + floor(inf) + ceil(inf) + sign(inf)
bound others = cbrt(if) + asinh(if) + acosh(if) + atanh(if) + atan2(if, or)
bound branches = if - then + else - (endif)
bound filtered = where - 1 with digits 3
bound negated = not - 1
bound last = inf + where
prove bare: inf in [-inf, inf + 1]
prove connective: or < implies + iff and not > or - 1
prove leading: exists > 1
prove grouped: (if) - 1 < (or) and (not) * 2 > 3
prove signed: not -1 > 0
prove wrong: roots < 4
model line = atan2(inf, 1) with degree 1, center 1
